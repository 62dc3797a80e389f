"""A line as it stands on one date: its dated changes applied, and checked.

Staffing goes by the date on which a shift starts. Whatever protects health holds for the whole shift as soon
as it overlaps any part of it, and a change can add a restriction but never lift one.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import Any, TypeVar

from app.model.base import fold
from app.model.calendar import DatedChange
from app.model.errors import Fault, InputError, suggestion
from app.model.line import Line
from app.model.periods import MINUTES_A_DAY
from app.model.rules import Pin
from app.model.station import Station
from app.model.validation import validated
from app.model.worker import Worker

Part = TypeVar("Part", Worker, Station)

_FIXED_KEYS = ("name", "id", "history")
_BY_START_DATE = ("away", "ranking", "doses", "crew", "max_crew", "closed")
_ADDED_TO = ("away", "barred", "cannot", "closed", "requires")
_BY_HAZARD = ("exposure", "doses", "hazard_capacity")
_STRICTER: dict[str, Callable[[Any, Any], Any]] = {
    "limitations": max,
    "max_minutes": min,
    "limits": min,
    "capacities": min,
}


def line_on(line: Line, date: dt.date | None = None) -> Line:
    """The line for the shift that starts on `date` (by default its own), with no changes left to apply."""
    date = date or line.date
    if not line.changes:
        return line if date == line.date else line.changed(date=date)
    dates = _dates_touched(line, date)
    of_worker: dict[str | None, list[DatedChange]] = defaultdict(list)
    of_station: dict[str | None, list[DatedChange]] = defaultdict(list)
    for change in line.changes:
        if any(change.holds_on(touched) for touched in dates):
            (of_worker[change.worker] if change.worker else of_station[change.station]).append(change)
    changed = line.changed(
        date=date,
        changes=(),
        workers=tuple(_during(worker, of_worker[worker.key], dates) for worker in line.workers),
        stations=tuple(_during(station, of_station[station.key], dates) for station in line.stations),
    )
    # A pin lapses where a change takes its worker away or closes its station.
    pins = tuple(pin for pin in line.pins if _can_hold(changed, pin) or not _can_hold(line, pin))
    return changed.changed(pins=pins)


def _can_hold(line: Line, pin: Pin) -> bool:
    if pin.station is None:
        return True
    is_open = line.station(pin.station).places(pin.period - 1)[1] > 0
    return is_open and line.worker(pin.worker).is_present(pin.period - 1)


def _dates_touched(line: Line, date: dt.date | None) -> list[dt.date]:
    first = date or dt.date.min  # without a date, every change is open at both ends
    return [first + dt.timedelta(days) for days in range((line.spans[-1].end - 1) // MINUTES_A_DAY + 1)]


def _during(part: Part, changes: Sequence[DatedChange], dates: Sequence[dt.date]) -> Part:
    skills = [part.skills] * len(dates)
    for change in changes:
        values = _values(part, change)
        if not change.holds_on(dates[0]):
            values = {key: value for key, value in values.items() if key not in _BY_START_DATE}
        if isinstance(part, Worker) and "skills" in values:
            given = values.pop("skills")
            skills = [
                given if change.holds_on(date) else held for date, held in zip(dates, skills, strict=True)
            ]
        part = part.changed(**{key: _merged(key, getattr(part, key), new) for key, new in values.items()})
    if changes and isinstance(part, Worker):
        throughout = set.intersection(*({fold(skill) for skill in held} for held in skills))
        part = part.changed(skills=tuple(skill for skill in skills[0] if fold(skill) in throughout))
    return part


def _values(part: Part, change: DatedChange, path: tuple[str | int, ...] = ()) -> dict[str, Any]:
    given = validated(type(part), {**change.set, "name": part.name}, path, part.name)
    return {key: getattr(given, key) for key in change.set}


def _merged(key: str, old: Any, new: Any) -> Any:
    if key in _ADDED_TO:
        return tuple(dict.fromkeys((*old, *new)))
    if key in _BY_HAZARD:
        return old | new
    if key == "max_work_minutes":
        return min((minutes for minutes in (old, new) if minutes is not None), default=None)
    if key in _STRICTER:
        spelling = {fold(name): name for name in old} if key in ("limitations", "capacities") else {}
        merged = dict(old)
        for name, value in new.items():
            known = spelling.get(fold(name), name)
            merged[known] = _STRICTER[key](merged.get(known, value), value)
        return merged
    return new


def change_faults(line: Line, faults_of: Callable[[Line], Iterable[Fault]]) -> Iterator[Fault]:
    """What is wrong with the dated changes of an otherwise sound line. `faults_of` judges a whole line."""
    faults = [fault for index in range(len(line.changes)) for fault in _own_faults(line, index)]
    yield from faults
    if faults:
        return
    by_part = defaultdict(list)
    for index, change in enumerate(line.changes):
        by_part[change.worker, change.station].append(index)
    # Changes to different parts are judged together, so a long list needs few passes over the line.
    for batch in zip_longest(*by_part.values()):
        yield from _faults_when_applied(line, [index for index in batch if index is not None], faults_of)


def _own_faults(line: Line, index: int) -> Iterator[Fault]:
    change, path = line.changes[index], ("changes", index)
    if (change.worker is None) == (change.station is None):
        yield Fault(path, 'must name either a "worker" or a "station".')
        return
    kind, known = ("worker", line.worker_index) if change.worker else ("station", line.station_index)
    key = change.worker or change.station or ""
    if key not in known:
        yield Fault((*path, kind), f'there is no {kind} "{key}".{suggestion(key, known)}')
        return
    if change.first and change.last and change.last < change.first:
        yield Fault((*path, "last"), f"{change.last} is before the first date, {change.first}.")
    if (change.first or change.last) and line.date is None:
        yield Fault(path, 'has dates, so the line needs a "date": that of its first day.')
    if not change.set:
        yield Fault((*path, "set"), 'must say what changes, such as {"away": [1, 2]} or {"crew": 0}.')
    for fixed in _FIXED_KEYS:
        if fixed in change.set:
            yield Fault((*path, "set", fixed), "cannot change from day to day.")
    try:
        if change.worker:
            _values(line.worker(key), change, (*path, "set"))
        else:
            _values(line.station(key), change, (*path, "set"))
    except InputError as error:
        yield from error.faults


def _faults_when_applied(
    line: Line, batch: Sequence[int], faults_of: Callable[[Line], Iterable[Fault]]
) -> Iterator[Fault]:
    undated = {index: line.changes[index].changed(first=None, last=None) for index in batch}
    origin: dict[tuple[str | int, ...], int] = {}
    for index, change in undated.items():
        if change.worker:
            origin["workers", line.worker_index[change.worker]] = index
        elif change.station:
            origin["stations", line.station_index[change.station]] = index
    try:
        faults = list(faults_of(line_on(line.changed(changes=tuple(undated.values()), pins=()))))
    except InputError as error:
        faults = list(error.faults)
    for fault in faults:
        if fault.path[:2] in origin:
            yield Fault(("changes", origin[fault.path[:2]], "set", *fault.path[2:]), fault.cause, fault.owner)
        else:
            yield Fault(("changes",), str(fault))
