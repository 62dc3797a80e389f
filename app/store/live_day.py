"""A plan laid on a line as that line now stands on one date. Workers and stations are keyed by their ids.

Absences, loans and closures start at their exact times here, so they cut periods in two.
"""

import datetime as dt
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain

from app.measures.worked_time import Waiver, check_rest
from app.model import Assessment, Finding, Line, Period, Plan, Worker
from app.model.changes import with_closed
from app.model.periods import clock_text, lay_out
from app.model.result import PlanRows
from app.model.splitting import joined, laid_on, periods_before, shift_minute, source_periods, split_at
from app.solve import require_complete
from app.store.building import BuiltLine, build_from
from app.store.line_records import LineRecords
from app.store.other_work import arrival, elsewhere
from app.store.rota import Rota, Team, minute_at
from app.store.tables.lines import PeriodRow, ShiftRow


@dataclass(frozen=True)
class Offer:
    """A plan for a shift pattern, keyed by ids and tied to no date."""

    shift_id: int
    periods: Sequence[Period]
    plan: Plan
    goal: tuple[dict[str, float], ...]
    teams: tuple[Team, ...] = ()

    @classmethod
    def of_rota(cls, rota: Rota) -> "Offer":
        return cls(rota.row.shift_id, rota.line.periods, rota.plan, rota.line.goal, rota.teams)


@dataclass(frozen=True)
class LiveDay:
    """`line` holds medical data."""

    shift: ShiftRow
    line: Line
    plan: PlanRows
    worked: int  # periods that can no longer change
    signed: frozenset[Waiver] | None  # None while a planner can still sign off
    missing: tuple[Finding, ...]  # people whom the plan counted on, and who are not there
    doubts: tuple[Finding, ...]

    @cached_property
    def assessment(self) -> Assessment:
        return check_rest(self.line, self.plan, self.worked, self.signed)

    @property
    def problems(self) -> tuple[Finding, ...]:
        return (*self.missing, *self.assessment.violations)

    @property
    def waivers(self) -> list[Finding]:
        return [finding for finding in self.assessment.warnings if finding.waived]

    @property
    def built(self) -> BuiltLine:
        workers = {worker.key: int(worker.key) for worker in self.line.workers}
        stations = {station.key: int(station.key) for station in self.line.stations}
        keys = ({id_: key for key, id_ in ids.items()} for ids in (workers, stations))
        return BuiltLine(self.line, self.shift.line_id, self.shift.id, workers, stations, *keys)


def has_other_times(shift: ShiftRow, periods: Sequence[Period]) -> bool:
    return joined([Period(**period) for period in shift.periods]) != joined(periods)


def live_day(
    records: LineRecords,
    offer: Offer,
    date: dt.date,
    others: Sequence[Rota],
    in_force: Rota | None = None,
    since: int = 0,
    signed: frozenset[Waiver] | None = None,
) -> LiveDay:
    """Up to the minute `since`, the day is as `in_force` has it. Raises `InputError` for an incomplete line.

    `others` are the other published shifts of these workers around that date.
    """
    shift = records.shift(offer.shift_id)
    line = _undisturbed(records, offer, date)
    earlier = in_force.line.periods if in_force and since > line.spans[0].start else ()
    cuts = {shift_minute(line, time) for time in _event_times(records, line, shift.id)}
    cuts |= {span.start for span in lay_out(offer.periods)}
    cuts |= {span.start for span in lay_out(earlier) if span.start < since}
    if earlier and in_force:
        cuts |= {minute for minute in _comings_and_goings(in_force, others) if minute < since}
    for minute in sorted({*cuts, since}):
        line, _ = split_at(line, {}, minute)
    worked = periods_before(line, since) if in_force else 0
    line, planned = _with_events(records, line, shift.id), laid_on(line, offer.periods, offer.plan)
    if in_force and worked:
        line, planned = _with_the_past(line, planned, in_force, worked)
    arrives = {
        str(loan.worker_id): arrival(line, loan)
        for loans in records.loans.values()
        for loan in loans
        if (loan.shift_id, loan.date) == (shift.id, date)
    }
    found = elsewhere(line, others, {worker.key: int(worker.key) for worker in line.workers}, arrives)
    line = found.line
    plan = {worker.key: _possible(line, worker, planned.get(worker.key)) for worker in line.workers}
    # A day is not unsafe for leaving its rings or pins. A repair holds the pins that the plan keeps.
    line = line.changed(
        rules=line.rules.changed(rotation="free", ring_size=None),
        pins=tuple(pin for pin in line.pins if plan[pin.worker][pin.period - 1] == pin.station),
    )
    missing = tuple(_missing(line, planned, worked, found.places))
    return LiveDay(shift, line, plan, worked, signed, missing, tuple(found.warnings))


def _undisturbed(records: LineRecords, offer: Offer, date: dt.date) -> Line:
    """The line on the offer's own times and goal, before absences, loans and closures."""
    shift = records.shift(offer.shift_id)
    if has_other_times(shift, offer.periods):
        times = [PeriodRow(start=period.start, end=period.end) for period in joined(offer.periods)]
        records = replace(records, shifts=[ShiftRow(id=shift.id, name=shift.name, period_rows=times)])
    line = build_from(records, shift.id, date, events=False, by_id=True).line
    require_complete(line)
    uses = Counter(worker.name for worker in line.workers)
    workers = (
        w.changed(name=records.workers[int(w.key)].label) if uses[w.name] > 1 else w for w in line.workers
    )
    scorable = all(s.position for s in line.stations) or not any("walking" in level for level in offer.goal)
    labels = {str(row.id): row.label for row in records.stations}
    stations = tuple(s if line.label(s) == s.name else s.changed(name=labels[s.key]) for s in line.stations)
    return line.changed(workers=tuple(workers), stations=stations, goal=offer.goal if scorable else line.goal)


