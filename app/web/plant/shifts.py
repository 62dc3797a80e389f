"""A line's shift patterns: when people change stations, and when they rest."""

from collections.abc import Iterable
from typing import Any

from fastapi import APIRouter, Request, Response

from app.model import Period
from app.model.base import fold
from app.model.limits import MOST_PERIODS
from app.model.periods import MINUTES_A_DAY, Span, lay_out
from app.store.copying import copy_shift
from app.store.lines import add_shift, set_periods, shift_name, shifts_of
from app.store.tables.lines import LineRow, ShiftRow
from app.store.workers import members_of, workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404, shift_or_404
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.plant.listing import listing, natural
from app.web.plant.shift_presets import PRESETS
from app.web.rendering import redirect, render
from app.wording import plural

router = APIRouter(prefix="/lines/{line_id}/shifts")
ROWS = range(1, MOST_PERIODS + 1)


def spans_of(periods: Iterable[dict[str, Any]]) -> tuple[Span, ...]:
    return lay_out([Period.model_construct(**period) for period in periods])


def _shift_of_each_worker(db: Db, line_id: int) -> list[int | None]:
    members = members_of(db, line_id)
    return [members[worker.id].shift_id for worker in workers_of(db, line_id)]


@router.get("")
def shifts(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line, assigned = line_or_404(db, line_id), _shift_of_each_worker(db, line_id)
    patterns = shifts_of(db, line.id, archived_too=True)
    found = listing(
        request,
        patterns,
        text=lambda shift: f"{shift.name} {shift.hours}",
        archived=lambda shift: shift.archived,
        sorts={"start": lambda shift: shift.hours, "name": lambda shift: natural(shift.name)},
    )
    return render(
        request,
        "plant/shifts.html",
        line=line,
        found=found,
        spans={shift.id: spans_of(shift.periods) for shift in found.rows},
        assigned=assigned,
        in_use=sum(not shift.archived for shift in patterns),
    )


def _time_fields(times: Iterable[tuple[str, str]]) -> dict[str, object]:
    return {
        f"{edge}.{row}": time
        for row, period in enumerate(times, 1)
        for edge, time in zip(("start", "end"), period, strict=True)
    }


def _fields(shift: ShiftRow) -> dict[str, object]:
    return {"name": shift.name} | _time_fields((row.start, row.end) for row in shift.period_rows)


def _read_periods(form: Form, line: LineRow) -> list[dict[str, Any]]:
    rows = [row for row in ROWS if form.value(f"start.{row}") or form.value(f"end.{row}")] or [1]
    periods = [
        {edge: form.clock(f"{edge}.{row}", required=True) for edge in ("start", "end")} for row in rows
    ]
    if not all(all(period.values()) for period in periods):
        return []
    spans, stay = spans_of(periods), line.rules.get("max_stay_minutes")
    for row, span in zip(rows, spans, strict=True):
        if span.start == span.end:
            form.reject(f"end.{row}", "This is the same time as the start.")
        elif span.start - spans[0].start >= MINUTES_A_DAY:
            form.reject(f"start.{row}", "This is before the period above ends.")
            break
        elif span.end - spans[0].start > MINUTES_A_DAY:
            form.reject(f"end.{row}", "This is before its start, or more than 24 hours into the shift.")
            break
        elif stay and span.scheduled_minutes > stay:
            rule = f"the longest stay under Rules is {stay:g} minutes"
            form.reject(f"end.{row}", f"This period lasts {span.scheduled_minutes} minutes, but {rule}.")
    return periods


def _name_is_taken(db: Db, line: LineRow, name: str, shift: ShiftRow | None) -> bool:
    return any(other is not shift and fold(other.name) == fold(name) for other in shifts_of(db, line.id))


def _read(db: Db, form: Form, line: LineRow, shift: ShiftRow | None) -> tuple[str, list[dict[str, Any]]]:
    periods = _read_periods(form, line)
    name = form.text("name") or (shift_name(periods) if periods else "")
    if _name_is_taken(db, line, name, shift):
        form.reject("name", f"This line already has a shift called {name}. Give this one another name.")
    return name, periods


def _form_page(request: Request, form: Form, line: LineRow, shift: ShiftRow | None) -> Response:
    return form_page(request, "shift", form, line=line, shift=shift, presets=PRESETS, rows=ROWS)


@router.get("/new")
def new_shift(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    return _form_page(request, Form(), line_or_404(db, line_id), None)


@router.post("/new")
def add(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    name, periods = _read(db, form, line, None)
    if not form.ok:
        return _form_page(request, form, line, None)
    add_shift(db, line.id, name, periods)
    return redirect(request, f"/lines/{line.id}/shifts", f"Added {name}.")


@router.get("/{shift_id}")
def edit_shift(request: Request, db: Db, viewer: Planner, line_id: int, shift_id: int) -> Response:
    line = line_or_404(db, line_id)
    shift = shift_or_404(db, line, shift_id)
    return _form_page(request, edit_form(_fields(shift)), line, shift)


@router.post("/{shift_id}")
def save(request: Request, db: Db, viewer: Planner, line_id: int, shift_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    shift = shift_or_404(db, line, shift_id)
    merge_if_stale(form, _fields(shift))
    name, periods = _read(db, form, line, shift)
    if not form.ok:
        return _form_page(request, form, line, shift)
    shift.name = name
    if periods != [{"start": row.start, "end": row.end} for row in shift.period_rows]:
        set_periods(db, shift, periods)
    return redirect(request, f"/lines/{line.id}/shifts", f"Saved {name}.")


@router.post("/{shift_id}/copy")
def copy(request: Request, db: Db, viewer: Planner, line_id: int, shift_id: int) -> Response:
    made = copy_shift(db, shift_or_404(db, line_or_404(db, line_id), shift_id))
    return redirect(request, f"/lines/{line_id}/shifts/{made.id}", "Copied. Give it a name and its times.")


@router.post("/{shift_id}/archive")
def archive(request: Request, db: Db, viewer: Planner, line_id: int, shift_id: int) -> Response:
    shift, here = shift_or_404(db, line_or_404(db, line_id), shift_id), f"/lines/{line_id}/shifts"
    if shifts_of(db, line_id) == [shift]:
        return redirect(
            request, here, "A line needs one shift. Change this one, or add another first.", "error"
        )
    if count := _shift_of_each_worker(db, line_id).count(shift.id):
        message = f"{shift.name} still has {plural(count, 'worker')}. Move them to another shift first."
        return redirect(request, f"/lines/{line_id}/workers?sort=shift", message, "error")
    shift.archived = True
    return redirect(request, here, f"Archived {shift.name}.")


@router.post("/{shift_id}/restore")
def restore(request: Request, db: Db, viewer: Planner, line_id: int, shift_id: int) -> Response:
    line = line_or_404(db, line_id)
    shift = shift_or_404(db, line, shift_id)
    if _name_is_taken(db, line, shift.name, shift):
        message = "Another shift has this name now. Rename this one, then restore it."
        return redirect(request, f"/lines/{line.id}/shifts/{shift.id}", message, "error")
    shift.archived = False
    return redirect(request, f"/lines/{line.id}/shifts", f"Restored {shift.name}.")
