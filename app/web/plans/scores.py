"""Ergonomic scores for each worker and body region, beside the same people without rotation."""

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.insight import body_load
from app.insight.aims import STRAINS, informative_scores
from app.insight.body_load import Loads, Spread
from app.measures import registry
from app.model import Line, Plan
from app.store.catalogue import Catalogue
from app.web.access import Db, Planner
from app.web.paging import page_of
from app.web.plans.comparison import unrotated_for
from app.web.rendering import redirect, render
from app.web.run_access import load_plan

router = APIRouter()


def _loads(db: Session, line: Line, plans: list[Plan], score: str) -> list[Loads]:
    crew = body_load.crew_of(line, plans[0])
    if score == "risk":
        return [body_load.risk_by_type(line, plan, crew) for plan in plans]
    regions = {key: entry.region for key, entry in Catalogue(db).entries["movement"].items()}
    return [body_load.fatigue_by_region(line, plan, crew, regions) for plan in plans]


def _in_order(line: Line, sort: str, now: dict[str, float], before: dict[str, float]) -> list[str]:
    """The worst off come first, unless the address asks otherwise."""
    by, downward = sort.removeprefix("-"), sort.startswith("-")
    if by == "name":
        return sorted(now, key=lambda key: line.label(line.worker(key)).casefold(), reverse=downward)
    figures = before if by == "before" and before else now
    return sorted(now, key=lambda key: figures[key], reverse=downward)


@router.get("/plans/{plan_id}/scores")
def scores(
    request: Request, viewer: Planner, db: Db, plan_id: int, score: str = "", sort: str = "-total"
) -> Response:
    view = load_plan(db, viewer, plan_id)
    line, plan = view.line, view.plan
    if plan is None:
        return redirect(request, f"/plans/{plan_id}")
    known = informative_scores(line)
    offered = {name: registry.score_labels()[name] for name in STRAINS if name in known}
    if not (offered and body_load.crew_of(line, plan)):
        return render(request, "plans/no_scores.html", view=view)
    score = score if score in offered else next(iter(offered))
    unrotated = unrotated_for(view)
    loads, *others = _loads(db, line, [plan, *([unrotated.plan] if unrotated else [])], score)
    loads_before = others[0] if others else {}
    now, before = body_load.totals(loads), body_load.totals(loads_before)
    keys = _in_order(line, sort, now, before)
    page = page_of(request, len(keys), 100)
    unknown = {s.key for s in line.stations if s.crew and not (s.assessed if score == "fatigue" else s.risk)}
    return render(
        request,
        "plans/scores.html",
        view=view,
        offered=offered,
        score=score,
        sort=sort,
        page=page,
        keys=page.of(keys),
        loads=loads,
        now=now,
        before=before,
        spread=Spread.of(now.values()),
        spread_before=Spread.of(before.values()) if before else None,
        regions=body_load.spread_by_region(loads),
        regions_before=body_load.spread_by_region(loads_before),
        line_total_before=unrotated.scores.get(score) if unrotated else None,
        idle_before={key for key in before if unrotated and not any(unrotated.plan[key])},
        unassessed=[line.label(station) for station in line.stations if station.key in unknown],
        incomplete={key for key in keys if unknown.intersection(plan[key])},
    )
