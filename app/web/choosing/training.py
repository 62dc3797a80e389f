"""Training advice: the stations that depend on few people, and the trainings that would help most."""

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.insight.cover import cover_of
from app.insight.training import DEFAULT_SECONDS, Advice
from app.model.limits import MOST_RUN_SECONDS
from app.store.tables.lines import LineRow
from app.store.viewer import Viewer
from app.web.access import Db, Planner
from app.web.choosing.aim import aimed, offer_aims
from app.web.choosing.scores import Scores
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.rendering import render
from app.web.run_access import start_run

router = APIRouter()


def _page(
    request: Request, db: Session, viewer: Viewer, line: LineRow, form: Form | None, run_id: int | None = None
) -> Response:
    run, shifts = finished_run(db, viewer, line, "training", run_id), shift_choices(db, line)
    shift = run.shift_id if run and run.shift_id in dict(shifts) else None
    probe = Form({"shift": shift})
    built = built_from(db, line, probe)
    shown = form or Form({"seconds": DEFAULT_SECONDS, "shift": shift})
    return render(
        request,
        "choosing/training.html",
        status=422 if form else 200,
        line=line,
        run=run,
        advice=run and Advice.model_validate(run.output),
        scores=run and Scores(run.line),
        built=built,
        cover=built and cover_of(built.line),
        not_ready=probe.general_errors,
        shifts=shifts,
        aims=built and offer_aims(shown, line, built.line),
        form=shown,
    )


@router.get("/lines/{line_id}/training")
def training(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    return _page(request, db, viewer, line_or_404(db, line_id), None, run)


@router.post("/lines/{line_id}/training")
def start_training(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    built = built_from(db, line, form)
    seconds = form.number("seconds", least=1, most=MOST_RUN_SECONDS) or DEFAULT_SECONDS
    asked = aimed(form, line, built.line) if built else None
    if built is None or not form.ok:
        return _page(request, db, viewer, line, form)
    return start_run(request, db, viewer, "training", built, asked, seconds=seconds)
