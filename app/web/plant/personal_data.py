"""Handing over, and erasing, all that is stored about a worker."""

import json

from fastapi import APIRouter, Request, Response

from app.model.base import fold
from app.store import audit
from app.store.personal_data import erase_personal_data, export_personal_data
from app.web.access import Administrator, Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import worker_or_404
from app.web.plant.editing import form_page
from app.web.plant.listing import plain
from app.web.rendering import download, redirect

router = APIRouter(prefix="/workers/{worker_id}")


@router.get("/data")
def personal_data(request: Request, db: Db, viewer: Planner, worker_id: int) -> Response:
    return form_page(request, "worker_data", Form(), worker=worker_or_404(db, worker_id))


@router.get("/export")
def export(db: Db, viewer: Planner, worker_id: int) -> Response:
    worker = worker_or_404(db, worker_id)
    data = export_personal_data(db, worker, medical_access=viewer.medical)
    audit.record(db, viewer, "worker.export", worker_id=worker.id)
    if viewer.medical:
        audit.record(db, viewer, "medical.read", worker_id=worker.id, detail="personal data export")
    text = json.dumps(data, ensure_ascii=False, indent=2, default=str)
    return download(text, f"{worker.label}.json", "application/json")


@router.post("/erase")
def erase(request: Request, db: Db, viewer: Administrator, worker_id: int, form: Posted) -> Response:
    worker = worker_or_404(db, worker_id)
    proof = worker.badge or worker.name  # of two namesakes, the wrong one must not go
    if fold(plain(form.value("confirm"))) != fold(plain(proof)):
        form.reject("confirm", f"Type “{proof}” to confirm.")
        return form_page(request, "worker_data", form, worker=worker)
    erase_personal_data(db, worker)
    audit.record(db, viewer, "worker.erase", worker_id=worker.id)
    return redirect(request, "/workers", f"Erased. Old plans and records now show “{worker.name}”.")
