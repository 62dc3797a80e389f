"""What a supervisor reports: absences, loans and closures. Reporting one twice stores it once."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.published import ONE_DAY
from app.store.rota import Rota
from app.store.tables.events import AbsenceRow, LoanRow, StationChangeRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import WorkerRow

EventRow = AbsenceRow | LoanRow | StationChangeRow
Row = TypeVar("Row", AbsenceRow, LoanRow, StationChangeRow)


@dataclass(frozen=True)
class Event:
    """One that touches a published day."""

    row: EventRow
    subject: str  # the worker's or the station's name
    state: str  # absent, borrowed, lent or closed
    from_time: str | None
    until: dt.date | None  # where it goes on after that day

    @property
    def key(self) -> str:
        return f"{self.state}-{self.row.id}"

    @property
    def worker_id(self) -> int | None:
        return None if isinstance(self.row, StationChangeRow) else self.row.worker_id


def report(session: Session, table: type[Row], **values: Any) -> Row:
    row = session.scalars(select(table).filter_by(**values)).first() or table(**values)
    session.add(row)
    session.flush()
    return row


def take_back(session: Session, row: EventRow, date: dt.date) -> None:
    """End it from that date on. The days before stay as they were."""
    if not isinstance(row, LoanRow) and row.first < date:
        row.last = date - ONE_DAY
    else:
        session.delete(row)
    session.flush()


def events_on(session: Session, days: Sequence[Rota]) -> dict[int, list[Event]]:
    """By the id of the published day."""
    found: dict[int, list[Event]] = defaultdict(list)
    if not days:
        return found
    first, last = min(day.row.date for day in days), max(day.row.date for day in days)
    people = {int(key) for day in days for key in day.row.plan}
    shifts = {day.row.shift_id for day in days}
    absences = session.execute(
        select(AbsenceRow, WorkerRow)
        .join(WorkerRow)
        .where(AbsenceRow.worker_id.in_(people), AbsenceRow.first <= last, AbsenceRow.last >= first)
    ).all()
    loans = session.execute(
        select(LoanRow, WorkerRow)
        .join(WorkerRow)
        .where(
            LoanRow.date.between(first, last), LoanRow.worker_id.in_(people) | LoanRow.shift_id.in_(shifts)
        )
    ).all()
    change = StationChangeRow
    closures = session.execute(
        select(change, StationRow)
        .join(StationRow)
        .where(change.shift_id.in_(shifts), change.crew == 0, change.first <= last, change.last >= first)
    ).all()
    for day in days:
        date, shift_id, events = day.row.date, day.row.shift_id, found[day.row.id]
        for absence, worker in absences:
            if str(worker.id) in day.row.plan and absence.first <= date <= absence.last:
                events.append(_over_dates(absence, worker.label, "absent", date))
        for loan, worker in loans:
            if loan.date == date and (loan.shift_id == shift_id or str(worker.id) in day.row.plan):
                state = "borrowed" if loan.shift_id == shift_id else "lent"
                events.append(Event(loan, worker.label, state, loan.from_time, None))
        for closure, station in closures:
            if closure.shift_id == shift_id and closure.first <= date <= closure.last:
                events.append(_over_dates(closure, station.label, "closed", date))
    return found


def _over_dates(row: AbsenceRow | StationChangeRow, subject: str, state: str, date: dt.date) -> Event:
    return Event(
        row,
        subject,
        state,
        row.from_time if row.first == date else None,
        row.last if row.last > date else None,
    )
