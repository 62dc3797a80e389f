"""Wishes first or skills first, with and without rotation: four plans from one button."""

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.insight.aims import informative_scores
from app.insight.matching_scenarios import SCENARIOS
from app.insight.wishes import analyse_wishes
from app.store.tables.lines import LineRow
from app.store.viewer import Viewer
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.paging import page_of
from app.web.rendering import render
from app.web.run_access import start_run

router = APIRouter()


def _page(
    request: Request, db: Session, viewer: Viewer, line: LineRow, form: Form, run_id: int | None
) -> Response:
    run = finished_run(db, viewer, line, "matchings", run_id)
    columns = [
        {
            "name": name,
            "title": scenario.title,
            "view": view,
            "plan": (plan := view.plan or view.true_result.draft or {}),
            "analysis": analyse_wishes(view.true_line, plan),
            "rotation": scenario.rotation,
        }
        for (name, scenario), view in zip(SCENARIOS.items(), run.plans if run else (), strict=False)
    ]
    return render(
        request,
        "wishes/matchings.html",
        status=200 if form.ok else 422,
        line=line,
        form=form,
        shifts=shift_choices(db, line),
        run=run,
        columns=columns,
        known=informative_scores(run.line) if run else set(),
        page=page_of(request, len(run.line.workers) if run else 0),
    )


@router.get("/lines/{line_id}/matchings")
def matchings(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    return _page(request, db, viewer, line_or_404(db, line_id), Form(), run)


@router.post("/lines/{line_id}/matchings")
def start(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    if built := built_from(db, line, form):
        return start_run(request, db, viewer, "matchings", built)
    return _page(request, db, viewer, line, form, None)
