"""Starts a run."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model import InputError, Line
from app.model.limits import MOST_RUN_SECONDS
from app.runs import states
from app.runs.job import perform
from app.runs.queue import lane_of, queues_of
from app.solve import require_complete
from app.store.building import BuiltLine
from app.store.database import database_of
from app.store.runs import add_run, new_run
from app.store.tables.runs import UNFINISHED, RunRow
from app.store.viewer import Viewer


class QueueFullError(Exception):
    pass


def prepare(
    viewer: Viewer | None,
    kind: str,
    built: BuiltLine,
    line: Line | None = None,
    parameters: Mapping[str, Any] | None = None,
    *,
    label: str = "",
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    method: str = "auto",
    method_parameters: Mapping[str, float | bool | str] | None = None,
) -> RunRow:
    """`line` is `built.line` with this run's goal, rules or pins. `parameters` name workers by alias only."""
    require_complete(line or built.line)
    if seconds is not None and not 0 <= seconds <= MOST_RUN_SECONDS:
        raise InputError(f"A run may take at most {MOST_RUN_SECONDS:,} seconds.")
    options = {"method": method, "seconds": seconds, "iterations": iterations, "seed": seed}
    own = {"parameters": dict(method_parameters or {})}
    return new_run(viewer, kind, built, line, parameters, label=label, options=options | own)


def enqueue(db: Session, run: RunRow, most_queued: int) -> RunRow:
    """Returns the run, or its twin that is already under way: a double click starts one run."""
    unfinished = db.scalars(select(RunRow).where(RunRow.state.in_(UNFINISHED))).all()
    asked = ("kind", "line_id", "shift_id", "account_id", "options", "parameters", "line")
    for other in unfinished:
        if not other.stop_requested and all(getattr(other, name) == getattr(run, name) for name in asked):
            return other
    ahead = [other for other in unfinished if lane_of(other.kind) == lane_of(run.kind)]
    if sum(other.state == "queued" for other in ahead) >= most_queued:
        raise QueueFullError(f"{most_queued} runs are waiting already. Try again when some have finished.")
    add_run(db, run)
    # Sent before the commit: a worker's claim waits for this transaction, and finds nothing if it is undone.
    queues_of(database_of(db)).send(run.id, run.kind)
    return run


def run_now(db: Session, run: RunRow) -> RunRow:
    """Carry out a run in this process and transaction, as example data needs."""
    if run not in db:
        add_run(db, run)
    if order := states.claim(db, run.id):
        states.finish(db, run, perform(order))
    return run
