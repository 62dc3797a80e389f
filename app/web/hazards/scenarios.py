"""The table of lifting plans × scenarios of demands."""

from fastapi import APIRouter, Request, Response

from app.insight.lifting_scenarios import DEFAULT_SECONDS, DRAWS, lifting_hazards
from app.measures.hazards.lifting import Lifting
from app.measures.hazards.lifting_values import PERCENTILES
from app.store.run_views import MEDICAL_OUTPUT
from app.store.tables.lines import LineRow
from app.web.access import Db, Planner, Viewer
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.paging import page_of
from app.web.rendering import render
from app.web.run_access import start_run

router = APIRouter()


def _lifting_names(line: LineRow) -> list[str]:
    return [name for name, definition in line.hazards.items() if definition["kind"] == Lifting.kind]


def _page(
    request: Request, db: Db, viewer: Viewer, line: LineRow, form: Form, run_id: int | None
) -> Response:
    run = finished_run(db, viewer, line, "scenarios", run_id, medical=True)
    figures = run.output.get(MEDICAL_OUTPUT, []) if run else []  # an erasure removes them too
    return render(
        request,
        "hazards/scenarios.html",
        status=200 if form.ok else 422,
        line=line,
        form=form,
        shifts=shift_choices(db, line),
        names=[(name, name) for name in _lifting_names(line)],
        run=run,
        lifting=lifting_hazards(run.line)[run.parameters["hazard"]] if run else None,
        figures=figures,
        sampled=[{person["worker"]: person for person in row["sampled"]} for row in figures],
        page=page_of(request, len(run.line.workers) if run else 0),
        percentiles=PERCENTILES,
        draws=DRAWS,
    )


@router.get("/lines/{line_id}/scenarios")
def scenarios(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    return _page(request, db, viewer, line_or_404(db, line_id), Form(), run)


@router.post("/lines/{line_id}/scenarios")
def plan_scenarios(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    name = form.choice("hazard", _lifting_names(line))
    if built := built_from(db, line, form):
        aimed = built.line.changed(goal=({"peak": 1.0},))
        return start_run(
            request, db, viewer, "scenarios", built, aimed, {"hazard": name}, seconds=DEFAULT_SECONDS
        )
    return _page(request, db, viewer, line, form, None)
