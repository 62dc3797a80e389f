"""Reporting an absence, a loan or a closure. Each leads straight to a repair."""

import datetime as dt
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import func
from sqlalchemy.orm import Session

from app.model import InputError
from app.model.periods import clock_text
from app.model.splitting import shift_minute
from app.store.borrowing import available, helpers
from app.store.day_events import events_on, report, take_back
from app.store.flags import Surroundings, problems_of, running_since
from app.store.publishing import change_minute
from app.store.rota import Rota, instant, minute_at
from app.store.tables.events import AbsenceRow, LoanRow, StationChangeRow
from app.store.tables.workers import WorkerRow
from app.web.access import Db, Staff
from app.web.daily.board import InForce, OwnShift, boards_of
from app.web.daily.clock import Now
from app.web.daily.repair import require_open, start_repair
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render

router = APIRouter(prefix="/published/{shift_id}/{date}")
MOST_DAYS = 366


def _time_now(rota: Rota, now: dt.datetime) -> str:
    """The time from which something reported now holds."""
    line = rota.line
    minute = change_minute((span.start for span in line.spans), minute_at(now, rota.row.date, rota.time_zone))
    return clock_text(max(minute, line.spans[0].start))


def _read_time(form: Form, rota: Rota, now: dt.datetime, *, may_be_past: bool) -> str | None:
    time = form.clock("time", required=True)
    if time is None:
        return None
    line, minute = rota.line, shift_minute(rota.line, time)
    if not line.spans[0].start <= minute < line.spans[-1].end:
        form.reject("time", f"Enter a time within the shift, {line.periods[0].start}–{line.periods[-1].end}.")
    elif not may_be_past and minute < shift_minute(line, _time_now(rota, now)):
        return _time_now(rota, now)
    return time


def _read_last(form: Form, first: dt.date, *, required: bool) -> dt.date:
    last = form.date("last", required=required) or first
    if last < first:
        form.reject("last", "The last day cannot be before the first.")
    elif (last - first).days >= MOST_DAYS:
        form.reject("last", "Enter at most a year at a time.")
    return last


def _page(
    request: Request, db: Session, name: str, rota: Rota, now: dt.datetime, form: Form, **more: Any
) -> Response:
    [board] = boards_of(db, [rota], now)
    return render(
        request, f"daily/{name}.html", status=200 if form.ok else 422, board=board, form=form, **more
    )


@router.get("/absent")
def absence_form(request: Request, db: Db, now: Now, rota: InForce, worker: str = "") -> Response:
    require_open(rota, now)
    date = rota.row.date
    usual = {"worker": worker, "when": "time", "time": _time_now(rota, now), "first": date, "last": date}
    return _page(request, db, "absent", rota, now, Form(usual))


@router.post("/absent")
def report_absence(
    request: Request, db: Db, viewer: Staff, now: Now, rota: InForce, form: Posted
) -> Response:
    require_open(rota, now)
    worker, when = form.choice("worker", rota.plan), form.choice("when", ("day", "now", "time", "dates"))
    first = last = rota.row.date
    time = _time_now(rota, now) if when == "now" else None
    if when == "time":
        time, last = _read_time(form, rota, now, may_be_past=True), _read_last(form, first, required=False)
    elif when == "dates":
        first = form.date("first", required=True) or first
        last = _read_last(form, first, required=True)
        if first < min(rota.row.date, now.date()):
            form.reject("first", "Days that are over stay as they were worked. Start today or later.")
    if worker is None or not form.ok:
        return _page(request, db, "absent", rota, now, form)
    time = None if time == rota.line.periods[0].start else time
    absence = report(db, AbsenceRow, worker_id=int(worker), first=first, last=last, from_time=time)
    if not first <= rota.row.date <= last:
        return redirect(
            request, f"/published?line={rota.row.line_id}&week={first}", "The absence is recorded."
        )
    return start_repair(request, db, viewer, rota, now, "An absence", f"absent-{absence.id}")


@router.get("/close")
def closure_form(request: Request, db: Db, now: Now, rota: InForce) -> Response:
    require_open(rota, now)
    return _page(request, db, "close", rota, now, Form({"time": _time_now(rota, now), "last": rota.row.date}))


