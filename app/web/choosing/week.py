"""Planning a week, and the week's view: who is where on each day, and what it adds up to for each."""

import calendar
import datetime as dt
from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.insight.week_totals import totals_of
from app.model import InputError, Line
from app.model.limits import MOST_DAYS, MOST_RUN_SECONDS
from app.solve.weeks import DEFAULT_SECONDS
from app.store.aliases import concealed_line
from app.store.plant import plant_today
from app.store.tables.lines import LineRow
from app.store.viewer import Viewer
from app.store.weeks import build_days
from app.web.access import Db, Planner
from app.web.choosing.aim import aimed, offer_aims
from app.web.choosing.scores import Scores
from app.web.formats import format_day
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.rendering import render
from app.web.run_access import RunView, start_run

router = APIRouter()
WEEKDAYS = [(str(number), name) for number, name in enumerate(calendar.day_abbr)]


def _next_week(db: Session, run: RunView | None) -> Form:
    today = plant_today(db)
    monday = today + dt.timedelta(days=7 - today.weekday())
    start = {"first": monday, "last": monday + dt.timedelta(days=6), "weekdays": list(range(5))}
    return Form(start | {"seconds": DEFAULT_SECONDS, "shift": run and run.shift_id})


def _week(run: RunView) -> dict[str, Any]:
    days, scores = run.plans, Scores(run.line)
    totals = totals_of([view.line for view in days], [view.result for view in days])
    rated = scores.among(("fatigue", "risk", "preference"))
    highest = {name: max(own.per_hour(name) or 0.0 for own in totals.values()) for name in rated}
    return {"days": days, "totals": totals, "scores": scores, "rated": rated, "highest": highest}


def _page(
    request: Request, db: Session, viewer: Viewer, line: LineRow, form: Form | None, run_id: int | None = None
) -> Response:
    run, probe = None if form else finished_run(db, viewer, line, "week", run_id, medical=True), Form()
    built, shown = built_from(db, line, probe), form or _next_week(db, run)
    return render(
        request,
        "choosing/week.html",
        status=422 if form else 200,
        line=line,
        run=run,
        not_ready=[] if form or run else probe.general_errors,
        shifts=shift_choices(db, line),
        weekdays=WEEKDAYS,
        aims=offer_aims(shown, line, built.line) if built else [],
        form=shown,
        **(_week(run) if run else {}),
    )


@router.get("/lines/{line_id}/week")
def week(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    return _page(request, db, viewer, line_or_404(db, line_id), None, run)


def _dates(form: Form) -> list[dt.date]:
    first, last = form.date("first", required=True), form.date("last", required=True)
    if first is None or last is None:
        return []
    if not 0 <= (last - first).days < MOST_DAYS:
        form.reject("last", f"Choose the first date, or one of the {MOST_DAYS - 1} after it.")
        return []
    between = (first + dt.timedelta(days) for days in range((last - first).days + 1))
    dates = [date for date in between if form.has("weekdays", date.weekday())]
    if not dates:
        form.reject("weekdays", "Tick a weekday that falls between these dates.")
    return dates


def _like(asked: Line, line: Line) -> Line:
    rules = line.rules.changed(rotation=asked.rules.rotation, ring_size=asked.rules.ring_size)
    return line.changed(goal=asked.goal, rules=rules)


@router.post("/lines/{line_id}/week")
def start_week(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line, dates = line_or_404(db, line_id), _dates(form)
    shift = form.choice("shift", [str(shift_id) for shift_id, _ in shift_choices(db, line)], required=False)
    seconds = form.number("seconds", least=1, most=MOST_RUN_SECONDS) or DEFAULT_SECONDS
    if not form.ok:
        return _page(request, db, viewer, line, form)
    try:
        first, *later = build_days(db, line.id, int(shift) if shift else None, dates)
    except InputError as error:
        form.add_faults(error, lambda path: None)
        return _page(request, db, viewer, line, form)
    asked = aimed(form, line, first.line)
    if not form.ok:
        return _page(request, db, viewer, line, form)
    parameters = {"later_days": [concealed_line(_like(asked, b.line), b.worker_ids) for b in later]}
    label = f"{format_day(dates[0])} to {format_day(dates[-1])}" if later else format_day(dates[0])
    return start_run(request, db, viewer, "week", first, asked, parameters, label=label, seconds=seconds)
