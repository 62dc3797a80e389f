"""Editing a plan by hand. The changes live in the address until they are saved as a new plan."""

from dataclasses import dataclass

from fastapi import APIRouter, HTTPException, Request, Response

from app.insight.comparison import differences
from app.insight.edit_steps import FREE, Cell, Edit, replay, with_changes_pinned
from app.insight.hand_edits import Adviser, Offer, move, open_places, refusals
from app.measures.check import check
from app.model import InputError, Line, Plan, Station, Worker
from app.store.runs import add_plan, store_plan
from app.store.staleness import staleness_of
from app.web.access import Db, Planner
from app.web.choosing.scores import Scores
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render
from app.web.run_access import PlanView, load_plan, start_run

router = APIRouter()


@dataclass(frozen=True)
class Selection:
    cell: Cell
    worker: Worker
    pinned: bool
    eligible: list[Offer]
    others: list[Offer]
    moves: list[tuple[str, Station | None]]  # (step, where to)

    @property
    def verdicts(self) -> dict[str, bool]:
        return {offer.worker.key: not offer.obstacles for offer in (*self.eligible, *self.others)}


def rows_of(view: PlanView) -> Plan:
    """A stored plan's cells, whether or not it keeps the rules."""
    rows = view.true_result.plan or view.true_result.draft
    if rows is None:
        raise HTTPException(404, "This run found no plan, so there are no cells to work with.")
    return rows


def _replayed(view: PlanView, steps: list[str]) -> Edit:
    try:
        return replay(view.true_line, rows_of(view), steps)
    except InputError as error:
        raise HTTPException(400, str(error)) from None


def _selection(edit: Edit, adviser: Adviser, text: str) -> Selection:
    try:
        cell = Cell.read(text, edit.line)
    except InputError as error:
        raise HTTPException(400, str(error)) from None
    line, worker = edit.line, edit.line.workers[cell.worker]
    moves = []
    if cell.period is not None:
        for station in open_places(line, edit.plan, worker.key, cell.period):
            change = move(edit.plan, worker.key, cell.period, station.key if station else None)
            if not refusals(line, edit.plan, change):
                target = line.station_index[station.key] if station else FREE
                moves.append((f"m{cell.worker}.{target}.{cell.period}", station))
    eligible, others = adviser.offers(worker.key, cell.periods(line))
    return Selection(cell, worker, edit.is_pinned(cell), eligible, others, moves)


def _page(request: Request, db: Db, view: PlanView, edit: Edit, form: Form, cell: str = "") -> Response:
    scores, original = Scores(view.line), rows_of(view)
    adviser = Adviser(edit.line, edit.plan, medical=not view.redacted, only=scores.names)
    before = adviser.assessment if edit.plan == original else check(view.line, original, scores.names)
    return render(
        request,
        "choosing/editor.html" if "x-editor" in request.headers else "choosing/edit.html",
        status=200 if form.ok else 422,
        view=view,
        form=form,
        line=view.line.changed(pins=edit.line.pins),
        plan=edit.plan,
        original=original,
        steps=edit.steps,
        last_done=edit.last_done,
        refused=adviser.told(edit.refused),
        assessment=adviser.assessment,
        stale=staleness_of(db, view.built, None if adviser.assessment.violations else edit.plan),
        changes=differences(before.scores, adviser.assessment.scores),
        selected=_selection(edit, adviser, cell) if cell else None,
        scores=scores,
    )


@router.get("/plans/{plan_id}/edit")
def editor(
    request: Request, db: Db, viewer: Planner, plan_id: int, steps: str = "", do: str = "", cell: str = ""
) -> Response:
    view, taken = load_plan(db, viewer, plan_id), _listed(steps)
    taken = taken[:-1] if do == "undo" else [] if do == "reset" else [*taken, *_listed(do)]
    return _page(request, db, view, _replayed(view, taken), Form({"keep_changes": True}), cell)


@router.post("/plans/{plan_id}/edit")
def save(request: Request, db: Db, viewer: Planner, plan_id: int, form: Posted) -> Response:
    view = load_plan(db, viewer, plan_id)
    edit = _replayed(view, _listed(form.value("steps")))
    label = form.text("label") or f"Plan {plan_id}, edited"
    if edit.refused:
        form.reject(None, "Nothing was saved, because a change is not possible.")
    if not form.ok:
        return _page(request, db, view, edit, form)
    if edit.line.pins == view.true_line.pins:
        row = add_plan(db, viewer, plan_id, edit.plan, view.worker_ids, label=label)
    else:
        row = store_plan(db, viewer, view.built, edit.plan, line=edit.line, label=label)
    if row.status == "invalid":
        message = "Kept as a draft. It breaks a rule, so it cannot be printed or published."
        return redirect(request, f"/plans/{row.id}/edit", message, "warn")
    return redirect(request, f"/plans/{row.id}", f"Saved as plan {row.id}. Plan {plan_id} is unchanged.")


@router.post("/plans/{plan_id}/edit/replan")
def plan_the_rest(request: Request, db: Db, viewer: Planner, plan_id: int, form: Posted) -> Response:
    view = load_plan(db, viewer, plan_id)
    edit = _replayed(view, _listed(form.value("steps")))
    line: Line = with_changes_pinned(edit, rows_of(view)) if form.flag("keep_changes") else edit.line
    if not line.pins:
        form.reject(None, "Nothing is pinned yet. Choose a cell and pin it, or swap two people.")
    if not form.ok or edit.refused:
        return _page(request, db, view, edit, form)
    label = f"Plan {plan_id}, planned again around pins"
    return start_run(request, db, viewer, "replan", view.built, line, {"label": label}, label=label)


def _listed(steps: str) -> list[str]:
    return steps.split("-") if steps else []