@router.post("/close")
def close_station(request: Request, db: Db, viewer: Staff, now: Now, rota: InForce, form: Posted) -> Response:
    require_open(rota, now)
    station, date = form.choice("station", rota.line.station_index), rota.row.date
    time, last = _read_time(form, rota, now, may_be_past=False), _read_last(form, date, required=False)
    if station is None or not form.ok:
        return _page(request, db, "close", rota, now, form)
    where = {"station_id": int(station), "shift_id": rota.row.shift_id}
    closure = report(db, StationChangeRow, **where, first=date, last=last, crew=0, from_time=time)
    reason = f"Closed {rota.line.station(station).name} from {time}"
    return start_repair(request, db, viewer, rota, now, reason, f"closed-{closure.id}")


def _borrow_page(
    request: Request, db: Session, shift: OwnShift, rota: Rota, now: dt.datetime, form: Form
) -> Response:
    short = [problem for problem in problems_of(db, rota, now) if problem.rule == "staffing"]
    if not form.value("time"):
        form.put("time", _time_now(rota, now))
    people = available(shift, rota.row.date)
    if sought := form.value("q").strip().lower():
        named = func.lower(WorkerRow.name).contains(sought, autoescape=True)
        people = people.where(named | (func.lower(WorkerRow.badge) == sought))
    when = instant(rota.line, shift_minute(rota.line, _time_now(rota, now)))
    gaps = {int(problem.station) for problem in short if problem.station}
    found = helpers(db, shift, rota.row.date, when, gaps, people)
    return _page(request, db, "borrow", rota, now, form, helpers=found, gaps=gaps)


@router.get("/borrow")
def loan_form(
    request: Request, db: Db, now: Now, shift: OwnShift, rota: InForce, q: str = "", time: str = ""
) -> Response:
    require_open(rota, now)
    return _borrow_page(request, db, shift, rota, now, Form({"q": q, "time": time}))


@router.post("/borrow")
def borrow(
    request: Request, db: Db, viewer: Staff, now: Now, shift: OwnShift, rota: InForce, form: Posted
) -> Response:
    require_open(rota, now)
    worker_id, date = form.integer("worker", required=True), rota.row.date
    time = _read_time(form, rota, now, may_be_past=False)
    loans = (event for event in events_on(db, [rota])[rota.row.id] if event.state == "borrowed")
    if again := next((event for event in loans if event.worker_id == worker_id), None):
        return start_repair(request, db, viewer, rota, now, "A borrowed worker", again.key)
    chosen = available(shift, date).where(WorkerRow.id == worker_id)
    if form.ok and not helpers(db, shift, date, now, (), chosen):
        form.reject(None, "That person is absent, lent to another line, or not qualified for a station here.")
    if form.ok:
        where = {"line_id": shift.line_id, "shift_id": shift.id}
        loan = report(db, LoanRow, worker_id=worker_id, **where, date=date, from_time=time)
        try:
            Surroundings(db, shift.line_id, [date]).day(rota, running_since(rota, now))
            return start_repair(request, db, viewer, rota, now, "A borrowed worker", f"borrowed-{loan.id}")
        except InputError as error:
            take_back(db, loan, date)
            form.add_faults(error)
    return _borrow_page(request, db, shift, rota, now, form)


@router.post("/undo")
def undo(request: Request, db: Db, viewer: Staff, now: Now, rota: InForce, form: Posted) -> Response:
    require_open(rota, now)
    event = next((e for e in events_on(db, [rota])[rota.row.id] if e.key == form.value("event")), None)
    home = f"/today?line={rota.row.line_id}"
    if event is None:
        return redirect(request, home, "That was taken back already.", "info")
    if event.state == "lent":
        raise HTTPException(403, "The line that borrowed this person ends the loan.")
    take_back(db, event.row, rota.row.date)
    key, last = str(event.worker_id), len(rota.line.periods) - 1
    has_left = event.state == "borrowed"
    shown_wrongly = key in rota.plan and rota.line.worker(key).is_present(last) == has_left
    if shown_wrongly or problems_of(db, rota, now):
        ended = {"absent": "An absence", "borrowed": "A loan", "closed": "A closure"}[event.state]
        return start_repair(request, db, viewer, rota, now, f"{ended} was taken back")
    return redirect(request, home, "Taken back. The published plan holds.")
