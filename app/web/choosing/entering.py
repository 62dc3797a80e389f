"""Typing, pasting or uploading the rotation that a plant uses today."""

from typing import Annotated

from fastapi import APIRouter, File, Request, Response, UploadFile
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.files.rotation_table import read_rotation, station_reader
from app.model import InputError, Plan
from app.model.limits import MOST_FILE_BYTES
from app.store.building import BuiltLine
from app.store.runs import store_plan
from app.store.tables.lines import LineRow
from app.store.tables.runs import PlanRow, RunRow
from app.store.tables.workers import WorkerRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, shift_choices
from app.web.lookup import line_or_404
from app.web.rendering import redirect, render

router = APIRouter()
DEFAULT_LABEL = "Today's rotation"


def _page(request: Request, db: Session, line: LineRow, built: BuiltLine | None, form: Form) -> Response:
    status = 422 if request.method == "POST" else 200
    shifts = shift_choices(db, line)
    return render(
        request, "choosing/enter.html", status=status, line=line, built=built, form=form, shifts=shifts
    )


@router.get("/lines/{line_id}/compare/enter")
def rotation_form(request: Request, db: Db, viewer: Planner, line_id: int, shift: str = "") -> Response:
    line, form = line_or_404(db, line_id), Form({"shift": shift, "label": DEFAULT_LABEL})
    return _page(request, db, line, built_from(db, line, form), form)


@router.post("/lines/{line_id}/compare/enter")
def enter_rotation(
    request: Request,
    db: Db,
    viewer: Planner,
    line_id: int,
    form: Posted,
    file: Annotated[UploadFile | None, File()] = None,
) -> Response:
    line = line_or_404(db, line_id)
    built, label = built_from(db, line, form), form.text("label") or DEFAULT_LABEL
    upload = file.file.read(MOST_FILE_BYTES + 1) if file else b""
    plan = _given(db, built, form, upload) if built else None
    if built is None or plan is None or not form.ok:
        return _page(request, db, line, built, form)
    latest = db.scalar(
        select(PlanRow.id)
        .join(RunRow)
        .where(RunRow.shift_id == built.shift_id, RunRow.kind.not_in(("entered", "front")))
        .where(PlanRow.status.in_(("optimal", "feasible")))
        .order_by(PlanRow.id.desc())
        .limit(1)
    )
    row = store_plan(db, viewer, built, plan, line=built.line.changed(pins=()), label=label)
    beside = f"&plan={latest}" if latest else ""
    return redirect(request, f"/lines/{line.id}/compare?plan={row.id}{beside}", f"Saved as plan {row.id}.")


def _given(db: Session, built: BuiltLine, form: Form, upload: bytes) -> Plan | None:
    pasted, typed = form.value("pasted"), _typed(built, form)
    ways = [bool(upload), bool(pasted.strip()), any(map(any, typed.values()))]
    if sum(ways) != 1:
        if any(ways) or form.ok:
            form.reject(None, "Give the rotation in one way: paste it, choose a file, or fill in the grid.")
        return None
    if ways[2]:
        return typed
    rows = db.execute(select(WorkerRow.id, WorkerRow.badge).where(WorkerRow.id.in_(built.worker_keys)))
    badges = {built.worker_keys[id_]: badge for id_, badge in rows if badge}
    try:
        return read_rotation(upload or pasted, built.line, badges)
    except InputError as error:
        for fault in error.faults:
            form.reject(None, str(fault))
        form.reject("file" if upload else "pasted", "Correct what is listed above, then try again.")
        return None


def _typed(built: BuiltLine, form: Form) -> Plan:
    station_in = station_reader(built.line)

    def read(field: str) -> str | None:
        try:
            return station_in(form.text(field))
        except ValueError as error:
            form.reject(field, str(error))
            return None

    periods = range(len(built.line.periods))
    return {key: tuple(read(f"cell.{id_}.{p}") for p in periods) for key, id_ in built.worker_ids.items()}