def _event_times(records: LineRecords, line: Line, shift_id: int) -> Iterator[str]:
    for worker in line.workers:
        absences, loans = records.absences[int(worker.key)], records.loans[int(worker.key)]
        yield from (row.from_time for row in absences if row.from_time and row.first == line.date)
        yield from (row.from_time for row in loans if row.from_time and row.date == line.date)
    for row in records.station_changes:
        if row.from_time and row.first == line.date and row.shift_id in (None, shift_id):
            yield row.from_time


def _comings_and_goings(rota: Rota, others: Sequence[Rota]) -> Iterator[int]:
    """A loan that has ended is known only from the other plan, and may have taken just part of a period."""
    for other in others:
        for key in rota.plan.keys() & other.row.plan.keys():
            for when in chain.from_iterable(other.stays(key)):
                if rota.row.starts_at < when < rota.row.ends_at:
                    yield minute_at(when, rota.row.date, rota.time_zone)


def _first_period(line: Line, time: str | None) -> int:
    return periods_before(line, shift_minute(line, time)) if time else 0


def _with_events(records: LineRecords, line: Line, shift_id: int) -> Line:
    date = line.date or records.today
    workers = (w.changed(away=_away(records, line, shift_id, date, w)) for w in line.workers)
    line = line.changed(workers=tuple(workers))
    closing: dict[str, str | None] = {}
    for row in records.station_changes:  # of two that overlap, the later entry holds
        if row.first <= date <= row.last and row.shift_id in (None, shift_id):
            key, time = str(row.station_id), row.from_time if row.crew == 0 and row.first == date else None
            earlier = closing.get(key)
            closing[key] = time and min(time, earlier or time, key=lambda time: shift_minute(line, time))
    for key, time in closing.items():
        if time:
            line = with_closed(line, [key], _first_period(line, time))
    return line


def _away(records: LineRecords, line: Line, shift_id: int, date: dt.date, worker: Worker) -> tuple[int, ...]:
    def from_on(time: str | None) -> set[int]:
        return set(range(_first_period(line, time) + 1, len(line.periods) + 1))

    member = records.members.get(int(worker.key))
    away = set() if member and member.shift_id in (None, shift_id) else from_on(None)
    loans = [loan for loan in records.loans[int(worker.key)] if loan.date == date]
    for loan in sorted(loans, key=lambda loan: _first_period(line, loan.from_time)):
        after = from_on(loan.from_time)
        away = away - after if loan.shift_id == shift_id else away | after
    for absence in records.absences[int(worker.key)]:
        if absence.first <= date <= absence.last:
            away |= from_on(absence.from_time if absence.first == date else None)
    return tuple(sorted({*away, *worker.away}))


def _with_the_past(line: Line, planned: PlanRows, rota: Rota, worked: int) -> tuple[Line, PlanRows]:
    """People and stations that have left the line since the shift began keep the time that they worked."""
    was, count = rota.line, len(line.periods)
    sources, past = source_periods(line, was.periods), laid_on(line, was.periods, rota.plan)
    rest = tuple(range(worked + 1, count + 1))
    left = [Worker(name=key, away=rest) for key in past if key not in line.worker_index]
    workers = []
    for worker in (*line.workers, *left):
        before = was.worker(worker.key) if worker.key in past else None
        away = {p + 1 for p in range(worked) if before is None or not before.is_present(sources[p])}
        workers.append(worker.changed(away=tuple(sorted({*worker.away, *away}))))
    removed = [
        station.changed(
            closed=rest,
            exposure={
                name: [value[source] for source in sources] if isinstance(value, list) else value
                for name in line.hazards
                for value in [station.exposure.get(name)]
            },
        )
        for station in was.stations
        if station.key not in line.station_index
    ]
    free = (None,) * count
    plan = {w.key: past.get(w.key, free)[:worked] + planned.get(w.key, free)[worked:] for w in workers}
    return line.changed(workers=tuple(workers), stations=(*line.stations, *removed)), plan


def _possible(line: Line, worker: Worker, day: Sequence[str | None] | None) -> tuple[str | None, ...]:
    cells = enumerate(day or [None] * len(line.periods))
    return tuple(key if worker.is_present(p) and key in line.station_index else None for p, key in cells)


def _missing(
    line: Line, planned: Plan, worked: int, places: Mapping[tuple[str, int], str]
) -> Iterator[Finding]:
    for key, day in planned.items():
        work = [period for period in range(worked, len(day)) if day[period]]
        if any(day[period] not in line.station_index for period in work):
            yield Finding(rule="removed", message="The plan uses a station that has been removed.")
        worker = line.worker(key) if key in line.worker_index else None
        if work and (worker is None or worker.id is None):
            message = "The plan counts on someone who no longer works on this shift."
            yield Finding(rule="removed", message=message, period=work[0] + 1)
        elif worker and (gone := [period + 1 for period in work if not worker.is_present(period)]):
            where = f"works on {places[key, gone[0]]}" if (key, gone[0]) in places else "is away"
            message = f"{line.label(worker)} {where} from {clock_text(line.spans[gone[0] - 1].start)}."
            yield Finding(rule="away", message=message, worker=key, period=gone[0])
