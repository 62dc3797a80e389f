"""The one way for a page to start a run, or to load a stored run or plan."""

from collections.abc import Mapping
from typing import Any

from fastapi import HTTPException, Request, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session, undefer_group

from app.model import Line
from app.runs import submit
from app.runs.job import jobs
from app.store import audit
from app.store.aliases import Names
from app.store.building import BuiltLine
from app.store.run_views import PlanView, RunView
from app.store.tables.runs import PlanRow, RunRow
from app.store.viewer import Viewer
from app.web.rendering import redirect
from app.web.sessions import settings_of

__all__ = ["PlanView", "RunView", "load_plan", "load_run", "page_of_run", "queue_run", "start_run"]


def queue_run(request: Request, db: Session, run: RunRow) -> RunRow:
    try:
        return submit.enqueue(db, run, settings_of(request).most_queued_runs)
    except submit.QueueFullError as error:
        raise HTTPException(429, str(error), {"Retry-After": "60"}) from None


def start_run(
    request: Request,
    db: Session,
    viewer: Viewer,
    kind: str,
    built: BuiltLine,
    line: Line | None = None,
    parameters: Mapping[str, Any] | None = None,
    **options: Any,
) -> Response:
    """Queue a run and go to its progress page. The arguments are those of `submit.prepare`."""
    run = queue_run(request, db, submit.prepare(viewer, kind, built, line, parameters, **options))
    return redirect(request, f"/runs/{run.id}")


def permitted_run(db: Session, viewer: Viewer, run_id: int) -> RunRow:
    run = db.get(RunRow, run_id)
    if run is None:
        raise HTTPException(404, "There is no such run.")
    job = jobs().get(run.kind)
    if not (viewer.can_plan or (job and job.for_supervisors and run.line_id in viewer.line_ids)):
        raise HTTPException(403, "This page is for planners.")
    return run


def load_run(
    db: Session, viewer: Viewer, run_id: int, kind: str | None = None, *, medical: bool = True
) -> RunView:
    """`medical=False` is for a page that shows nothing medical to anyone, and so logs no reading of it."""
    run = permitted_run(db, viewer, run_id)
    if kind and run.kind != kind:
        raise HTTPException(404, "There is no such run.")
    view = RunView(db, run, medical=medical and viewer.medical)
    _log_reading(db, viewer, view, f"run {run_id}")
    return view


def load_plan(db: Session, viewer: Viewer, plan_id: int, *, medical: bool = True) -> PlanView:
    row = db.get(PlanRow, plan_id, options=[undefer_group("data")])
    if row is None:
        raise HTTPException(404, "There is no such plan.")
    run = permitted_run(db, viewer, row.run_id)
    view = PlanView(db, row, run, Names(db, run.id), medical=medical and viewer.medical)
    _log_reading(db, viewer, view, f"plan {plan_id}")
    return view


def page_of_run(db: Session, run: RunRow) -> str:
    """Where a finished run's outcome is shown."""
    plan_id = db.scalar(select(func.min(PlanRow.id)).where(PlanRow.run_id == run.id))
    page = jobs()[run.kind].page if run.kind in jobs() else "/plans/{plan_id}"
    return page.format(run_id=run.id, line_id=run.line_id, plan_id=plan_id)


def _log_reading(db: Session, viewer: Viewer, view: RunView | PlanView, place: str) -> None:
    if not view.redacted and view.holds_medical_data:
        audit.record(db, viewer, "medical.read", line_id=view.line_id, detail=place)
