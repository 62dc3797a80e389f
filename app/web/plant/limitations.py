"""A worker's medical limitations. Every page needs medical access, and goes in the audit log."""

import datetime as dt
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import select

from app.model.base import fold
from app.model.worker import MEDICAL_KEYS
from app.store import audit
from app.store.cover import lines_with_stations
from app.store.limitations import CAPACITY_KEYS, blank_record, limitations_of, values_of
from app.store.plant import plant_today
from app.store.restrictions import restrictions_on
from app.store.tables.events import FileChangeRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import BarRow
from app.web.access import Db, Medical
from app.web.forms import Form, Posted, fingerprint
from app.web.lookup import worker_or_404
from app.web.plant import limitation_form
from app.web.plant.checklist import days_flagged
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.plant.limitation_form import LimitationForm, effects
from app.web.rendering import redirect, render

router = APIRouter(prefix="/workers/{worker_id}/limitations")
WHERE = "limitations"


def _record(db: Db, worker_id: int, limitation_id: int | None) -> LimitationRow:
    """A new one, where there is no id."""
    worker = worker_or_404(db, worker_id)
    if limitation_id is None:
        return blank_record(worker.id)
    record = db.get(LimitationRow, limitation_id)
    if record is None or record.worker_id != worker.id or record.origin == "capacity":
        raise HTTPException(404, "There is no such limitation. Someone may have deleted it.")
    return record


def _state(record: LimitationRow) -> str:
    return fingerprint([record.starts, record.ends, record.steps, values_of(record)])


@router.get("")
def limitations(request: Request, db: Db, viewer: Medical, worker_id: int) -> Response:
    worker, today = worker_or_404(db, worker_id), plant_today(db)
    records = limitations_of(db, worker.id)
    changes = db.scalars(select(FileChangeRow).where(FileChangeRow.worker_id == worker.id))
    lines = lines_with_stations(db, worker.id)
    stations = db.execute(select(StationRow.id, StationRow.name))
    audit.record(db, viewer, "medical.read", worker_id=worker.id, detail=WHERE)
    return render(
        request,
        "plant/limitations.html",
        worker=worker,
        today=today,
        records=[record for record in reversed(records) if record.origin != "capacity"],
        has_capacities=any(record.origin == "capacity" and values_of(record) for record in records),
        bars=db.scalars(select(BarRow).where(BarRow.worker_id == worker.id)).all(),
        changes=[change for change in changes if change.values.keys() & {*MEDICAL_KEYS, "barred"}],
        effects=effects(lines, restrictions_on(db, [worker.id], today)[worker.id]),
        station_names=dict(stations.all()),
        levels=limitation_form.LEVELS,
        flagged=days_flagged(db, [line.id for line, _ in lines]),
        state=_state,
        as_date=dt.date.fromisoformat,
    )


def _preview(editor: LimitationForm, form: Form) -> dict[str, Any]:
    values = editor.read(Form(form.values))  # on a copy, so that a half-filled form shows no errors yet
    return {"effects": effects(editor.lines, values), "unmatched": editor.unmatched(values)}


def _form_page(request: Request, db: Db, viewer: Medical, editor: LimitationForm, form: Form) -> Response:
    worker = worker_or_404(db, editor.record.worker_id)
    if editor.record.id:
        audit.record(db, viewer, "medical.read", worker_id=worker.id, detail=WHERE)
        db.commit()  # a refused form shows the record too, and would otherwise undo this entry
    return form_page(
        request,
        "limitation",
        form,
        worker=worker,
        editor=editor,
        levels=limitation_form.LEVELS,
        step_rows=limitation_form.STEP_ROWS,
        fold=fold,
        **_preview(editor, form),
    )


def _save(request: Request, db: Db, viewer: Medical, record: LimitationRow, form: Form) -> Response:
    editor = LimitationForm(db, record)
    if record.id:
        merge_if_stale(form, editor.fields(), lists=limitation_form.LISTS, words=editor.words())
    values = editor.read(form)
    restricts = any(values[key] not in (None, [], {}) for key in limitation_form.RESTRICTING)
    if form.ok and not restricts and not values_of(record).keys() & CAPACITY_KEYS:
        form.reject(None, "This limits nothing yet. Choose a movement, an ability, a station or a time.")
    if not form.ok:
        return _form_page(request, db, viewer, editor, form)
    # Once someone has checked it here, no upload may replace it.
    for column, value in (values | {"origin": "form", "line_id": None}).items():
        setattr(record, column, value)
    db.add(record)
    audit.record(db, viewer, "medical.change", worker_id=record.worker_id, detail=WHERE)
    return redirect(request, f"/workers/{record.worker_id}/limitations", "Saved.")


@router.get("/new")
def new(request: Request, db: Db, viewer: Medical, worker_id: int) -> Response:
    editor = LimitationForm(db, _record(db, worker_id, None))
    return _form_page(request, db, viewer, editor, Form({"starts": plant_today(db)}))


@router.post("/new")
def add(request: Request, db: Db, viewer: Medical, worker_id: int, form: Posted) -> Response:
    return _save(request, db, viewer, _record(db, worker_id, None), form)


@router.post("/preview")
def preview(request: Request, db: Db, viewer: Medical, worker_id: int, form: Posted) -> Response:
    """It tells only what follows from the form. It is a POST to keep medical facts out of addresses."""
    editor = LimitationForm(db, _record(db, worker_id, None))
    return render(request, "plant/limitation_preview.html", **_preview(editor, form))


@router.post("/uploaded/remove")
def remove_uploaded(request: Request, db: Db, viewer: Medical, worker_id: int, form: Posted) -> Response:
    """Lift a bar or a dated change that a file brought."""
    worker = worker_or_404(db, worker_id)
    for row in (db.get(BarRow, form.integer("bar") or 0), db.get(FileChangeRow, form.integer("change") or 0)):
        if row and row.worker_id == worker.id:
            db.delete(row)
            audit.record(db, viewer, "medical.change", worker_id=worker.id, detail=WHERE)
    return redirect(request, f"/workers/{worker.id}/limitations", "Removed.")


@router.get("/{limitation_id}")
def edit(request: Request, db: Db, viewer: Medical, worker_id: int, limitation_id: int) -> Response:
    editor = LimitationForm(db, _record(db, worker_id, limitation_id))
    return _form_page(request, db, viewer, editor, edit_form(editor.fields()))


@router.post("/{limitation_id}")
def save(
    request: Request, db: Db, viewer: Medical, worker_id: int, limitation_id: int, form: Posted
) -> Response:
    return _save(request, db, viewer, _record(db, worker_id, limitation_id), form)


@router.post("/{limitation_id}/delete")
def delete(
    request: Request, db: Db, viewer: Medical, worker_id: int, limitation_id: int, form: Posted
) -> Response:
    record, here = _record(db, worker_id, limitation_id), f"/workers/{worker_id}/limitations"
    if form.value("seen") != _state(record):
        return redirect(
            request, here, "Someone else has just changed this record, so it was not deleted.", "error"
        )
    db.delete(record)
    audit.record(db, viewer, "medical.change", worker_id=worker_id, detail=WHERE)
    return redirect(request, here, "Deleted.")
