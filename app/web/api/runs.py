"""Planning runs, and the plans that came of them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model import Result
from app.store.tables.runs import PlanRow, RunRow
from app.store.tables.workers import WorkerRow
from app.web.access import Db
from app.web.api.common import (
    Answer,
    Id,
    OfLine,
    Page,
    Paging,
    PlanningCaller,
    StationRef,
    WorkerRef,
    api_router,
)
from app.web.run_access import load_plan, permitted_run

router = api_router("Runs and plans")


class Run(Answer):
    id: int
    line_id: int
    shift_id: int | None
    kind: str
    """What was asked for, such as a day's plan, a week or a repair."""
    label: str
    state: str
    """queued, running, done, failed or cancelled."""
    progress: float
    """From 0 to 1."""
    created_at: dt.datetime
    finished_at: dt.datetime | None
    plan_ids: list[int]
    """Its plans, and later edits of them."""


class Plan(Answer):
    id: int
    run_id: int
    line_id: int
    by_hand: bool
    redacted: bool
    """True without medical access: personal figures are then those of a worker with no limitation."""
    periods: list[str]
    """Such as 08:00–10:00."""
    workers: dict[str, WorkerRef]
    """By the key that `result` uses."""
    stations: dict[str, StationRef]
    """By the key that `result` uses."""
    valid: bool
    """Whether it keeps every rule on the line's data of today. False too where that cannot be checked."""
    breaks_now: list[str]
    """What it breaks because of later changes, such as a new limitation or measurement."""
    result: Result
    """As `ergorota solve --json` prints it. Its `plan` is null unless it kept every rule when it was made."""


@router.get("/runs")
def list_runs(_: PlanningCaller, db: Db, paging: Paging, line_id: OfLine = None) -> Page[Run]:
    """Runs, oldest first."""
    query = select(RunRow).where(RunRow.line_id == line_id) if line_id else select(RunRow)
    rows = db.scalars(paging.of(query, RunRow.id)).all()
    return Page(items=_answers(db, rows), next=paging.next([row.id for row in rows]))


@router.get("/runs/{run_id}")
def get_run(viewer: PlanningCaller, db: Db, run_id: Id) -> Run:
    """One run, and how far it has got."""
    return _answers(db, [permitted_run(db, viewer, run_id)])[0]


@router.get("/plans/{plan_id}")
def get_plan(viewer: PlanningCaller, db: Db, plan_id: Id) -> Plan:
    """A plan with its scores, or why there is none. It is a draft: people work the published days."""
    view = load_plan(db, viewer, plan_id)
    rows = {
        row.id: row for row in db.scalars(select(WorkerRow).where(WorkerRow.id.in_(view.worker_ids.values())))
    }
    return Plan(
        id=view.id,
        run_id=view.run_id,
        line_id=view.line_id,
        by_hand=view.by_hand,
        redacted=view.redacted,
        periods=[period.label for period in view.line.periods],
        workers={key: WorkerRef.of(rows[id_]) for key, id_ in view.worker_ids.items()},
        stations={s.key: StationRef(id=view.station_ids[s.key], name=s.name) for s in view.line.stations},
        valid=view.plan is not None and not (view.stale.violations or view.stale.unchecked),
        breaks_now=[finding.message for finding in view.stale.violations],
        result=view.result,
    )


def _answers(db: Session, rows: Sequence[RunRow]) -> list[Run]:
    plans = defaultdict(list)
    of_these = select(PlanRow.run_id, PlanRow.id).where(PlanRow.run_id.in_([row.id for row in rows]))
    for run_id, plan_id in db.execute(of_these.order_by(PlanRow.id)):
        plans[run_id].append(plan_id)
    return [
        Run(
            id=row.id,
            line_id=row.line_id,
            shift_id=row.shift_id,
            kind=row.kind,
            label=row.label,
            state=row.state,
            progress=1 if row.state == "done" else row.done,
            created_at=row.created_at,
            finished_at=row.finished_at,
            plan_ids=plans[row.id],
        )
        for row in rows
    ]
