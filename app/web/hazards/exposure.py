"""What a plan exposes each person to, and what to redesign."""

from collections.abc import Sequence
from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy import select

from app.insight.crew import DEFAULT_SECONDS, CrewAdvice
from app.insight.exposure import Exposure, PersonalDose, exposures, same_people_without_rotation
from app.insight.lifting_scenarios import DRAWS, Sampled, sampled
from app.insight.redesign import beyond_rotation
from app.measures.hazard_scale import share_in_words
from app.measures.hazards.lifting import Lifting
from app.model import InputError, Plan
from app.store.aliases import as_text
from app.store.tables.runs import RunRow
from app.web.access import Db, Planner, Viewer
from app.web.charts.doses import build_up_chart, dose_bar, longest_bar
from app.web.paging import page_of
from app.web.rendering import redirect, render
from app.web.run_access import PlanView, load_plan, load_run, start_run

router = APIRouter()
LIMIT_RULES = ("limit", "redesign_first", "hazard_setup", "restriction", "redacted")


def _advice(db: Db, viewer: Viewer, view: PlanView) -> CrewAdvice | None:
    """The latest that was asked for on this plan, or else that of the run which made it."""
    asked = select(RunRow.id).where(
        RunRow.line_id == view.line_id,
        RunRow.kind == "redesign",
        RunRow.state == "done",
        RunRow.parameters == as_text({"plan": view.id}),
    )
    run_id = db.scalar(asked.order_by(RunRow.id.desc()).limit(1))
    if run_id is None and view.kind != "crew":
        return None
    return CrewAdvice.model_validate(load_run(db, viewer, run_id or view.run_id, medical=False).output)


def _sampled(exposure: Exposure, rows: Plan, people: Sequence[PersonalDose]) -> dict[str, Sampled]:
    if not isinstance(exposure.hazard, Lifting):
        return {}
    return {each.worker: each for each in sampled(exposure.hazard, rows, {p.worker.key for p in people})}


def assessment(db: Db, viewer: Viewer, view: PlanView) -> dict[str, Any]:
    """What this page and the report share. Every figure comes from `view.line`, which is safe to show."""
    line, result = view.line, view.result
    rows = result.plan or result.draft
    unrotated = same_people_without_rotation(line, rows) if rows and line.hazards else None
    return {
        "view": view,
        "rows": rows,
        "anyone_works": any(map(any, (rows or {}).values())),
        "exposures": exposures(line, rows, unrotated) if rows else [],
        "broken": [finding for finding in result.violations if finding.rule in LIMIT_RULES],
        "warnings": [finding for finding in result.warnings if finding.rule in LIMIT_RULES],
        "beyond": beyond_rotation(view.true_line),  # it says only that nobody at all can stand a station
        "advice": _advice(db, viewer, view),
        "sampled_for": lambda exposure, people: _sampled(exposure, rows or {}, people),
        "draws": DRAWS,
        "share_in_words": share_in_words,
        "dose_bar": dose_bar,
        "longest_bar": longest_bar,
    }


@router.get("/plans/{plan_id}/exposure")
def exposure(
    request: Request, db: Db, viewer: Planner, plan_id: int, hazard: str = "", person: str = ""
) -> Response:
    view = load_plan(db, viewer, plan_id)
    context = assessment(db, viewer, view)
    found: list[Exposure] = context["exposures"]
    nearest = max(found, key=lambda each: each.people[0].share or 0 if each.people else -1, default=None)
    chosen = next((each for each in found if each.hazard.name == hazard), nearest)
    page = page_of(request, len(chosen.people) if chosen else 0)
    people = page.of(chosen.people) if chosen else []
    followed = next(
        (p for p in people if str(view.worker_ids[p.worker.key]) == person), next(iter(people), None)
    )
    return render(
        request,
        "hazards/exposure.html",
        chosen=chosen,
        page=page,
        people=people,
        followed=followed,
        build_up=build_up_chart(followed, people) if followed else None,
        **context,
    )


@router.post("/plans/{plan_id}/redesign")
def find_redesign(request: Request, db: Db, viewer: Planner, plan_id: int) -> Response:
    view = load_plan(db, viewer, plan_id, medical=False)
    try:
        return start_run(
            request, db, viewer, "redesign", view.built, parameters={"plan": view.id}, seconds=DEFAULT_SECONDS
        )
    except InputError:
        message = "Someone in this plan has since been erased. Plan again, and ask from the new plan."
        return redirect(request, f"/plans/{view.id}/exposure", message, "warn")


@router.get("/runs/{run_id}/redesign")
def redesign_found(request: Request, db: Db, viewer: Planner, run_id: int) -> Response:
    plan_id = load_run(db, viewer, run_id, "redesign", medical=False).parameters["plan"]
    return redirect(request, f"/plans/{plan_id}/exposure#redesign")
