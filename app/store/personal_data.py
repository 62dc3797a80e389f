"""All that is stored about one person: its export, and its erasure.

Any module of `app.store` that keeps more about a worker joins in by defining
`worker_export(session, worker_id) -> dict` or `erase_worker(session, worker_id)`.
"""

import datetime as dt
import json
import re
from collections.abc import Callable, Iterator
from typing import Any

from sqlalchemy import Text, cast, delete, select, update
from sqlalchemy.orm import Session

from app.discovery import modules_in
from app.model.worker import MEDICAL_KEYS
from app.store.aliases import as_text
from app.store.limitations import limitations_of, values_of
from app.store.references import translated
from app.store.skills import skills_of
from app.store.tables.events import AbsenceRow, FileChangeRow, LoanRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import LineRow, PinRow, ShiftRow
from app.store.tables.published import AttendanceRow, PublishedDayRow
from app.store.tables.runs import PlanRow, RunRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import BarRow, MemberRow, RankingRow, SkillRow, WorkerRow

ABOUT_A_WORKER = (
    AbsenceRow,
    BarRow,
    FileChangeRow,
    LimitationRow,
    LoanRow,
    MemberRow,
    PinRow,
    RankingRow,
    SkillRow,
)
FREE_TEXT = (PlanRow.label, RunRow.label, PublishedDayRow.reason, PublishedDayRow.sign_off)


def export_personal_data(session: Session, worker: WorkerRow, *, medical_access: bool) -> dict[str, Any]:
    def rows(table: Any) -> list[Any]:
        return list(session.scalars(select(table).where(table.worker_id == worker.id)))

    lines = dict(session.execute(select(LineRow.id, LineRow.name)).all())
    shifts: dict[int | None, str] = dict(session.execute(select(ShiftRow.id, ShiftRow.name)).all())
    stations = {row.id: f"{row.label}, {lines[row.line_id]}" for row in session.scalars(select(StationRow))}
    data: dict[str, Any] = {
        "name": worker.name,
        "badge": worker.badge,
        "archived": worker.archived,
        "redacted": not medical_access,
        "lines": [
            {"line": lines[row.line_id], "shift": shifts.get(row.shift_id), "away": row.away}
            | {
                key: value
                for key, value in translated(row.other_keys, {}, stations).items()
                if medical_access or key != "history"
            }
            for row in rows(MemberRow)
        ],
        "skills": [
            {"skill": row.name, "expires": _text(row.expires)} for row in skills_of(session, worker.id)
        ],
        "rankings": [{"station": stations[row.station_id], "place": row.place} for row in rows(RankingRow)],
        "pins": [
            {"shift": shifts[row.shift_id], "period": row.period, "station": stations.get(row.station_id)}
            for row in rows(PinRow)
        ],
        "absences": [
            {"first": _text(row.first), "last": _text(row.last), "from": row.from_time}
            for row in rows(AbsenceRow)
        ],
        "loans": [
            {"line": lines[row.line_id], "date": _text(row.date), "from": row.from_time}
            for row in rows(LoanRow)
        ],
        "dated_changes": [
            {"first": _text(row.first), "last": _text(row.last), "set": translated(row.values, {}, stations)}
            for row in rows(FileChangeRow)
            if medical_access or not row.values.keys() & {*MEDICAL_KEYS, "barred"}
        ],
    }
    if medical_access:
        data["barred"] = [stations[row.station_id] for row in rows(BarRow)]
        data["medical_records"] = [
            {
                "starts": _text(row.starts),
                "ends": _text(row.ends),
                "review": _text(row.review),
                "steps": row.steps,
            }
            | translated(values_of(row), {}, stations)
            for row in limitations_of(session, worker.id)
        ]
        data["personal_figures"] = [
            {"date": _text(row.date), "scores": row.scores, "doses_and_limits": row.medical}
            for row in rows(AttendanceRow)
            if row.scores or row.medical
        ]
    for section in _others("worker_export"):
        data |= section(session, worker.id)
    return data


def erase_personal_data(session: Session, worker: WorkerRow) -> None:
    """The row stays, nameless, so that old plans and exposure records stay whole."""
    for erase in _others("erase_worker"):
        erase(session, worker.id)
    _blank_typed_name(session, worker.name)
    for table in ABOUT_A_WORKER:
        session.execute(delete(table).where(table.worker_id == worker.id))
    for station in session.scalars(select(StationRow).where(StationRow.competence_order.is_not(None))).all():
        station.competence_order = [id_ for id_ in station.competence_order or () if id_ != worker.id]
    for line in session.scalars(select(LineRow)).all():
        rules = (
            rule | {"workers": [id_ for id_ in rule["workers"] if id_ != worker.id]}
            if rule.get("workers")
            else rule
            for rule in line.hour_rules
        )
        line.hour_rules = [rule for rule in rules if rule.get("workers") != []]
    worker.name, worker.badge, worker.link_token = f"Erased worker {worker.id}", None, None
    worker.archived = worker.erased = True
    session.flush()


def _blank_typed_name(session: Session, name: str) -> None:
    whole = re.compile(rf"(?<!\w){re.escape(name)}(?!\w)", re.IGNORECASE)
    for column in FREE_TEXT:
        for row in session.scalars(
            select(column.class_).where(column.icontains(name, autoescape=True))
        ).all():
            setattr(row, column.key, whole.sub("[erased]", getattr(row, column.key)))

    def blanked(values: dict[str, Any], key: str) -> dict[str, Any]:
        return values | {key: whole.sub("[erased]", values[key])} if key in values else values

    day = PublishedDayRow
    monitored = select(day.id, day.groups).where(cast(day.groups, Text).contains("monitor_name"))
    for day_id, groups in session.execute(monitored).all():
        if (nameless := [blanked(group, "monitor_name") for group in groups]) != groups:
            session.execute(update(day).where(day.id == day_id).values(groups=nameless))
    # A plan that is being adapted to a date carries the publishing form's text with it.
    for run in session.scalars(
        select(RunRow).where(RunRow.kind == "repair", RunRow.parameters.contains('"teams"'))
    ).all():
        order = blanked(json.loads(run.parameters), "reason")
        run.parameters = as_text(
            order | {"teams": [blanked(team, "monitor_name") for team in order["teams"]]}
        )


def _others(name: str) -> Iterator[Callable[[Session, int], Any]]:
    found = (getattr(module, name, None) for module in modules_in("app.store"))
    return iter(dict.fromkeys(function for function in found if function))


def _text(date: dt.date | None) -> str | None:
    return date.isoformat() if date else None
