"""A stored plan was valid for the data of its run. Is it still, after what has been entered since?"""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.measures.check import findings
from app.measures.redaction import redacted_findings
from app.measures.rules.eligibility import bars
from app.model import Finding, InputError, Line, Plan
from app.store.building import BuiltLine, build_from
from app.store.line_records import load_line
from app.store.other_work import build_day, with_other_work
from app.store.plant import plant_today

OTHER_PERIODS = "Its periods are not those that the shift has now."


@dataclass(frozen=True)
class Staleness:
    """It never holds a medical fact."""

    violations: tuple[Finding, ...] = ()
    waived: tuple[Finding, ...] = ()  # what it exceeds now of the rules that are switched off
    unchecked: str = ""  # why only a part of the rules could be checked


def staleness_of(db: Session, then: BuiltLine, plan: Plan | None) -> Staleness:
    """As much is checked as the line allows. A plan for a day that is past is history, and is left alone."""
    if plan is None or _is_history(db, then):
        return Staleness()
    now, unchecked = _as_much_as_builds(db, then)
    if now is None:
        return Staleness(unchecked=unchecked)
    # Rings were this run's own choice, and pins harm nobody.
    line = with_other_work(db, now)
    line = line.changed(rules=line.rules.changed(rotation="free", ring_size=None), pins=())
    carried, gone = carried_over(then, plan, now), _gone(then, plan, now)
    if then.line.periods != line.periods:
        pairs = ((w, s) for w in line.workers for s in line.stations if s.key in carried[w.key])
        barred = (finding for worker, station in pairs for finding in bars(line, worker, station))
        return Staleness((*gone, *redacted_findings(barred)), unchecked=OTHER_PERIODS)
    violations, warnings = findings(line, [(worker, line.day(carried, worker)) for worker in line.workers])
    return Staleness(
        (*gone, *redacted_findings(violations)),
        redacted_findings(finding for finding in warnings if finding.waived),
        "The line's medical data is missing." if line.redacted else unchecked,
    )


def _is_history(db: Session, then: BuiltLine) -> bool:
    return not then.shift_id or (then.line.date is not None and then.line.date < plant_today(db))


def _as_much_as_builds(db: Session, then: BuiltLine) -> tuple[BuiltLine | None, str]:
    """With what is missing. A hazard that is still being measured must not hide a new limitation."""
    date, missing = then.line.date, ""
    records = load_line(db, then.line_id, date or dt.date.max, date or dt.date.max)
    for hazards in (None, then.line.hazards, ()):
        try:
            return build_from(records, then.shift_id, date, hazards=hazards), missing
        except InputError as error:
            fault = error.faults[0]
            missing = missing or (f"{fault.owner}: {fault.cause}" if fault.owner else fault.cause)
    return None, missing


def carried_over(then: BuiltLine, plan: Plan, now: BuiltLine) -> Plan:
    """By ids, since names change. Newcomers are free, and so is whoever's station has gone."""
    stations = {key: now.station_keys.get(id_) for key, id_ in then.station_ids.items()}
    days = {then.worker_ids[key]: day for key, day in plan.items()}
    idle = (None,) * len(now.line.periods)
    return {
        key: tuple(stations[station] if station else None for station in days.get(id_, idle))
        for key, id_ in now.worker_ids.items()
    }


def _gone(then: BuiltLine, plan: Plan, now: BuiltLine) -> Iterator[Finding]:
    line, used = then.line, {key for day in plan.values() for key in day}
    for worker in line.workers:
        if any(plan[worker.key]) and then.worker_ids[worker.key] not in now.worker_keys:
            yield Finding(rule="removed", message=f"{line.label(worker)} no longer works on this shift.")
    for station in line.stations:
        if station.key in used and then.station_ids[station.key] not in now.station_keys:
            yield Finding(rule="removed", message=f"{line.label(station)} has been removed from the line.")


def has_changed(db: Session, then: BuiltLine) -> bool:
    """Whether anything that a rule reads is no longer as it was. It is cheaper than checking many plans."""
    if _is_history(db, then):
        return False
    try:
        return _ruling_data(build_day(db, then.line_id, then.shift_id, then.line.date).line) != _ruling_data(
            then.line
        )
    except InputError:
        return True


def _ruling_data(line: Line) -> tuple[object, ...]:
    return (
        line.periods,
        line.hazards,
        line.rules.model_dump(exclude={"rotation", "ring_size"}),
        [station.model_dump(exclude={"position", "competence_order"}) for station in line.stations],
        [worker.model_dump(exclude={"ranking", "history"}) for worker in line.workers],
    )
