"""Everything stored about one line, read in a fixed number of queries."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Protocol, TypeVar

from sqlalchemy import or_, select
from sqlalchemy.orm import Session

from app.model import InputError
from app.store.lines import shifts_of
from app.store.plant import get_plant, today_in
from app.store.stations import stations_of
from app.store.tables.events import AbsenceRow, FileChangeRow, LoanRow, StationChangeRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import LineRow, PinRow, ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import BarRow, MemberRow, RankingRow, SkillRow, WorkerRow


class AboutWorker(Protocol):
    @property
    def worker_id(self) -> int: ...


Row = TypeVar("Row", bound=AboutWorker)


@dataclass(frozen=True)
class LineRecords:
    """The dictionaries are by worker id. Archived workers and stations are left out."""

    line: LineRow
    time_zone: str
    shifts: list[ShiftRow]  # archived ones too: published plans may still refer to them
    stations: list[StationRow]
    workers: dict[int, WorkerRow]  # members in the line's order, then the borrowed
    members: dict[int, MemberRow]
    guests: Collection[int]  # asked for by the caller, as if they served on every shift
    skills: dict[int, list[SkillRow]]
    bars: dict[int, list[BarRow]]
    rankings: dict[int, list[RankingRow]]
    limitations: dict[int, list[LimitationRow]]
    absences: dict[int, list[AbsenceRow]]
    loans: dict[int, list[LoanRow]]
    pins: list[PinRow]
    station_changes: list[StationChangeRow]
    file_changes: list[FileChangeRow]

    @property
    def today(self) -> dt.date:
        return today_in(self.time_zone)

    def shift(self, shift_id: int | None) -> ShiftRow:
        """The given shift pattern, or else the line's first."""
        for shift in self.shifts:
            if shift.id == shift_id or (shift_id is None and not shift.archived):
                return shift
        raise InputError(f"{self.line.name} has no such shift pattern. Add or choose one under Shifts.")


def by_worker(rows: Iterable[Row]) -> dict[int, list[Row]]:
    grouped: dict[int, list[Row]] = defaultdict(list)
    for row in rows:
        grouped[row.worker_id].append(row)
    return grouped


def load_line(
    session: Session,
    line: LineRow | int,
    first: dt.date = dt.date.min,
    last: dt.date = dt.date.max,
    *,
    extra_worker_ids: Collection[int] = (),
) -> LineRecords:
    """Absences, loans and closures are read for the dates from `first` to `last` only."""
    row = line if isinstance(line, LineRow) else session.get(LineRow, line)
    if row is None:
        raise InputError("There is no such line.")
    in_range = LoanRow.date.between(first, last)
    serving = or_(
        WorkerRow.id.in_(select(MemberRow.worker_id).where(MemberRow.line_id == row.id)),
        WorkerRow.id.in_(select(LoanRow.worker_id).where(LoanRow.line_id == row.id, in_range)),
        WorkerRow.id.in_(extra_worker_ids),
    )
    people = select(WorkerRow.id).where(serving, ~WorkerRow.archived)
    places = select(StationRow.id).where(StationRow.line_id == row.id)
    members = {m.worker_id: m for m in session.scalars(select(MemberRow).where(MemberRow.line_id == row.id))}
    workers = sorted(
        session.scalars(select(WorkerRow).where(serving, ~WorkerRow.archived)),
        key=lambda w: (0, members[w.id].place, w.id) if w.id in members else (1, 0, w.id),
    )
    skills = select(SkillRow).where(SkillRow.worker_id.in_(people)).order_by(SkillRow.id)
    bars = select(BarRow).where(BarRow.station_id.in_(places)).order_by(BarRow.id)
    rankings = select(RankingRow).where(RankingRow.station_id.in_(places))
    medical = select(LimitationRow).where(LimitationRow.worker_id.in_(people)).order_by(LimitationRow.id)
    absences = select(AbsenceRow).where(
        AbsenceRow.worker_id.in_(people), AbsenceRow.first <= last, AbsenceRow.last >= first
    )
    loans = select(LoanRow).where(LoanRow.worker_id.in_(people), in_range).order_by(LoanRow.id)
    pins = select(PinRow).join(ShiftRow).where(ShiftRow.line_id == row.id).order_by(PinRow.id)
    crews = select(StationChangeRow).where(
        StationChangeRow.station_id.in_(places),
        StationChangeRow.first <= last,
        StationChangeRow.last >= first,
    )
    changes = select(FileChangeRow).where(FileChangeRow.line_id == row.id).order_by(FileChangeRow.id)
    return LineRecords(
        line=row,
        time_zone=get_plant(session).time_zone,
        shifts=shifts_of(session, row.id, archived_too=True),
        stations=stations_of(session, row.id),
        workers={worker.id: worker for worker in workers},
        members=members,
        guests=frozenset(extra_worker_ids),
        skills=by_worker(session.scalars(skills)),
        bars=by_worker(session.scalars(bars)),
        rankings=by_worker(session.scalars(rankings)),
        limitations=by_worker(session.scalars(medical)),
        absences=by_worker(session.scalars(absences)),
        loans=by_worker(session.scalars(loans)),
        pins=list(session.scalars(pins)),
        station_changes=list(session.scalars(crews.order_by(StationChangeRow.id))),
        file_changes=list(session.scalars(changes)),
    )
