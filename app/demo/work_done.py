"""What the made-up plant's staff have already done when the demo opens."""

import datetime as dt

from sqlalchemy.orm import Session

from app.demo.made_up_plant import MadeUpPlant
from app.insight.aims import aims_for, goal_for
from app.runs import submit
from app.store import accounts
from app.store.building import build
from app.store.plant import plant_today
from app.store.publishing import offer_of, publish
from app.store.run_views import PlanView, RunView
from app.store.tables.base import now
from app.store.viewer import Viewer

STEPS = 150  # enough for a good plan of so small a line, and the demo starts at once
DAYS_AROUND_TODAY = range(-5, 7)  # weekends too, so that there is always a today


def add_work_done(db: Session, plant: MadeUpPlant) -> None:
    account = accounts.find_account(db, "planner")
    planner = accounts.as_viewer(db, account) if account else None
    for line_id, shift_id, aim in (
        (plant.pumps.line_id, plant.pumps.shift_id, "balanced"),
        (plant.pumps.line_id, plant.late_shift_id, "balanced"),
        (plant.castings.line_id, plant.castings.shift_id, "exposure"),
    ):
        _publish(db, planner, _plan(db, planner, line_id, shift_id, aim))


def _plan(db: Session, planner: Viewer | None, line_id: int, shift_id: int, aim_key: str) -> PlanView:
    built = build(db, line_id, shift_id)
    aim = next(aim for aim in aims_for(built.line) if aim.key == aim_key)
    line = built.line.changed(goal=goal_for(built.line, aim))
    label, choices = f"{aim.label}, {line.rules.rotation}", {"choices": {"aim": aim.key}}
    run = submit.prepare(planner, "plan", built, line, choices, label=label, iterations=STEPS)
    return RunView(db, submit.run_now(db, run), medical=True).plans[0]


def _publish(db: Session, planner: Viewer | None, view: PlanView) -> None:
    """As if it had been done last week, so that the exposure record has days in it."""
    assert view.plan is not None, "the made-up lines can be planned"
    dates = [plant_today(db) + dt.timedelta(days=days) for days in DAYS_AROUND_TODAY]
    offer = offer_of(view.built, view.plan, view.true_result.groups)
    publish(db, offer, dates, planner.id if planner else None, now() - dt.timedelta(days=7))
