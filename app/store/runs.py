"""Stores runs and plans."""

import json
from collections.abc import Mapping
from typing import Any

from sqlalchemy import insert
from sqlalchemy.orm import Session

from app.model import Line, Plan
from app.solve.results import result_for
from app.store.aliases import as_text, concealed_line, concealed_plan, ids_in
from app.store.building import BuiltLine
from app.store.tables.base import now
from app.store.tables.runs import PlanRow, RunRow, RunWorkerRow
from app.store.viewer import Viewer


def new_run(
    viewer: Viewer | None,
    kind: str,
    built: BuiltLine,
    line: Line | None = None,
    parameters: Mapping[str, Any] | None = None,
    **columns: Any,
) -> RunRow:
    """Not yet stored. `line` is `built.line` with the run's own goal, rules or pins."""
    return RunRow(
        line_id=built.line_id,
        shift_id=built.shift_id,
        account_id=viewer.id if viewer else None,
        kind=kind,
        station_ids=built.station_ids,
        line=as_text(concealed_line(line or built.line, built.worker_ids)),
        parameters=as_text(parameters or {}),
        **columns,
    )


def add_run(db: Session, run: RunRow) -> RunRow:
    db.add(run)
    db.flush()
    workers = sorted(ids_in(run.line) | ids_in(run.parameters))
    db.execute(insert(RunWorkerRow), [{"run_id": run.id, "worker_id": worker_id} for worker_id in workers])
    return run


def add_result(db: Session, run: RunRow, result: Mapping[str, Any], **columns: Any) -> PlanRow:
    """`result` is a dumped Result that uses the run's aliases."""
    row = PlanRow(
        run_id=run.id,
        status=result["status"],
        scores=result["scores"],
        result=as_text(result),
        **{"account_id": run.account_id, **columns},
    )
    db.add(row)
    db.flush()
    return row


def add_plan(
    db: Session,
    viewer: Viewer | None,
    beside: int,
    plan: Plan,
    worker_ids: Mapping[str, int],
    *,
    label: str = "",
    by_hand: bool = True,
) -> PlanRow:
    """Check `plan` against the line of the stored plan with the id `beside`, and store it in the same run."""
    sibling = db.get_one(PlanRow, beside)
    run = db.get_one(RunRow, sibling.run_id)
    result = _checked(sibling.line or run.line, concealed_plan(plan, worker_ids))
    author = viewer.id if viewer else None
    return add_result(db, run, result, line=sibling.line, label=label, by_hand=by_hand, account_id=author)


def store_plan(
    db: Session,
    viewer: Viewer | None,
    built: BuiltLine,
    plan: Plan,
    *,
    line: Line | None = None,
    label: str = "",
    by_hand: bool = True,
) -> PlanRow:
    """Check and store a plan that came from no run, such as a pasted rotation, with its input."""
    run = add_run(db, new_run(viewer, "entered", built, line, label=label, state="done", finished_at=now()))
    result = _checked(run.line, concealed_plan(plan, built.worker_ids))
    return add_result(db, run, result, label=label, by_hand=by_hand)


def _checked(line: str, plan: Plan) -> dict[str, Any]:
    return result_for(Line.model_validate(json.loads(line)), plan, method="by hand").model_dump(mode="json")
