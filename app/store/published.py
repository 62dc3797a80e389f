"""Finding published days, and adding a revision."""

import datetime as dt
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import Select, delete, func, insert, select, update
from sqlalchemy.orm import Session, undefer_group

from app.measures.worked_time import waiver_of
from app.model import Finding, Line, Plan
from app.store.rota import Rota, Team, frozen_values, personal_values
from app.store.tables.accounts import Account
from app.store.tables.line_changes import LineChangeCount, note_change
from app.store.tables.lines import ShiftRow
from app.store.tables.published import AttendanceRow, PublishedDayRow
from app.store.tables.workers import WorkerRow

ONE_DAY = dt.timedelta(days=1)
WITH_CONTENT = undefer_group("content")


def days_in_force(
    first: dt.date, last: dt.date, line_ids: Collection[int] | None = None
) -> Select[PublishedDayRow]:
    """A query, in order of time. Add `.options(WITH_CONTENT)` to read each row as a `Rota`."""
    query = select(PublishedDayRow).where(PublishedDayRow.current, PublishedDayRow.date.between(first, last))
    if line_ids is not None:
        query = query.where(PublishedDayRow.line_id.in_(line_ids))
    return query.order_by(PublishedDayRow.starts_at, PublishedDayRow.id)


def rotas(session: Session, query: Select[PublishedDayRow]) -> list[Rota]:
    return [Rota(row) for row in session.scalars(query.options(WITH_CONTENT))]


def rota_by_id(session: Session, day_id: int) -> Rota | None:
    return next(iter(rotas(session, select(PublishedDayRow).where(PublishedDayRow.id == day_id))), None)


def rota_in_force(session: Session, shift_id: int, date: dt.date) -> Rota | None:
    return next(
        iter(rotas(session, days_in_force(date, date).where(PublishedDayRow.shift_id == shift_id))), None
    )


def days_of_workers(worker_ids: Collection[int], first: dt.date, last: dt.date) -> Select[PublishedDayRow]:
    attended = select(AttendanceRow.day_id).where(
        AttendanceRow.worker_id.in_(worker_ids), AttendanceRow.date.between(first, last)
    )
    query = select(PublishedDayRow).where(PublishedDayRow.id.in_(attended))
    return query.order_by(PublishedDayRow.starts_at, PublishedDayRow.id)


def revisions(session: Session, shift_id: int, date: dt.date) -> list[tuple[PublishedDayRow, str]]:
    """Newest first, each with its author's name."""
    query = (
        select(PublishedDayRow, Account.name)
        .outerjoin(Account, Account.id == PublishedDayRow.account_id)
        .where(PublishedDayRow.shift_id == shift_id, PublishedDayRow.date == date)
        .order_by(PublishedDayRow.revision.desc())
    )
    return [(row, name or "Ergorota") for row, name in session.execute(query)]


def latest_teams(session: Session, shift_id: int) -> list[Team]:
    """The groups that were last published for a shift, for their monitors."""
    query = select(PublishedDayRow.groups).where(
        PublishedDayRow.shift_id == shift_id, PublishedDayRow.current
    )
    return [
        Team(**group) for group in session.scalar(query.order_by(PublishedDayRow.id.desc()).limit(1)) or ()
    ]


def worker_names(session: Session, worker_ids: Collection[int]) -> dict[int, str]:
    """Namesakes among these are told apart by badge number."""
    query = select(WorkerRow.id, WorkerRow.name, WorkerRow.badge).where(WorkerRow.id.in_(worker_ids))
    rows = session.execute(query).all()
    uses = Counter(name for _, name, _ in rows)
    return {id_: f"{name} ({badge or f'#{id_}'})" if uses[name] > 1 else name for id_, name, badge in rows}


def names_in(session: Session, shown: Iterable[Rota]) -> dict[int, str]:
    return worker_names(session, {id_ for rota in shown for id_ in rota.worker_ids})


def add_revision(
    session: Session,
    shift: ShiftRow,
    line: Line,
    plan: Plan,
    teams: Sequence[Team],
    waivers: Sequence[Finding],
    **about: Any,
) -> PublishedDayRow:
    """Put a plan in force. The caller has checked it on `line`, which is dated and keyed by ids."""
    values = frozen_values(line, plan)
    row = PublishedDayRow(
        line_id=shift.line_id,
        shift_id=shift.id,
        shift_name=shift.name,
        revision=_retire(session, shift.id, values["date"]) + 1,
        groups=[team.model_dump(mode="json", exclude_defaults=True) for team in teams],
        signed=[waiver_of(finding) for finding in waivers],
        **values,
        **about,
    )
    session.add(row)
    if session.get(LineChangeCount, shift.line_id) is None:
        session.add(LineChangeCount(line_id=shift.line_id))
    session.flush()
    attending = [
        {"worker_id": int(w.key), "date": row.date, "day_id": row.id, **personal_values(line, plan, w)}
        for w in line.workers
        if len(set(w.away)) < len(line.periods)
    ]
    if attending:
        session.execute(insert(AttendanceRow).execution_options(render_nulls=True), attending)
    _note_other_lines(session, row)
    return row


def withdraw(session: Session, row: PublishedDayRow, account_id: int, reason: str) -> PublishedDayRow:
    """Take a day out of force. That too is a revision, so it has an author and a reason."""
    kept = ("line_id", "shift_id", "date", "line_name", "shift_name", "starts_at", "ends_at", "line", "plan")
    last = PublishedDayRow(
        **{column: getattr(row, column) for column in kept},
        revision=_retire(session, row.shift_id, row.date) + 1,
        current=False,
        kind="withdrawn",
        account_id=account_id,
        reason=reason,
    )
    session.add(last)
    session.flush()
    _note_other_lines(session, row)
    return last


def _retire(session: Session, shift_id: int, date: dt.date) -> int:
    """Take the day's revisions out of force, and give the last one's number."""
    same_day = (PublishedDayRow.shift_id == shift_id, PublishedDayRow.date == date)
    last = session.scalar(select(func.max(PublishedDayRow.revision)).where(*same_day)) or 0
    if last:
        earlier = select(PublishedDayRow.id).where(*same_day)
        session.execute(delete(AttendanceRow).where(AttendanceRow.day_id.in_(earlier)))
        session.execute(update(PublishedDayRow).where(*same_day).values(current=False))
    return last


def _note_other_lines(session: Session, row: PublishedDayRow) -> None:
    """Doses follow people, so the other shifts that these people work must be checked again."""
    near = days_of_workers([int(key) for key in row.plan], row.date - ONE_DAY, row.date + ONE_DAY)
    others = near.with_only_columns(PublishedDayRow.line_id).where(PublishedDayRow.shift_id != row.shift_id)
    if line_ids := session.scalars(others).all():
        note_change(session, "line", *line_ids)
