"""A made-up plant of any size. Its lines are alike, so one plan serves them all; its people are not shared."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Table, func, literal, select
from sqlalchemy.orm import Session

from app.files.line_file import parse_line
from app.runs import submit
from app.store import accounts, audit, rounds
from app.store.aliases import Names
from app.store.building import BuiltLine, build
from app.store.database import Database
from app.store.importing import import_line
from app.store.plant import plant_today
from app.store.publishing import offer_of, publish
from app.store.runs import store_plan
from app.store.tables import all_tables
from app.store.tables.base import now
from app.store.tables.runs import PlanRow
from app.store.tables.workers import WorkerRow
from benchmarks.made_up_lines import mixed_line

DAYS_AHEAD = 7
Row = Mapping[str, Any]


@dataclass(frozen=True)
class Plant:
    values: dict[str, Any]  # of the first line, to fill in addresses
    cookies: dict[str, str]  # by role
    ballots: list[tuple[int, str, list[int]]]  # worker id, personal link's token, the line's station ids


def make_plant(database: Database, lines: int, workers_per_line: int = 25, days: int = 365) -> Plant:
    """Each line has a plan published for every day from `days` ago to a week ahead, and a draft a week."""
    with database.write() as db:
        today = plant_today(db)
        first = today - dt.timedelta(days)
        built = [_add_line(db, number, workers_per_line) for number in range(lines)]
        run = submit.run_now(db, submit.prepare(None, "plan", built[0], iterations=100))
        stored = db.scalars(select(PlanRow).where(PlanRow.run_id == run.id)).one()
        plan = Names(db, run.id).data(stored.result)["plan"]
        rows = [tuple(plan[worker.key]) for worker in built[0].line.workers]
        for each in built:
            own = dict(zip((worker.key for worker in each.line.workers), rows, strict=True))
            if each is not built[0]:
                store_plan(db, None, each, own, by_hand=False)
            publish(
                db, offer_of(each, own), [first], None, now() - dt.timedelta(days + 1), sign_off="Made up"
            )
            rounds.open_round(db, each.line_id, None)
            for worker_id in each.worker_ids.values():
                audit.record(db, None, "medical.change", worker_id=worker_id)
        _repeat_days(db, first, days + DAYS_AHEAD)
        _repeat_runs(db, days // 7)
        tokens = dict(db.execute(select(WorkerRow.id, WorkerRow.link_token)).all())
        ballots = [(w, tokens[w], [*b.station_ids.values()]) for b in built for w in b.worker_ids.values()]
        values = {"line": built[0].line_id, "shift": built[0].shift_id, "plan": stored.id, "today": today}
        values |= {"worker": ballots[0][0], "token": ballots[0][1]}
        return Plant(values, _sign_in(db, built[0].line_id), ballots)


def _add_line(db: Session, number: int, size: int) -> BuiltLine:
    data = mixed_line(size) | {"name": f"Made-up line {number + 1}"}
    for badge, worker in enumerate(data["workers"], number * size + 1):
        worker |= {"name": f"Worker {badge}", "id": f"{badge:05}"}
    return build(db, import_line(db, parse_line(data), medical_access=True, new_line=True).line_id)


def _sign_in(db: Session, line_id: int) -> dict[str, str]:
    people = {
        "planner": accounts.add_account(db, "planner", "Planner", "administrator"),
        "nurse": accounts.add_account(db, "nurse", "Nurse", "planner", medical=True),
        "supervisor": accounts.add_account(db, "supervisor", "Supervisor", "supervisor"),
    }
    accounts.set_lines(db, people["supervisor"].id, [line_id])
    return {role: accounts.sign_in(db, account, 24) for role, account in people.items()} | {"worker": "none"}


def _repeat_days(db: Session, first: dt.date, count: int) -> None:
    """Publishing each date would check it, and that would take an hour."""
    days, attendances = (all_tables().tables[name] for name in ("published_days", "attendances"))
    originals = db.execute(select(days)).mappings().all()
    for later in range(1, count + 1):
        step = dt.timedelta(later)
        copies = [
            {name: value for name, value in row.items() if name != "id"}
            | {name: row[name] + step for name in ("date", "made_at", "starts_at", "ends_at")}
            | {"line": row["line"] | {"date": (first + step).isoformat()}}
            for row in originals
        ]
        db.execute(days.insert(), copies)
        shifted = {"date": literal(first + step), "day_id": attendances.c.day_id + later * len(originals)}
        _copy(db, attendances, attendances.c.day_id <= len(originals), shifted)


def _repeat_runs(db: Session, count: int) -> None:
    runs, members, plans = (all_tables().tables[name] for name in ("runs", "run_workers", "plans"))
    originals = db.scalar(select(func.count()).select_from(runs))
    for later in range(1, count + 1):
        _copy(db, runs, runs.c.id <= originals, {})
        for table in (members, plans):
            _copy(db, table, table.c.run_id <= originals, {"run_id": table.c.run_id + later * originals})


def _copy(db: Session, table: Table, condition: Any, changes: Row) -> None:
    names = [column.name for column in table.c if column.name != "id"]
    copies = select(*(changes.get(name, table.c[name]) for name in names)).where(condition)
    db.execute(table.insert().from_select(names, copies.order_by(*table.primary_key)))
