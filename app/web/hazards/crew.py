"""The page that answers: how many people do I need?"""

import math
from typing import get_args

from fastapi import APIRouter, Request, Response

from app.insight.crew import DEFAULT_SECONDS, CrewAdvice, Then, for_fewest_people
from app.measures.hazard_scale import HazardScale, share_in_words
from app.measures.registry import hazards_of
from app.model.limits import MOST_RUN_SECONDS
from app.store.tables.lines import LineRow
from app.web.access import Db, Planner, Viewer
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.paging import page_of
from app.web.rendering import render
from app.web.run_access import start_run
from app.wording import listed

router = APIRouter()


def _limit(hazard: HazardScale) -> str:
    shared = hazard.shared_limit
    return f"The limit is {hazard.describe(shared)}" if math.isfinite(shared) else "Limits are personal"


def _page(
    request: Request, db: Db, viewer: Viewer, line: LineRow, form: Form | None, run_id: int | None
) -> Response:
    run = finished_run(db, viewer, line, "crew", run_id)
    if form is None:
        form = Form({"then": "peak", "seconds": DEFAULT_SECONDS})
        if run:
            then = "spread" if "spread" in run.line.goal_scores else "peak"
            seconds = run.run.options.get("seconds") or DEFAULT_SECONDS
            form = Form({"then": then, "seconds": seconds, "shift": run.shift_id, "date": run.line.date})
    fewest = run.plans[0] if run else None
    plan = (fewest and fewest.plan) or {}
    workers = fewest.line.workers if fewest and plan else ()
    working = [worker for worker in workers if any(plan[worker.key])]
    return render(
        request,
        "hazards/crew.html",
        status=200 if form.ok else 422,
        line=line,
        form=form,
        shifts=shift_choices(db, line),
        run=run,
        fewest=fewest,
        advice=CrewAdvice.model_validate(run.output) if run else None,
        working=working,
        spare=listed((run.line.label(w) for w in workers if not any(plan[w.key])), most=50) if run else "",
        limits={name: _limit(hazard) for name, hazard in hazards_of(run.line).items()} if run else {},
        page=page_of(request, len(working)),
        share_in_words=share_in_words,
    )


@router.get("/lines/{line_id}/crew")
def crew(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    return _page(request, db, viewer, line_or_404(db, line_id), None, run)


@router.post("/lines/{line_id}/crew")
def find_crew(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    then: Then = "spread" if form.choice("then", get_args(Then), required=False) == "spread" else "peak"
    seconds = form.number("seconds", least=1, most=MOST_RUN_SECONDS) or DEFAULT_SECONDS
    if built := built_from(db, line, form):
        return start_run(
            request, db, viewer, "crew", built, for_fewest_people(built.line, then), seconds=seconds
        )
    return _page(request, db, viewer, line, form, None)
