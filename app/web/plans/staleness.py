"""A stored plan was valid for the data of its run. Is it still, after what has been entered since?"""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.measures.check import check
from app.measures.redaction import redacted_findings
from app.model import Finding, InputError
from app.store.building import build
from app.store.plant import plant_today
from app.web.run_access import PlanView


@dataclass(frozen=True)
class Staleness:
    violations: tuple[Finding, ...] = ()  # never with a medical fact
    unchecked: bool = False  # the people, stations or periods are no longer the plan's


def staleness_of(db: Session, view: PlanView) -> Staleness:
    then = view.true_line
    if view.plan is None or view.shift_id is None or (then.date and then.date < plant_today(db)):
        return Staleness()
    try:
        built = build(db, view.line_id, view.shift_id, then.date)
    except InputError:
        return Staleness(unchecked=True)
    same_people = set(view.worker_ids.values()) == built.worker_keys.keys()
    same_stations = set(view.station_ids.values()) == built.station_keys.keys()
    if not (same_people and same_stations and then.periods == built.line.periods):
        return Staleness(unchecked=True)
    plan = {
        built.worker_keys[view.worker_ids[worker]]: tuple(
            None if key is None else built.station_keys[view.station_ids[key]] for key in day
        )
        for worker, day in view.plan.items()
    }
    # Rings and the goal were this run's own choice, and pins harm nobody.
    now = built.line.changed(rules=built.line.rules.changed(rotation="free"), goal=({"crew": 1.0},), pins=())
    return Staleness(redacted_findings(check(now, plan).violations))
