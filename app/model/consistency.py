"""Faults that show only when the parts of a line are read together."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from app.model.base import fold
from app.model.errors import Fault, Path, suggestion
from app.model.limits import MOST_CELLS
from app.model.line import Line
from app.model.periods import MINUTES_A_DAY, lay_out
from app.model.station import Station
from app.model.worker import Worker


def inconsistencies(line: Line) -> Iterator[Fault]:
    if len(line.workers) * len(line.stations) * len(line.periods) > MOST_CELLS:
        yield Fault((), f"Workers × stations × periods may be at most {MOST_CELLS:,}. Split the line.")
        return
    yield from _time_faults(line)
    yield from _repeated_keys("stations", line.stations)
    yield from _repeated_keys("workers", line.workers)
    for index, station in enumerate(line.stations):
        yield from _owned(station, ("stations", index), _station_faults(line, station))
    for index, worker in enumerate(line.workers):
        yield from _owned(worker, ("workers", index), _worker_faults(line, worker))
    yield from _pin_faults(line)
    yield from _hour_rule_faults(line)


def unknown(path: Path, what: str, names: Iterable[str], known: Collection[str]) -> Iterator[Fault]:
    for name in names:
        if name not in known:
            yield Fault(path, f'there is no {what} "{name}".{suggestion(name, known)}')


def _owned(part: Worker | Station, path: Path, faults: Iterable[Fault]) -> Iterator[Fault]:
    return (Fault(path + fault.path, fault.cause, part.name) for fault in faults)


def _listed_twice(key: str, names: Iterable[str], loosely: bool = False) -> Iterator[Fault]:
    seen: set[str] = set()
    for name in names:
        compared = fold(name) if loosely else name
        if compared in seen:
            yield Fault((key,), f'"{name}" is listed twice.')
        seen.add(compared)


def _beyond_the_shift(path: Path, numbers: Iterable[int], line: Line) -> Iterator[Fault]:
    for number in numbers:
        if number > len(line.periods):
            yield Fault(path, f"there is no period {number}: they count from 1 to {len(line.periods)}.")


def _time_faults(line: Line) -> Iterator[Fault]:
    if line.time_zone:
        try:
            ZoneInfo(line.time_zone)
        except (ZoneInfoNotFoundError, ValueError, OSError):
            yield Fault(("time_zone",), f'"{line.time_zone}" is no time zone such as "Europe/Berlin".')
    spans = lay_out(line.periods)
    for index, span in enumerate(spans):
        if span.start == span.end:
            yield Fault(("periods", index), "it starts and ends at the same time.")
        elif span.end - spans[0].start > MINUTES_A_DAY:
            cause = (
                f"{line.periods[index].label} overlaps an earlier period, or the periods are out of order."
            )
            yield Fault(("periods", index), cause)
            return
        if line.periods[index].continues and (index == 0 or spans[index - 1].end != span.start):
            yield Fault(("periods", index, "continues"), "no period ends where this one starts.")
    longest, stay = max(span.scheduled_minutes for span in spans), line.rules.max_stay_minutes
    if stay is not None and stay < longest:
        cause = (
            f"{stay:g} minutes is shorter than the longest period, {longest} minutes. Shorten the periods."
        )
        yield Fault(("rules", "max_stay_minutes"), cause)


def _repeated_keys(key: str, parts: Sequence[Worker | Station]) -> Iterator[Fault]:
    seen: set[str] = set()
    for index, part in enumerate(parts):
        if part.key in seen:
            advice = "Each id is used once." if part.id else "Give each its own id, such as a badge number."
            yield Fault((key, index, "id" if part.id else "name"), f'"{part.key}" is listed twice. {advice}')
        seen.add(part.key)


def _station_faults(line: Line, station: Station) -> Iterator[Fault]:
    if station.max_crew is not None and station.max_crew < station.crew:
        yield Fault(("max_crew",), f"{station.max_crew} is fewer than the crew of {station.crew}.")
    yield from _beyond_the_shift(("closed",), station.closed, line)
    for key in ("movements", "frequencies", "demands", "risk"):
        yield from _listed_twice(key, getattr(station, key) or (), loosely=True)
    yield from unknown(("competence_order",), "worker", station.competence_order or (), line.worker_index)
    yield from _listed_twice("competence_order", station.competence_order or ())
    yield from unknown(("exposure",), "hazard", station.exposure, line.hazards)
    for hazard in line.hazards:
        value = station.exposure.get(hazard)
        if value is None:
            yield Fault(
                ("exposure", hazard), f'"{hazard}" was not measured here, and not measured is not zero.'
            )
        elif isinstance(value, list) and len(value) != len(line.periods):
            cause = f"has {len(value)} values for {len(line.periods)} periods. Give one, or one for each."
            yield Fault(("exposure", hazard), cause)


def _worker_faults(line: Line, worker: Worker) -> Iterator[Fault]:
    ranked = [station for tier in worker.tiers for station in tier]
    yield from _beyond_the_shift(("away",), worker.away, line)
    yield from _listed_twice("ranking", ranked)
    yield from unknown(("ranking",), "station", ranked, line.station_index)
    for key in ("limitations", "capacities"):
        yield from _listed_twice(key, getattr(worker, key), loosely=True)
    for key in ("barred", "max_minutes"):
        yield from unknown((key,), "station", getattr(worker, key), line.station_index)
    for key in ("limits", "doses", "hazard_capacity"):
        yield from unknown((key,), "hazard", getattr(worker, key), line.hazards)


def _pin_faults(line: Line) -> Iterator[Fault]:
    pinned: dict[tuple[str, int], str | None] = {}
    for index, pin in enumerate(line.pins):
        path = ("pins", index)
        yield from unknown((*path, "worker"), "worker", [pin.worker], line.worker_index)
        yield from unknown((*path, "station"), "station", filter(None, [pin.station]), line.station_index)
        yield from _beyond_the_shift((*path, "period"), [pin.period], line)
        if pinned.setdefault((pin.worker, pin.period), pin.station) != pin.station:
            yield Fault(path, f"{pin.worker} is pinned to two places in period {pin.period}.")


def _hour_rule_faults(line: Line) -> Iterator[Fault]:
    for index, rule in enumerate(line.rules.hours):
        path = ("rules", "hours", index)
        yield from unknown((*path, "stations"), "station", rule.stations, line.station_index)
        yield from unknown((*path, "workers"), "worker", rule.workers or (), line.worker_index)
        if rule.max_minutes is not None and (rule.min_minutes or 0) > rule.max_minutes:
            yield Fault((*path, "min_minutes"), "is more than max_minutes.")
