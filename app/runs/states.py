"""How a run moves between its states. Each step needs a writing transaction, in which nobody else writes."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.aliases import as_text
from app.store.runs import add_result
from app.store.tables.base import now
from app.store.tables.runs import UNFINISHED, RunRow

MOST_DEATHS = 3


def claim(db: Session, run_id: int) -> dict[str, Any] | None:
    """The order for a child process, or None if the run is not waiting: a message may come twice."""
    run = db.get(RunRow, run_id)
    if run is None or run.state != "queued":
        return None
    run.state, run.claim, run.started_at, run.heartbeat_at = "running", run.claim + 1, now(), now()
    run.done, run.has_plan, run.message = 0, False, ""
    return {name: getattr(run, name) for name in ("id", "claim", "kind", "line", "parameters", "options")}


def still_held(db: Session, order: Mapping[str, Any]) -> RunRow | None:
    """None once the run has been given to another worker, which is why it finishes exactly once."""
    run = db.get(RunRow, order["id"])
    return run if run and run.state == "running" and run.claim == order["claim"] else None


def finish(db: Session, run: RunRow, output: Mapping[str, Any]) -> None:
    for plan in output["plans"]:
        line = plan["line"] and as_text(plan["line"])
        add_result(db, run, plan["result"], line=line, label=plan["label"], by_hand=plan["by_hand"])
    run.output, run.done = as_text(output["data"]), 1
    end(run, "done", "")


def end(run: RunRow, state: str, message: str) -> None:
    run.state, run.message, run.finished_at = state, message, now()


def request_stop(run: RunRow) -> None:
    if run.state in UNFINISHED:
        run.stop_requested = True
    if run.state == "queued":
        end(run, "cancelled", "It was stopped before it began.")


def hand_back(run: RunRow, death: str | None) -> None:
    """Queue the run again. `death` says how its process was lost; an orderly shutdown is none."""
    run.deaths += death is not None
    if run.stop_requested:
        end(run, "cancelled", "It was stopped before it had anything to keep.")
    elif run.deaths >= MOST_DEATHS:
        end(run, "failed", f"It was cut off {run.deaths} times. The last time, {death}.")
    else:
        run.state, run.heartbeat_at, run.done, run.has_plan, run.message = "queued", now(), 0, False, ""


def silent_runs(db: Session, state: str, seconds: float) -> list[RunRow]:
    since = now() - dt.timedelta(seconds=seconds)
    return list(db.scalars(select(RunRow).where(RunRow.state == state, RunRow.heartbeat_at < since)))
