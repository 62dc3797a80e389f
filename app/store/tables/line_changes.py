"""Counts the changes to whatever a line is built from, so that a verdict on a published day knows its age.

It listens to every session, so no form, import or API call has to remember to say so.
"""

from collections import defaultdict
from itertools import chain
from typing import Any

from sqlalchemy import Delete, ForeignKey, Insert, Update, event, or_, select, union, update
from sqlalchemy.orm import Mapped, ORMExecuteState, Session, mapped_column

from app.store.tables.base import Base
from app.store.tables.events import LoanRow
from app.store.tables.lines import ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow

# Table → its columns that say whose row it is, and what they refer to.
WATCHED: dict[str, dict[str, str]] = {
    "plant": {},
    "lines": {"id": "line"},
    "shifts": {"line_id": "line"},
    "periods": {"shift_id": "shift"},
    "stations": {"line_id": "line"},
    "station_changes": {"station_id": "station"},
    "file_changes": {"line_id": "line"},
    "workers": {"id": "worker"},
    "line_members": {"line_id": "line"},
    "worker_skills": {"worker_id": "worker"},
    "worker_bars": {"station_id": "station"},
    "limitations": {"worker_id": "worker"},
    "absences": {"worker_id": "worker"},
    "loans": {"worker_id": "worker", "line_id": "line"},
}
MOST_IDS = 5_000  # beyond this, every line counts as changed


class LineChangeCount(Base):
    """A line has one from its first published day on."""

    __tablename__ = "line_change_counts"

    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), primary_key=True, autoincrement=False)
    changes: Mapped[int] = mapped_column(default=0)


def note_change(session: Session, subject: str, *ids: int) -> None:
    """`subject` is line, shift, station, worker, or all."""
    session.info.setdefault("changed", defaultdict(set))[subject].update(ids)


@event.listens_for(Session, "after_flush")
def _note_rows(session: Session, _: Any) -> None:
    for row in chain(session.new, session.dirty, session.deleted):
        if (owners := WATCHED.get(row.__tablename__)) == {}:
            note_change(session, "all")
        for column, subject in (owners or {}).items():
            note_change(session, subject, getattr(row, column))


@event.listens_for(Session, "do_orm_execute")
def _note_statements(state: ORMExecuteState) -> None:
    statement, session = state.statement, state.session
    if not isinstance(statement, Insert | Update | Delete):
        return
    table: Any = statement.table
    if (owners := WATCHED.get(table.name)) == {}:
        note_change(session, "all")
    for column, subject in (owners or {}).items():
        given = state.parameters or {}
        rows: list[Any] = given if isinstance(given, list) else [given]
        if all(column in row for row in rows):
            note_change(session, subject, *(row[column] for row in rows))
        elif isinstance(statement, Insert) or statement.whereclause is None or given:
            note_change(session, "all")
        else:
            note_change(
                session, subject, *session.scalars(select(table.c[column]).where(statement.whereclause))
            )


@event.listens_for(Session, "before_commit")
def count_changes(session: Session) -> None:
    session.flush()
    changed = session.info.pop("changed", None)
    if changed is None:
        return
    counting = update(LineChangeCount).values(changes=LineChangeCount.changes + 1)
    if "all" not in changed and sum(map(len, changed.values())) <= MOST_IDS:
        reached = union(
            select(ShiftRow.line_id).where(ShiftRow.id.in_(changed["shift"])),
            select(StationRow.line_id).where(StationRow.id.in_(changed["station"])),
            select(MemberRow.line_id).where(MemberRow.worker_id.in_(changed["worker"])),
            select(LoanRow.line_id).where(LoanRow.worker_id.in_(changed["worker"])),
        )
        line = LineChangeCount.line_id
        counting = counting.where(or_(line.in_(changed["line"]), line.in_(reached)))
    session.execute(counting, execution_options={"synchronize_session": False})
