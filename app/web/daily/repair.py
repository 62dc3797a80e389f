"""The Repair button, the changes that it proposes, and accepting them."""

import datetime as dt
from dataclasses import dataclass, replace
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy.orm import Session

from app.model import InputError
from app.store.day_events import events_on
from app.store.flags import Surroundings, times_fault
from app.store.live_day import Offer
from app.store.published import rota_in_force
from app.store.publishing import offer_of, teams_on
from app.store.repairs import Broken, Proposal, accept, repair_order, still_valid
from app.store.rota import Rota, Team
from app.store.viewer import Viewer
from app.web.access import Db, Staff
from app.web.daily.board import InForce, as_told, day_url
from app.web.daily.clock import Now
from app.web.formats import format_day
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render
from app.web.run_access import RunView, load_plan, load_run, start_run

router = APIRouter()


def require_open(rota: Rota, now: dt.datetime) -> None:
    if rota.row.ends_at <= now:
        raise HTTPException(409, "This shift is over, and stays on record as it was worked.")


def queue_repair(
    request: Request, db: Session, viewer: Viewer, broken: Broken, now: dt.datetime, **more: Any
) -> Response:
    day, order = repair_order(broken, now)
    label = f"{day.shift.name}, {format_day(broken.date)}"
    return start_run(request, db, viewer, "repair", day.built, parameters=order | more, label=label)


def start_repair(
    request: Request, db: Session, viewer: Viewer, rota: Rota, now: dt.datetime, reason: str, event: str = ""
) -> Response:
    """What was reported is kept even if no repair can start."""
    row = rota.row
    around, here = Surroundings(db, row.line_id, [row.date]), day_url(row.shift_id, row.date)
    try:
        if times_fault(around.records, rota, now) is None:
            broken = Broken(around, Offer.of_rota(rota), row.date, rota)
            return queue_repair(request, db, viewer, broken, now, reason=reason, event=event)
    except InputError:
        pass  # the day's page lists what is missing
    except HTTPException as refusal:
        return redirect(request, here, refusal.detail, "error")
    return redirect(request, here, "A repair cannot mend this. Ask a planner to look at it.", "error")


@router.post("/published/{shift_id}/{date}/repair")
def repair_day(request: Request, db: Db, viewer: Staff, now: Now, rota: InForce) -> Response:
    require_open(rota, now)
    return start_repair(request, db, viewer, rota, now, "The plan was no longer valid")


@dataclass(frozen=True)
class Outcome:
    """A finished repair run beside the day as it stands now."""

    view: RunView
    broken: Broken
    proposals: list[Proposal]

    @property
    def url(self) -> str:
        return day_url(self.broken.offer.shift_id, self.broken.date)


def _outcome(
    request: Request, db: Session, viewer: Viewer, run_id: int, now: dt.datetime
) -> Outcome | Response:
    """Or else where to go."""
    view = load_run(db, viewer, run_id, "repair", medical=False)
    if view.run.state != "done":
        return redirect(request, f"/runs/{run_id}")
    order, shift_id = view.parameters, view.shift_id or 0
    date = dt.date.fromisoformat(order["date"])
    rota = rota_in_force(db, shift_id, date)
    if (rota.row.id if rota else None) != order["day_id"]:
        news = (
            f"Revision {rota.row.revision} is in force: this day has been dealt with already."
            if rota
            else None
        )
        return redirect(request, day_url(shift_id, date), news, "info")
    around = Surroundings(db, view.line_id, [date])
    if rota:
        require_open(rota, now)
    if rota and "plan_id" not in order:
        broken = Broken(around, Offer.of_rota(rota), date, rota)
    elif viewer.can_plan:
        draft = load_plan(db, viewer, order["plan_id"], medical=False)
        teams = tuple(Team(**team) for team in order["teams"])
        offer = replace(offer_of(draft.built, draft.plan or {}), teams=teams)
        broken = Broken(around, offer, date, rota, is_draft=True)
    else:
        raise HTTPException(403, "This plan is not published yet, so it is for a planner to accept.")
    ways = [
        way | {"plan": {str(view.worker_ids[key]): cells for key, cells in way["plan"].items()}}
        for way in view.output["ways"]
    ]
    return Outcome(view, broken, list(still_valid(broken, order, ways, now)))


def _proposal_page(
    request: Request, db: Session, viewer: Viewer, outcome: Outcome, form: Form, now: dt.datetime
) -> Response:
    broken, view = outcome.broken, outcome.view
    rota, order, offer = broken.in_force, view.parameters, broken.offer
    events = events_on(db, [rota])[rota.row.id] if rota else []
    chosen = next((p for p in outcome.proposals if form.value("way") in ("", str(p.number))), None)
    rings = (
        [sum(bool(t.stations) for t in teams) for teams in (offer.teams, teams_on(offer, chosen.after))]
        if chosen
        else [0, 0]
    )
    return render(
        request,
        "daily/repair.html",
        status=200 if form.ok else 422,
        form=form,
        view=view,
        outcome=outcome,
        broken=broken,
        chosen=chosen,
        has_begun=rota is not None and rota.row.starts_at <= now,
        event=next((event for event in events if event.key == order.get("event")), None),
        problems=as_told(chosen.before.problems, viewer) if chosen else (),
        doubts=chosen.after.doubts if chosen else (),
        waivers=as_told(chosen.after.waivers, viewer) if chosen and broken.is_draft else (),
        rings_broken=rings[0] - rings[1],
    )


@router.get("/runs/{run_id}/repair")
def proposal(request: Request, db: Db, viewer: Staff, now: Now, run_id: int, way: str = "") -> Response:
    outcome = _outcome(request, db, viewer, run_id, now)
    if isinstance(outcome, Response):
        return outcome
    return _proposal_page(request, db, viewer, outcome, Form({"way": way}), now)


@router.post("/runs/{run_id}/repair")
def accept_repair(request: Request, db: Db, viewer: Staff, now: Now, run_id: int, form: Posted) -> Response:
    """Writers take turns, so of two who accept at once, the second finds the day dealt with."""
    outcome = _outcome(request, db, viewer, run_id, now)
    if isinstance(outcome, Response):
        return outcome
    broken, order = outcome.broken, outcome.view.parameters
    chosen = next((p for p in outcome.proposals if str(p.number) == form.value("way")), None)
    if chosen is None:  # it no longer holds, so it is worked out anew and shown again
        kept = {key: order[key] for key in ("reason", "event", "plan_id", "teams") if key in order}
        return queue_repair(request, db, viewer, broken, now, **kept)
    sign_off = form.text("sign_off", required=broken.is_draft and bool(chosen.after.waivers))
    if not form.ok:
        return _proposal_page(request, db, viewer, outcome, form, now)
    row = accept(db, broken, chosen, viewer.id, now, order["reason"], sign_off)
    there = f"{outcome.url}/sheet?print=1" if form.flag("print") else outcome.url
    return redirect(request, there, f"Revision {row.revision} is in force.")
