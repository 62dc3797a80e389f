"""What the made-up plant's staff have already done when the demo opens."""

import datetime as dt

from sqlalchemy.orm import Session

from app.demo.made_up_plant import MadeUpPlant
from app.insight.aims import aims_for, goal_for
from app.runs import submit
from app.store import accounts, repairs
from app.store.building import build
from app.store.flags import Surroundings
from app.store.live_day import Offer
from app.store.plant import plant_today
from app.store.published import rota_in_force
from app.store.publishing import offer_of, publish
from app.store.run_views import PlanView, RunView
from app.store.tables.base import now
from app.store.tables.events import AbsenceRow
from app.store.viewer import Viewer
from app.store.wall import create_wall_link

STEPS = 150  # enough for a good plan of so small a line, and the demo starts at once
DAYS_AROUND_TODAY = range(-3, 7)  # weekends too, so that there is always a today


def add_work_done(db: Session, plant: MadeUpPlant) -> None:
    planner, supervisor = _viewer(db, "planner"), _viewer(db, "supervisor")
    pumps, castings = plant.pumps, plant.castings
    accounts.set_lines(db, supervisor.id, [pumps.line_id, castings.line_id])
    for line_id, shift_id, aim, rotation in (
        (pumps.line_id, pumps.shift_id, "balanced", "cyclic"),
        (pumps.line_id, plant.late_shift_id, "balanced", "cyclic"),
        (castings.line_id, castings.shift_id, "exposure", "free"),
    ):
        _publish(db, planner, _plan(db, planner, line_id, shift_id, aim, rotation))
    _plan(db, planner, pumps.line_id, pumps.shift_id, "fatigue", "free")  # something to compare with
    _cover_an_absence(db, supervisor, pumps.shift_id, pumps.worker_ids["1061"])
    create_wall_link(db, pumps.line_id)


def _viewer(db: Session, username: str) -> Viewer:
    account = accounts.find_account(db, username)
    assert account is not None, "the demo's accounts come first"
    return accounts.as_viewer(db, account)


def _plan(db: Session, planner: Viewer, line_id: int, shift_id: int, aim_key: str, rotation: str) -> PlanView:
    built = build(db, line_id, shift_id)
    aim = next(aim for aim in aims_for(built.line) if aim.key == aim_key)
    line = built.line.changed(
        goal=goal_for(built.line, aim), rules=built.line.rules.changed(rotation=rotation)
    )
    choices = {"choices": {"aim": aim.key, "rotation": rotation}}
    run = submit.prepare(
        planner, "plan", built, line, choices, label=f"{aim.label}, {rotation}", iterations=STEPS
    )
    return RunView(db, submit.run_now(db, run), medical=True).plans[0]


def _publish(db: Session, planner: Viewer, view: PlanView) -> None:
    """As if it had been done last week, so that the exposure record has days in it."""
    assert view.plan is not None, "the made-up lines can be planned"
    dates = [plant_today(db) + dt.timedelta(days=days) for days in DAYS_AROUND_TODAY]
    offer = offer_of(view.built, view.plan, view.true_result.groups)
    publish(db, offer, dates, planner.id, now() - dt.timedelta(days=7))


def _cover_an_absence(db: Session, supervisor: Viewer, shift_id: int, worker_id: int) -> None:
    """Someone has the day after tomorrow off, and its plan has been repaired."""
    date = plant_today(db) + dt.timedelta(days=2)
    db.add(AbsenceRow(worker_id=worker_id, first=date, last=date))
    db.flush()
    rota = rota_in_force(db, shift_id, date)
    assert rota is not None, "that day was published"
    broken = repairs.Broken(Surroundings(db, rota.row.line_id, [date]), Offer.of_rota(rota), date, rota)
    day, order = repairs.repair_order(broken, now())
    reason = "A day off"
    label, parameters = f"{day.shift.name}, {date:%a} {date.day} {date:%b %Y}", order | {"reason": reason}
    run = submit.prepare(supervisor, "repair", day.built, None, parameters, label=label, iterations=STEPS)
    view = RunView(db, submit.run_now(db, run), medical=False)
    ways = [
        way | {"plan": {str(view.worker_ids[key]): cells for key, cells in way["plan"].items()}}
        for way in view.output["ways"]
    ]
    proposal = next(repairs.still_valid(broken, order, ways, now()))
    repairs.accept(db, broken, proposal, supervisor.id, now(), reason)
