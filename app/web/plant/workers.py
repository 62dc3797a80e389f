"""The plant's workers: the list, and each one's record."""

from collections import defaultdict

from fastapi import APIRouter, Request, Response
from sqlalchemy import select

from app.store.cover import barred_from_lines
from app.store.plant import plant_today
from app.store.skills import skills_of
from app.store.tables.lines import LineRow
from app.store.tables.workers import MemberRow, SkillRow, WorkerRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import worker_or_404
from app.web.plant.editing import edit_form, form_page
from app.web.plant.listing import listing, natural
from app.web.plant.worker_form import EVERY_SHIFT, WorkerForm
from app.web.rendering import redirect, render

router = APIRouter(prefix="/workers")


@router.get("")
def workers(request: Request, db: Db, viewer: Planner) -> Response:
    lines: dict[int, list[str]] = defaultdict(list)
    serving = select(MemberRow.worker_id, LineRow.name).join(LineRow).where(~LineRow.archived)
    for worker_id, name in db.execute(serving.order_by(LineRow.name)):
        lines[worker_id].append(name)
    # Bare columns, because thousands of whole records take several times as long to load.
    everyone = select(WorkerRow.id, WorkerRow.name, WorkerRow.badge, WorkerRow.archived).where(
        ~WorkerRow.erased
    )
    found = listing(
        request,
        db.execute(everyone.order_by(WorkerRow.badge, WorkerRow.id)).all(),
        text=lambda worker: " ".join([worker.name, worker.badge or "", *lines[worker.id]]),
        archived=lambda worker: worker.archived,
        sorts={
            "name": lambda worker: natural(worker.name),
            "badge": lambda worker: natural(worker.badge),
            "lines": lambda worker: (lines[worker.id], natural(worker.name)),
        },
    )
    ids = [row.id for row in found.rows]
    shown = {row.id: row for row in db.scalars(select(WorkerRow).where(WorkerRow.id.in_(ids)))}
    return render(
        request, "plant/workers.html", found=found, workers=[shown[id_] for id_ in ids], lines=lines
    )


def _new_page(request: Request, db: Db, editor: WorkerForm, form: Form, like: int | None) -> Response:
    return form_page(request, "worker_new", form, editor=editor, like=like and worker_or_404(db, like))


@router.get("/new")
def new_worker(
    request: Request, db: Db, viewer: Planner, line: int | None = None, like: int | None = None
) -> Response:
    """`like` is a worker to copy: their lines and shifts, never their limitations."""
    fields: dict[str, object] = {f"line.{line}": EVERY_SHIFT}
    if like:
        copied = WorkerForm(db, worker_or_404(db, like)).fields()
        fields = {name: value for name, value in copied.items() if name.startswith("line.")}
    return _new_page(request, db, WorkerForm(db, WorkerRow(name="")), Form(fields), like)


@router.post("/new")
def add(request: Request, db: Db, viewer: Planner, form: Posted, like: int | None = None) -> Response:
    worker = WorkerRow(name="")
    editor = WorkerForm(db, worker)
    warning = editor.save(form)
    if not form.ok:
        return _new_page(request, db, editor, form, like)
    if like and form.flag("same_skills"):
        db.add_all(
            SkillRow(worker_id=worker.id, key=skill.key, name=skill.name, expires=skill.expires)
            for skill in skills_of(db, worker_or_404(db, like).id)
        )
    message = f"Added {worker.label}.{warning}"
    return redirect(request, f"/workers/{worker.id}", message, "warn" if warning else "ok")


def _record_page(request: Request, db: Db, editor: WorkerForm, form: Form) -> Response:
    worker, today = editor.worker, plant_today(db)
    return form_page(
        request,
        "worker",
        form,
        worker=worker,
        editor=editor,
        today=today,
        skills=skills_of(db, worker.id),
        barred=barred_from_lines(db, worker.id, today),
    )


@router.get("/{worker_id}")
def record(request: Request, db: Db, viewer: Planner, worker_id: int) -> Response:
    editor = WorkerForm(db, worker_or_404(db, worker_id))
    return _record_page(request, db, editor, edit_form(editor.fields()))


@router.post("/{worker_id}")
def save(request: Request, db: Db, viewer: Planner, worker_id: int, form: Posted) -> Response:
    editor = WorkerForm(db, worker_or_404(db, worker_id))
    warning = editor.save(form)
    if not form.ok:
        return _record_page(request, db, editor, form)
    return redirect(request, f"/workers/{worker_id}", f"Saved.{warning}", "warn" if warning else "ok")


@router.post("/{worker_id}/archive")
def archive(request: Request, db: Db, viewer: Planner, worker_id: int) -> Response:
    worker = worker_or_404(db, worker_id)
    worker.archived = True
    message = f"Archived {worker.label}. New plans leave them out; old sheets and records stay whole."
    return redirect(request, "/workers", message)


@router.post("/{worker_id}/restore")
def restore(request: Request, db: Db, viewer: Planner, worker_id: int) -> Response:
    worker = worker_or_404(db, worker_id)
    worker.archived = False
    return redirect(request, f"/workers/{worker.id}", f"Restored {worker.label}.")
