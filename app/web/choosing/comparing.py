"""Plans side by side: scores, changed cells, and who gains and who loses."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query, Request, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.insight.comparison import Comparison, compare
from app.insight.hand_edits import Adviser
from app.measures.redaction import as_seen_without_medical_access
from app.model import Assessment, Line, Plan
from app.store.staleness import carried_over
from app.store.tables.lines import ShiftRow
from app.store.tables.runs import PlanRow, RunRow
from app.web.access import Db, Planner
from app.web.choosing.editing import rows_of
from app.web.choosing.scores import Scores
from app.web.lookup import line_or_404
from app.web.rendering import render
from app.web.run_access import PlanView, load_plan

router = APIRouter()
MOST_COMPARED, MOST_OFFERED = 5, 40
PERSONAL_SCORES = ("fatigue", "risk", "misfit", "peak", "preference", "walking", "repeats")


@dataclass(frozen=True)
class Column:
    view: PlanView
    plan: Plan
    assessment: Assessment
    comparison: Comparison  # with the first column


def _offered(db: Session, line_id: int, chosen: list[int]) -> dict[PlanRow, str]:
    """The latest plans, and typed rotations however old. A trade-off's many points are chosen on its page."""
    usable = (
        select(PlanRow, RunRow.label, ShiftRow.name)
        .join(RunRow, RunRow.id == PlanRow.run_id)
        .outerjoin(ShiftRow, ShiftRow.id == RunRow.shift_id)
        .where(RunRow.line_id == line_id, PlanRow.status.in_(("optimal", "feasible", "invalid")))
        .order_by(PlanRow.id.desc())
    )
    queries = (
        usable.where(PlanRow.id.in_(chosen)),
        usable.where(RunRow.kind == "entered").limit(MOST_COMPARED),
        usable.where(RunRow.kind != "front").limit(MOST_OFFERED),
    )
    return {
        row: "; ".join(part for part in (run_label, shift) if part and part != row.label)
        for query in queries
        for row, run_label, shift in db.execute(query)
    }


def _ground(view: PlanView, rings_of: PlanView) -> Line:
    """Pins and rings were one run's choices, so the other plans are not held to them."""
    line, own = view.true_line, rings_of.true_line.rules
    return line.changed(pins=(), rules=line.rules.changed(rotation=own.rotation, ring_size=own.ring_size))


def _columns(views: list[PlanView], judge: PlanView, true_totals: bool, personal: set[str]) -> list[Column]:
    judged = []
    for view in views:
        line, plan = _ground(judge, view), carried_over(view.built, rows_of(view), judge.built)
        if view.redacted and true_totals:
            judged.append((plan, as_seen_without_medical_access(line, plan)))
        else:
            judged.append((plan, Adviser(line, plan, medical=not view.redacted).assessment))
    return [
        Column(view, *own, compare(judge.true_line, judged[0], own, personal))
        for view, own in zip(views, judged, strict=True)
    ]


@router.get("/lines/{line_id}/compare")
def comparison(
    request: Request,
    db: Db,
    viewer: Planner,
    line_id: int,
    plan: Annotated[list[int] | None, Query()] = None,
    base: int | None = None,
) -> Response:
    line, chosen = line_or_404(db, line_id), list(dict.fromkeys(plan or ()))
    views = [load_plan(db, viewer, plan_id) for plan_id in chosen[:MOST_COMPARED]]
    if any(view.line_id != line.id for view in views):
        raise HTTPException(404, f"{line.name} has no such plan.")
    views.sort(key=lambda view: (view.id != base, not (view.by_hand and view.kind == "entered"), view.id))
    shown: dict[str, Any] = {}
    if len(chosen) > MOST_COMPARED:
        shown["problem"] = f"Choose at most {MOST_COMPARED} plans."
    elif len({view.true_line.periods for view in views}) > 1:
        shown["problem"] = "These plans have different periods. Only plans of one shift pattern compare."
    elif views:
        judge = max(views, key=lambda view: view.run_id)
        data = [_ground(view, judge).model_dump(exclude={"goal"}) for view in views]
        alike = all(own == data[0] for own in data)
        # Between plans that someone made to differ in one cell, true totals would give a limitation away.
        true_totals = viewer.medical or (alike and not any(view.by_hand for view in views))
        scores = Scores(judge.line)
        personal = [name for name in scores.among(PERSONAL_SCORES) if name in judge.result.scores]
        columns = _columns(views, judge, true_totals, set(personal))
        shown = {"columns": columns, "judge": judge, "alike": alike, "true_totals": true_totals}
        shown |= {"scores": scores, "personal": personal}
    offered = _offered(db, line.id, [view.id for view in views])
    return render(request, "choosing/compare.html", line=line, offered=offered, chosen=chosen, **shown)
