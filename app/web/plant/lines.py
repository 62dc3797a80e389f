"""The list of lines, a new line, and a line's overview."""

import datetime as dt
from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy import func, select

from app.store import audit
from app.store.copying import copy_line
from app.store.line_records import load_line
from app.store.lines import create_line, line_named
from app.store.plant import plant_is_set, save_plant
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.runs import PlanRow, RunRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, WorkerRow
from app.web.access import Db, Medical, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404
from app.web.plant import checklist
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.plant.listing import listing, natural
from app.web.plant.name_lists import add_stations, add_workers
from app.web.plant.settings import time_zones
from app.web.plant.shift_presets import PRESETS
from app.web.rendering import redirect, render

router = APIRouter()


@router.get("/lines")
def lines(request: Request, db: Db, viewer: Planner) -> Response:
    def count(table: Any, *where: Any) -> Any:
        return select(func.count()).select_from(table).where(table.line_id == LineRow.id, *where)

    counts = {
        "stations": count(StationRow, ~StationRow.archived),
        "workers": count(MemberRow, MemberRow.worker_id == WorkerRow.id, ~WorkerRow.archived),
        "shifts": count(ShiftRow, ~ShiftRow.archived),
    }
    columns = (query.scalar_subquery().label(name) for name, query in counts.items())
    found = listing(
        request,
        db.execute(select(LineRow.id, LineRow.name, LineRow.archived, *columns)).all(),
        text=lambda row: row.name,
        archived=lambda row: row.archived,
        sorts={
            "name": lambda row: natural(row.name),
            "stations": lambda row: row.stations,
            "workers": lambda row: row.workers,
            "shifts": lambda row: row.shifts,
        },
    )
    return render(request, "plant/lines.html", found=found)


def _new_line_page(request: Request, db: Db, form: Form) -> Response:
    zones = () if plant_is_set(db) else time_zones()
    return form_page(request, "line_new", form, presets=PRESETS, zones=zones)


def _read_name(db: Db, form: Form, line: LineRow | None = None) -> str:
    name = form.text("name", required=True)
    if name and line_named(db, name) not in (None, line):
        form.reject("name", "Another line has this name.")
    return name


@router.get("/lines/new")
def new_line(request: Request, db: Db, viewer: Planner) -> Response:
    return _new_line_page(request, db, Form({"preset": "day", "time_zone": "UTC"}))


@router.post("/lines/new")
def add_line(request: Request, db: Db, viewer: Planner, form: Posted) -> Response:
    name, preset = _read_name(db, form), form.choice("preset", PRESETS)
    if not plant_is_set(db) and (zone := form.choice("time_zone", time_zones(), required=False)):
        save_plant(db, name="", time_zone=zone, units="metric")
    line = create_line(db, name, PRESETS[preset or "day"].times)
    add_stations(db, line.id, form, "stations")
    warning = add_workers(db, line.id, None, form, "workers").warning
    if not form.ok:
        db.rollback()
        return _new_line_page(request, db, form)
    return redirect(request, f"/lines/{line.id}", f"Added {name}.{warning}", "warn" if warning else "ok")


@router.get("/lines/{line_id}")
def overview(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    records = load_line(db, line_or_404(db, line_id), first=dt.date.max)
    plans = db.execute(
        select(PlanRow.id, PlanRow.label, PlanRow.created_at, RunRow.label.label("run_label"))
        .join(RunRow, RunRow.id == PlanRow.run_id)
        .where(RunRow.line_id == line_id, PlanRow.status.in_(("optimal", "feasible")))
        .order_by(PlanRow.id.desc())
        .limit(5)
    )
    return render(
        request,
        "plant/line.html",
        line=records.line,
        needed=checklist.needed(db, records),
        helpful=checklist.helpful(records),
        plans=plans.all(),
        flagged=checklist.days_flagged(db, [line_id]),
    )


@router.get("/lines/{line_id}/rename")
def rename_form(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line = line_or_404(db, line_id)
    return form_page(request, "line_rename", edit_form({"name": line.name}), line=line)


@router.post("/lines/{line_id}/rename")
def rename(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    merge_if_stale(form, {"name": line.name})
    name = _read_name(db, form, line)
    if not form.ok:
        return form_page(request, "line_rename", form, line=line)
    line.name = name
    return redirect(request, f"/lines/{line.id}", "Saved.")


@router.post("/lines/{line_id}/copy")
def copy(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    made = copy_line(db, line_or_404(db, line_id))
    message = "Copied the stations, shifts, hazards and rules, but no workers. Give the copy its name."
    return redirect(request, f"/lines/{made.id}/rename", message)


@router.post("/lines/{line_id}/archive")
def archive(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line = line_or_404(db, line_id)
    line.archived = True
    return redirect(request, "/lines", f"Archived {line.name}. Its plans and records are kept.")


@router.post("/lines/{line_id}/restore")
def restore(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line = line_or_404(db, line_id)
    if line_named(db, line.name) not in (None, line):
        message = "Another line has this name now. Rename this one, then restore it."
        return redirect(request, f"/lines/{line.id}/rename", message, "error")
    line.archived = False
    return redirect(request, f"/lines/{line.id}", f"Restored {line.name}.")


@router.post("/lines/{line_id}/confirm-medical")
def confirm_medical(request: Request, db: Db, viewer: Medical, line_id: int) -> Response:
    """A line that came from a redacted file may be planned once its limitations have been typed in."""
    line = line_or_404(db, line_id)
    line.redacted = False
    audit.record(db, viewer, "medical.change", line_id=line.id, detail="confirmed as complete")
    return redirect(request, f"/lines/{line.id}", "Confirmed. The line can now be planned.")
