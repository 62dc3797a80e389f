"""Putting rules of thumb to use: screening a plan with them, and adopting them as the line's own."""

from collections import defaultdict
from collections.abc import Collection
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import select

from app.insight.rules_of_thumb import as_hour_rules, screen
from app.store.references import translated
from app.store.tables.base import LARGEST_ID
from app.store.tables.lines import LineRow
from app.store.tables.runs import PlanRow, RunRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404
from app.web.pool.stored import StoredPool, pool_or_404
from app.web.rendering import redirect, render
from app.web.run_access import load_plan

router = APIRouter()
PLANS_OFFERED = 100
MOST_HOUR_RULES = 500


def _numbers(own: dict[str, int], pools: dict[str, int], index: dict[str, int]) -> dict[str, int]:
    """Key in a plan's line → number in the pool's. They are matched by id, since names may have changed."""
    by_id = {pools[key]: number for key, number in index.items()}
    return {key: by_id[row_id] for key, row_id in own.items() if row_id in by_id}


@router.get("/lines/{line_id}/pool/screen")
def screen_plan(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    line, form = line_or_404(db, line_id), Form(request.query_params)
    pool, view, findings = pool_or_404(db, viewer, line, run), None, []
    if plan_id := form.integer("plan", least=1, most=LARGEST_ID):
        view = load_plan(db, viewer, plan_id, medical=False)
        plan = view.plan or view.true_result.draft
        if view.line_id != line_id or plan is None:
            raise HTTPException(404, f"{line.name} has no such plan.")
        workers = _numbers(view.worker_ids, pool.run.worker_ids, pool.line.worker_index)
        stations = _numbers(view.station_ids, pool.run.station_ids, pool.line.station_index)
        findings = screen(pool.line, pool.guide, view.line, plan, (workers, stations))
    recent = (
        select(PlanRow)
        .join(RunRow, RunRow.id == PlanRow.run_id)
        .where(RunRow.line_id == line_id, PlanRow.status.in_(("optimal", "feasible", "invalid")))
        .order_by((PlanRow.id == (plan_id or 0)).desc(), PlanRow.id.desc())
        .limit(PLANS_OFFERED)
    )
    offered = db.scalars(recent).all()
    return render(
        request,
        "pool/screen.html",
        line=line,
        pool=pool,
        form=form,
        offered=offered,
        screened=view,
        findings=findings,
    )


def _stored_rules(pool: StoredPool, keys: Collection[str] | None, with_least: bool) -> list[dict[str, Any]]:
    return [
        translated(rule.model_dump(mode="json", exclude_none=True), pool.run.worker_ids, pool.run.station_ids)
        for rule in as_hour_rules(pool.line, pool.guide, keys, with_least)
    ]


def _adopted(line: LineRow, pool: StoredPool) -> list[dict[str, Any]]:
    """The line's rules that this pool could have given it, for all of their workers."""

    def terms(rule: dict[str, Any]) -> tuple[object, ...]:
        return tuple(rule["stations"]), rule.get("min_minutes"), rule.get("max_minutes")

    holders = defaultdict(set)
    for rule in (*_stored_rules(pool, None, True), *_stored_rules(pool, None, False)):
        holders[terms(rule)].update(rule["workers"])
    return [
        rule
        for rule in line.hour_rules
        if rule.get("workers") and holders[terms(rule)] >= set(rule["workers"])
    ]


def _adoption_page(request: Request, line: LineRow, pool: StoredPool, form: Form) -> Response:
    workers = [(pool.run.worker_ids[w.key], pool.line.label(w)) for w in pool.line.workers if not w.away]
    context = {"line": line, "pool": pool, "form": form, "workers": workers, "adopted": _adopted(line, pool)}
    return render(request, "pool/adopt.html", status=200 if form.ok else 422, **context)


@router.get("/lines/{line_id}/pool/adopt")
def adoption(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    line = line_or_404(db, line_id)
    pool = pool_or_404(db, viewer, line, run)
    return _adoption_page(
        request, line, pool, Form({"workers": list(pool.run.worker_ids.values()), "bounds": "both"})
    )


@router.post("/lines/{line_id}/pool/adopt")
def adopt(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    pool = pool_or_404(db, viewer, line, form.integer("run") or 0)
    run, ticked = pool.run, set(form.many("workers"))
    keys = {
        key
        for key, row_id in run.worker_ids.items()
        if str(row_id) in ticked and not run.names.rows[row_id].erased
    }
    stored = _stored_rules(pool, keys, form.choice("bounds", ("both", "most")) == "both")
    new = [rule for rule in stored if rule not in line.hour_rules]
    if not keys:
        form.reject("workers", "Tick at least one worker.")
    elif len(line.hour_rules) + len(new) > MOST_HOUR_RULES:
        form.reject(
            "workers", f"That would give the line more than {MOST_HOUR_RULES} hour rules. Tick fewer workers."
        )
    if not form.ok:
        return _adoption_page(request, line, pool, form)
    line.hour_rules = [*line.hour_rules, *new]
    message = (
        f"Hour rules adopted: {len(new)}. Every new plan keeps them."
        if new
        else "There was nothing new to adopt."
    )
    return redirect(request, f"/lines/{line_id}/rules", message)


@router.post("/lines/{line_id}/pool/withdraw")
def withdraw(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    adopted = _adopted(line, pool_or_404(db, viewer, line, form.integer("run") or 0))
    line.hour_rules = [rule for rule in line.hour_rules if rule not in adopted]
    return redirect(request, f"/lines/{line_id}/rules", f"Hour rules taken back: {len(adopted)}.")
