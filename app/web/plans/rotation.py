"""A plan's first page, with its verdict and its grid, and the sheet to print."""

from collections.abc import Mapping

from fastapi import APIRouter, Request, Response

from app.insight.aims import goal_in_words, informative_scores
from app.insight.exposure import summaries
from app.insight.verdict import Verdict, verdict_on
from app.measures import registry
from app.store.plant import get_plant
from app.store.tables.lines import ShiftRow
from app.web.access import Db, Planner
from app.web.planning.methods import methods
from app.web.plans.comparison import unrotated_for
from app.web.rendering import redirect, render
from app.web.run_access import PlanView, load_plan

router = APIRouter(prefix="/plans/{plan_id}")
ONLY_WHERE_ASKED_FOR = {"misfit", "shortfall", "turnover", "peak_fatigue", "spread"}
UNCHECKED = "This plan could not be checked in full against today's data."
OUTDATED = Verdict(
    "error",
    "This plan no longer keeps all the rules, so it must not be used.",
    "The line's data has changed since it was made.",
)


def _verdict(view: PlanView, before: Mapping[str, float], stopped: bool) -> Verdict:
    stale, result = view.stale, view.result
    if stale.violations:
        return OUTDATED
    if stale.unchecked:
        return Verdict("warn", UNCHECKED, f"{stale.unchecked} Plan again before you rely on it.")
    if not any(finding.waived for finding in result.warnings):
        result = result.changed(warnings=stale.waived)
    return verdict_on(result, before, stopped=stopped)


@router.get("")
def rotation(request: Request, viewer: Planner, db: Db, plan_id: int, by: str = "") -> Response:
    view = load_plan(db, viewer, plan_id)
    unrotated = unrotated_for(view)
    before, stale = unrotated.scores if unrotated else {}, view.stale
    stopped = view.run.stop_requested and view.result.method != "by hand"
    shown = (informative_scores(view.line) - ONLY_WHERE_ASKED_FOR) | view.line.goal_scores
    rows = view.result.plan or view.result.draft
    return render(
        request,
        "plans/rotation.html",
        view=view,
        verdict=_verdict(view, before, stopped),
        stale=stale,
        scores={name: value for name, value in view.result.scores.items() if name in shown},
        before=before,
        doses=summaries(view.line, rows) if rows else [],
        by_station=by == "station",
        goal=goal_in_words(view.line.goal),
        labels=registry.score_labels(),
        method=methods().get(view.result.method),
    )


@router.get("/sheet")
def sheet(request: Request, viewer: Planner, db: Db, plan_id: int, by: str = "") -> Response:
    view = load_plan(db, viewer, plan_id, medical=False)
    stale = view.stale
    if view.plan is None or stale.violations:
        return redirect(
            request, f"/plans/{plan_id}", "Only a plan that keeps the rules can be printed.", "warn"
        )
    return render(
        request,
        "plans/sheet.html",
        view=view,
        stale=stale,
        shift=db.get(ShiftRow, view.shift_id) if view.shift_id else None,
        paper_size=get_plant(db).paper,
        by=by if by in ("station", "both") else "worker",
        waived=bool(stale.waived) or any(finding.waived for finding in view.true_result.warnings),
    )
