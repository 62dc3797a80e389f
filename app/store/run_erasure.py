"""Takes an erased worker's medical data out of stored runs and plans. Their name was never in them."""

import json
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer_group

from app.measures.check import check
from app.model import Line
from app.model.worker import MEDICAL_KEYS
from app.store.aliases import alias, as_text, ids_in
from app.store.run_views import MEDICAL_OUTPUT, is_result, public_entry
from app.store.tables.base import now
from app.store.tables.runs import UNFINISHED, PlanRow, RunRow, RunWorkerRow

# Bars may come from a medical record, and past scores were worked out from one.
PERSONAL_KEYS = (*MEDICAL_KEYS, "barred", "history")


def erase_worker(db: Session, worker_id: int) -> None:
    """Line totals and everyone else's figures stay as they were."""
    for run_id in db.scalars(select(RunWorkerRow.run_id).where(RunWorkerRow.worker_id == worker_id)).all():
        run = db.get_one(RunRow, run_id)
        if run.state in UNFINISHED:  # its process holds the old input, and would store what came of it
            run.state, run.finished_at = "cancelled", now()
            run.message = "A worker in this run was erased. Start it again."
        run.line = _scrubbed_text(run.line, worker_id, None)
        run.parameters = _scrubbed_text(run.parameters, worker_id, run.line)
        output = {key: value for key, value in json.loads(run.output).items() if key != MEDICAL_OUTPUT}
        run.output = _scrubbed_text(as_text(output), worker_id, run.line)
        for plan in db.scalars(
            select(PlanRow).where(PlanRow.run_id == run_id).options(undefer_group("data"))
        ):
            plan.line = plan.line and _scrubbed_text(plan.line, worker_id, None)
            plan.result = _scrubbed_text(plan.result, worker_id, plan.line or run.line)
        db.flush()


def worker_export(db: Session, worker_id: int) -> dict[str, Any]:
    """The days that were drafted for a worker, whether or not they were published."""
    plans = db.execute(
        select(PlanRow.id, PlanRow.created_at, PlanRow.result, RunRow.line_id)
        .join(RunRow, RunRow.id == PlanRow.run_id)
        .join(RunWorkerRow, RunWorkerRow.run_id == RunRow.id)
        .where(RunWorkerRow.worker_id == worker_id)
        .order_by(PlanRow.id)
    )
    days = [
        {"plan": plan_id, "made": made.isoformat(timespec="seconds"), "line_id": line_id, "stations": day}
        for plan_id, made, result, line_id in plans
        if (day := (json.loads(result)["plan"] or {}).get(alias(worker_id)))
    ]
    return {"drafted_days": days}


def _scrubbed_text(text: str, worker_id: int, line: str | None) -> str:
    return as_text(_scrubbed(json.loads(text), worker_id, line)) if worker_id in ids_in(text) else text


def _scrubbed(value: Any, worker_id: int, line: str | None) -> Any:
    key = alias(worker_id)
    if isinstance(value, list):
        return [_scrubbed(entry, worker_id, line) for entry in value]
    if not isinstance(value, dict):
        return value
    if value.get("public_message"):
        return public_entry(value) if worker_id in ids_in(as_text(value)) else value
    if value.get("id") == key:
        return _impersonal(value)
    if value.get("worker") == key and "set" in value:
        return value | {"set": _impersonal(value["set"])}
    value = {name: _scrubbed(entry, worker_id, line) for name, entry in value.items()}
    if "format" in value and "periods" in value:
        value["redacted"] = True  # no longer complete, so it must not be planned from
    elif line and is_result(value) and key in (rows := value["plan"] or value.get("draft") or {}):
        plain = check(Line.model_validate(json.loads(line)), {who: tuple(day) for who, day in rows.items()})
        for part, figures in (("workers", plain.workers), ("doses", plain.doses)):
            if key in value[part]:
                value[part][key] = figures.get(key, {})
    return value


def _impersonal(values: dict[str, Any]) -> dict[str, Any]:
    return {name: entry for name, entry in values.items() if name not in PERSONAL_KEYS}
