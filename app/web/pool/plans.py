"""Collecting a pool, searching it, and opening one of its plans."""

from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy.orm import Session

from app.insight.aims import aims_for, goal_for, goal_in_words
from app.insight.pool_filter import condition_in_words, times_of_day
from app.insight.rule_sentences import share_of_samples
from app.model import InputError
from app.model.limits import MOST_RUN_SECONDS
from app.solve.pool import DEFAULT_COUNT, DEFAULT_WITHIN, MOST_PLANS, POOL_METHODS, POOL_SECONDS, pooled_line
from app.solve.problem import plan_from_days
from app.store.building import build
from app.store.runs import add_plan
from app.store.tables.lines import LineRow
from app.store.viewer import Viewer
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.paging import page_of
from app.web.pool.stored import StoredPool, pool_or_404
from app.web.rendering import redirect, render
from app.web.run_access import start_run

router = APIRouter()
PLANS_A_PAGE = 6
ROWS_SHOWN = 20


def _aims(db: Session, line: LineRow) -> list[tuple[str, str]]:
    try:
        usual = build(db, line).line
    except InputError:
        return []  # starting says what is missing
    own = [("", f"The line's own: {goal_in_words(usual.goal)}")] if line.goal else []
    return own + [(aim.key, aim.label) for aim in aims_for(usual) if aim.available]


def _search(request: Request, pool: StoredPool) -> dict[str, Any]:
    search, line = Form(request.query_params), pool.line
    conditions = pool.conditions(search)
    found = pool.matching(list(conditions.values()))
    page = page_of(request, len(found), PLANS_A_PAGE)
    named = {condition.worker for condition in conditions.values()}
    shown = sorted(sorted(range(len(line.workers)), key=lambda number: number not in named)[:ROWS_SHOWN])
    return {
        "search": search,
        "conditions": {text: condition_in_words(line, each) for text, each in conditions.items()},
        "workers": [(number, line.label(worker)) for number, worker in enumerate(line.workers)],
        "stations": list(enumerate([*map(line.label, line.stations), "Free"])),
        "times": [(name, words) for name, (words, _) in times_of_day(line).items()],
        "page": page,
        "rows": [line.workers[number] for number in shown],
        "best": plan_from_days(line, pool.days[0]),
        "shown": [
            (number, plan_from_days(line, found[number]), int((found[number] != pool.days[0]).sum()))
            for number in page.of(list(found))
        ],
    }


def _page(
    request: Request, db: Session, viewer: Viewer, line: LineRow, form: Form, run_id: int | None
) -> Response:
    run = finished_run(db, viewer, line, "pool", run_id)
    pool = StoredPool(run) if run and "days" in run.output else None
    return render(
        request,
        "pool/plans.html",
        status=200 if form.ok else 422,
        line=line,
        form=form,
        shifts=shift_choices(db, line),
        aims=_aims(db, line),
        has_lifting=any(hazard.get("kind") == "jsi" for hazard in line.hazards.values()),
        run=run,
        goal=goal_in_words(run.line.goal) if run else "",
        pool=pool,
        share_of_samples=share_of_samples,
        **(_search(request, pool) if pool else {}),
    )


@router.get("/lines/{line_id}/pool")
def plans(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    form = Form({"count": DEFAULT_COUNT, "within": 100 * DEFAULT_WITHIN, "seconds": POOL_SECONDS, "seed": 0})
    return _page(request, db, viewer, line_or_404(db, line_id), form, run)


@router.post("/lines/{line_id}/pool")
def collect(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    row = line_or_404(db, line_id)
    count = form.integer("count", required=True, least=1, most=MOST_PLANS) or 0
    within = form.number("within", required=True, least=0, most=100) or 0
    seconds, seed = form.number("seconds", least=1, most=MOST_RUN_SECONDS), form.integer("seed")
    method = form.choice("method", POOL_METHODS, required=False) or "auto"
    if built := built_from(db, row, form):
        aims = {aim.key: aim for aim in aims_for(built.line) if aim.available}
        aim = form.choice("aim", aims, required=False)
        line = built.line.changed(goal=goal_for(built.line, aims[aim])) if aim else built.line
        try:
            line = pooled_line(line, count, within / 100, method)
        except InputError as error:
            form.add_faults(error)
        if form.ok:
            wanted = {"count": count, "within": within / 100}
            settings = {"seconds": seconds or POOL_SECONDS, "seed": seed or 0, "method": method}
            return start_run(request, db, viewer, "pool", built, line, wanted, **settings)
    return _page(request, db, viewer, row, form, None)


@router.post("/lines/{line_id}/pool/open")
def open_plan(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    pool = pool_or_404(db, viewer, line_or_404(db, line_id), form.integer("run") or 0)
    number = form.integer("number")
    days = None if number is None else pool.matching(list(pool.conditions(form).values())).get(number)
    if number is None or days is None:
        raise HTTPException(404, "The pool has no such plan.")
    run, best = pool.run, pool.run.plan_rows[0].id
    if (days == pool.days[0]).all():
        return redirect(request, f"/plans/{best}")
    plan, label = plan_from_days(pool.line, days), f"Alternative {number + 1} of the pool"
    row = add_plan(db, viewer, best, plan, run.worker_ids, label=label, by_hand=False)
    return redirect(request, f"/plans/{row.id}")
