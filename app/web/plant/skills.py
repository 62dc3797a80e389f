"""The skills matrix. Each tick is saved at once, and the answer redraws its row."""

import datetime as dt
from collections.abc import Sequence

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse

from app.store.lines import shifts_of
from app.store.skills import FOR_GOOD, grant_to_all, own_skill, set_skill, set_trained_at, take_from_all
from app.store.workers import workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404
from app.web.paging import page_of
from app.web.plant.listing import natural, plain
from app.web.plant.skills_grid import WITHOUT_END, Column, SkillsGrid
from app.web.rendering import redirect, render
from app.wording import plural

router = APIRouter(prefix="/lines/{line_id}/skills")
MOST_CELLS_A_PAGE = 25_000
GONE = "Someone else has removed this worker or this column, so nothing was saved. Reload the page."


@router.get("")
def matrix(
    request: Request, db: Db, viewer: Planner, line_id: int, by: str = "", shift: str = "", q: str = ""
) -> Response:
    line, shifts = line_or_404(db, line_id), shifts_of(db, line_id)
    shift_id = next((row.id for row in shifts if str(row.id) == shift), None)
    workers = sorted(workers_of(db, line.id, shift_id), key=lambda worker: natural(worker.label))
    grid = SkillsGrid(db, line, [worker.id for worker in workers], by_skill=by == "skill")
    rows = {worker.id: grid.row(worker.id) for worker in workers}
    found = [worker for worker in workers if plain(q.strip()) in plain(worker.label)]
    page = page_of(request, len(found), max(10, MOST_CELLS_A_PAGE // max(1, len(grid.columns))))
    return render(
        request,
        "plant/skills.html",
        line=line,
        form=Form({"by": "skill" if by == "skill" else "station", "shift": shift_id, "q": q}),
        shifts=[(row.id, row.name) for row in shifts],
        columns=grid.columns,
        cover=[sum(cell.counts for cell in cells) for cells in zip(*rows.values(), strict=True)],
        workers=page.of(found),
        rows=rows,
        page=page,
    )


def _column(columns: Sequence[Column], form: Form) -> Column | None:
    return next((column for column in columns if column.key == form.value("column")), None)


def _until(form: Form) -> dt.date | None:
    return FOR_GOOD if form.value("until") == WITHOUT_END else form.date("until")


@router.post("")
def set_cell(db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    """`seen` is the value that the cell showed."""
    line, by_skill = line_or_404(db, line_id), form.value("by") == "skill"
    worker = next((row for row in workers_of(db, line.id) if form.has("worker", row.id)), None)
    grid = SkillsGrid(db, line, [worker.id] if worker else [], by_skill=by_skill)
    column, until = _column(grid.columns, form), _until(form)
    if not (worker and column):
        return JSONResponse({"message": GONE}, 409)
    if not form.ok:
        return JSONResponse({"message": form.errors["until"]}, 422)
    status, notes = 200, []
    if grid.cell(worker.id, column).value != form.value("seen"):
        status, notes = (
            409,
            ["Someone else has just changed this, so nothing was saved. The row is now up to date."],
        )
    elif column.station:
        notes = set_trained_at(db, worker.id, column.station, until)
    else:
        set_skill(db, worker.id, column.label, until)
    now = SkillsGrid(db, line, [worker.id], by_skill=by_skill)
    # A skill that its last holder loses is no longer among the columns, but the page still shows it.
    columns = {column.key: column for column in (*grid.columns, *now.columns)}
    row = {key: now.cell(worker.id, column) for key, column in columns.items()}
    cells = {
        key: {"value": cell.value, "classes": cell.classes, "sign": cell.sign} for key, cell in row.items()
    }
    return JSONResponse({"cells": cells, "message": " ".join(notes)}, status)


@router.post("/column")
def set_column(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line, by_skill = line_or_404(db, line_id), form.value("by") == "skill"
    shift_id = next((row.id for row in shifts_of(db, line.id) if form.has("shift", row.id)), None)
    here = f"/lines/{line.id}/skills?by={'skill' if by_skill else 'station'}&shift={shift_id or ''}"
    column = _column(SkillsGrid(db, line, [], by_skill=by_skill).columns, form)
    if column is None or (form.value("shift") and shift_id is None):
        return redirect(
            request, here, "That column or shift is no longer there, so nothing was saved.", "error"
        )
    workers = [worker.id for worker in workers_of(db, line.id, shift_id)]
    skill = own_skill(db, column.station) if column.station else column.label
    if not form.flag("tick"):
        take_from_all(db, workers, skill)
        return redirect(request, here, f"Cleared {column.label}. Now tick those who are trained.")
    message = f"Ticked {column.label} for {plural(grant_to_all(db, workers, skill), 'more worker')}."
    if column.station and len(column.station.requires) > 1:
        message += " It also requires other skills, which stay as they were."
    return redirect(request, here, message)
