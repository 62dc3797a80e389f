"""A stored plan was valid for the data of its run. Is it still, after what has been entered since?"""

import datetime as dt
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.measures.check import findings
from app.measures.redaction import redacted_findings
from app.measures.rules.eligibility import bars
from app.model import Finding, InputError, Plan
from app.store.building import BuiltLine, build_from
from app.store.line_records import LineRecords, load_line
from app.store.plant import plant_today
from app.web.run_access import PlanView

INCOMPLETE = "The line now lacks something that a plan needs, such as a measurement."
RESHAPED = "The line's workers, stations or periods have changed."


@dataclass(frozen=True)
class Staleness:
    violations: tuple[Finding, ...] = ()  # never with a medical fact
    unchecked: str = ""  # why only a part of the rules could be checked


def staleness_of(db: Session, view: PlanView) -> Staleness:
    """However much of the line has changed, the people who remain are checked at the stations that remain."""
    then = view.true_line
    if view.plan is None or view.shift_id is None or (then.date and then.date < plant_today(db)):
        return Staleness()
    records = load_line(db, view.line_id, then.date or dt.date.max, then.date or dt.date.max)
    built = _as_much_as_builds(records, view)
    if built is None:
        return Staleness(unchecked=INCOMPLETE)
    broken = _broken(built, _carried_over(view, view.plan, built))
    same_people = set(view.worker_ids.values()) == built.worker_keys.keys()
    same_stations = set(view.station_ids.values()) == built.station_keys.keys()
    if not (same_people and same_stations and then.periods == built.line.periods):
        personal = (finding for finding in broken if finding.worker and finding.rule != "everyone_works")
        return Staleness(redacted_findings(tuple(personal)), RESHAPED)
    all_hazards = built.line.hazards.keys() == records.line.hazards.keys()
    return Staleness(redacted_findings(tuple(broken)), "" if all_hazards else INCOMPLETE)


def _as_much_as_builds(records: LineRecords, view: PlanView) -> BuiltLine | None:
    """A hazard that is still being measured must not hide a new limitation."""
    for hazards in (None, view.true_line.hazards, ()):
        with suppress(InputError):
            return build_from(records, view.shift_id, view.true_line.date, hazards=hazards)
    return None


def _carried_over(view: PlanView, plan: Plan, built: BuiltLine) -> Plan:
    """Newcomers are free all day, and so is anyone whose station has gone."""
    stations = {key: built.station_keys.get(id_) for key, id_ in view.station_ids.items()}
    days = {view.worker_ids[worker]: day for worker, day in plan.items()}
    free = (None,) * len(view.true_line.periods)
    return {
        worker: tuple(None if key is None else stations[key] for key in days.get(id_, free))
        for id_, worker in built.worker_keys.items()
    }


def _broken(built: BuiltLine, plan: Plan) -> Iterable[Finding]:
    # Rings were this run's own choice, and pins harm nobody.
    now = built.line.changed(rules=built.line.rules.changed(rotation="free"), pins=())
    if all(len(day) == len(now.periods) for day in plan.values()):
        return findings(now, [(worker, now.day(plan, worker)) for worker in now.workers])[0]
    pairs = ((w, station) for w in now.workers for station in now.stations if station.key in plan[w.key])
    return [finding for worker, station in pairs for finding in bars(now, worker, station)]
