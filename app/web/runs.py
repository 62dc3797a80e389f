"""A run's progress page, its Stop button, and the input that it used."""

import json

from fastapi import APIRouter, Request, Response
from sqlalchemy import select

from app.files.line_file import line_to_data
from app.runs import states
from app.runs.job import jobs
from app.runs.queue import lane_of
from app.store.aliases import Names
from app.store.tables.base import now
from app.store.tables.lines import LineRow
from app.store.tables.runs import UNFINISHED, RunRow
from app.web.access import Db, Planner, Staff
from app.web.rendering import download, redirect, render
from app.web.run_access import load_run, page_of_run, permitted_run

router = APIRouter()


@router.get("/runs/{run_id}")
def progress(request: Request, db: Db, viewer: Staff, run_id: int) -> Response:
    run = permitted_run(db, viewer, run_id)
    polling = "hx-request" in request.headers
    if run.state == "done":
        return redirect(request, page_of_run(db, run))
    if polling and run.state not in UNFINISHED:
        return redirect(request, f"/runs/{run_id}")
    others = db.execute(select(RunRow.kind, RunRow.id).where(RunRow.state.in_(UNFINISHED))).all()
    job = jobs()[run.kind]
    since = run.started_at if run.started_at and run.state == "running" else run.created_at
    return render(
        request,
        "runs/status.html" if polling else "runs/progress.html",
        run=run,
        job=job,
        line=db.get_one(LineRow, run.line_id),
        message=Names(db, run.id).sentence(run.message),
        seconds=max(0, int((now() - since).total_seconds())),
        ahead=sum(id_ < run.id and lane_of(kind) == lane_of(run.kind) for kind, id_ in others),
        start_page=job.start_page.format(line_id=run.line_id, run_id=run.id),
    )


@router.post("/runs/{run_id}/stop")
def stop(request: Request, db: Db, viewer: Staff, run_id: int) -> Response:
    states.request_stop(permitted_run(db, viewer, run_id))
    return redirect(request, f"/runs/{run_id}")


@router.get("/runs/{run_id}/input")
def run_input(db: Db, viewer: Planner, run_id: int) -> Response:
    view = load_run(db, viewer, run_id)
    text = json.dumps(line_to_data(view.line), ensure_ascii=False, indent=1)
    marked = " redacted" if view.line.redacted else ""
    return download(text, f"{view.line.name} run {run_id}{marked}.json", "application/json")
