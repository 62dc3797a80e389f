"""The planner's side: opening and closing a round, and seeing who has answered."""

import datetime as dt

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy.orm import Session

from app.store import rounds
from app.store.plant import plant_today
from app.store.tables.base import now
from app.store.tables.lines import LineRow
from app.store.workers import workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import StoredLine
from app.web.paging import page_of
from app.web.rankings.ballot import station_names
from app.web.rendering import redirect, render
from app.web.sessions import public_url

router = APIRouter(prefix="/lines/{line_id}/rankings")
USUAL_LENGTH = dt.timedelta(days=7)


def _page(request: Request, db: Session, line: LineRow, form: Form | None = None) -> Response:
    today, latest = plant_today(db), rounds.latest_round(db, line.id)
    is_open = bool(latest and latest.is_open(today))
    workers = workers_of(db, line.id)
    answers = rounds.answers_in(db, latest.id) if latest else {}
    waiting = [worker for worker in workers if worker.id not in answers]
    listed = waiting if request.query_params.get("show") == "waiting" else workers
    page = page_of(request, len(listed))
    places = rounds.places_on_line(db, line.id, [worker.id for worker in page.of(listed)])
    return render(
        request,
        "rankings/round.html",
        status=422 if form else 200,
        line=line,
        form=form or Form({"last_day": latest.last_day if latest and is_open else today + USUAL_LENGTH}),
        round=latest,
        is_open=is_open,
        earlier=rounds.earlier_rounds(db, latest) if latest else [],
        stations=station_names(db, line.id),
        headcount=len(workers),
        waiting=len(waiting),
        with_ranking=len(rounds.ranked_workers(db, line.id) & {worker.id for worker in workers}),
        rows=[(w, answers.get(w.id), rounds.Wishes(places[w.id]).order) for w in page.of(listed)],
        page=page,
        kiosk_url=public_url(request, "/kiosk"),
    )


@router.get("")
def who_has_answered(request: Request, _: Planner, db: Db, line: StoredLine) -> Response:
    return _page(request, db, line)


@router.post("/open")
def open_round(request: Request, _: Planner, db: Db, line: StoredLine, form: Posted) -> Response:
    """Opens a round, or moves the last day of the one that is open."""
    today, last_day = plant_today(db), form.date("last_day")
    if last_day and last_day < today:
        form.reject("last_day", "Choose today or a later day.")
    if not form.ok:
        return _page(request, db, line, form)
    latest = rounds.latest_round(db, line.id)
    if latest and latest.is_open(today):
        latest.last_day, message = last_day, "The round stays open, with the last day that you chose."
    else:
        rounds.open_round(db, line.id, last_day)
        message = "The round is open. Print the slips and hand them out."
    return redirect(request, f"/lines/{line.id}/rankings", message)


@router.post("/close")
def close_round(request: Request, _: Planner, db: Db, line: StoredLine) -> Response:
    latest = rounds.latest_round(db, line.id)
    if latest is None:
        raise HTTPException(409, "No round has been opened on this line.")
    latest.closed_at = latest.closed_at or now()
    return redirect(
        request, f"/lines/{line.id}/rankings", "The round is closed. The next plan uses the answers."
    )
