"""Who could help out on a shift that is not their own."""

import datetime as dt
from collections.abc import Collection
from dataclasses import dataclass

from sqlalchemy import Select, func, or_, select
from sqlalchemy.orm import Session

from app.model.base import fold
from app.store.cover import able_to_take
from app.store.published import days_of_workers, rotas
from app.store.stations import stations_of
from app.store.tables.events import AbsenceRow, LoanRow
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.published import AttendanceRow, PublishedDayRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, SkillRow, WorkerRow

MOST_CONSIDERED = 150
MOST_OFFERED = 20


@dataclass(frozen=True)
class Helper:
    worker: WorkerRow
    stations: list[StationRow]  # those that they can take, the short-staffed first
    fills_gaps: int
    line: str  # where they are published at that time, if anywhere
    station: str | None
    other_shift: PublishedDayRow | None  # one of theirs on that date that is over, or still to come


def available(shift: ShiftRow, date: dt.date) -> Select[WorkerRow]:
    """Not on this shift, not absent, and not lent to anyone."""
    own = select(MemberRow.worker_id).where(
        MemberRow.line_id == shift.line_id, or_(MemberRow.shift_id.is_(None), MemberRow.shift_id == shift.id)
    )
    absent = select(AbsenceRow.worker_id).where(AbsenceRow.first <= date, AbsenceRow.last >= date)
    lent = select(LoanRow.worker_id).where(LoanRow.date == date)
    return select(WorkerRow).where(
        ~WorkerRow.archived, *(WorkerRow.id.not_in(ids) for ids in (own, absent, lent))
    )


def helpers(
    session: Session,
    shift: ShiftRow,
    date: dt.date,
    when: dt.datetime,
    gaps: Collection[int],
    people: Select[WorkerRow],
) -> list[Helper]:
    """Those of `people` who can take a station here. `gaps` are the ids of the short-staffed stations."""
    stations = sorted(
        (s for s in stations_of(session, shift.line_id) if s.crew), key=lambda s: s.id not in gaps
    )
    wanted = {fold(skill) for s in stations if s.id in gaps or not gaps for skill in s.requires}
    skills = select(func.count()).where(SkillRow.worker_id == WorkerRow.id, SkillRow.key.in_(wanted))
    under_way = (
        PublishedDayRow.current.is_(True),
        PublishedDayRow.starts_at <= when,
        PublishedDayRow.ends_at > when,
    )
    at_work = select(AttendanceRow.worker_id).join(PublishedDayRow).where(*under_way)
    order = (skills.scalar_subquery().desc(), WorkerRow.id.in_(at_work).desc(), WorkerRow.name, WorkerRow.id)
    workers = session.scalars(people.order_by(*order).limit(MOST_CONSIDERED)).all()
    if not workers or not stations:
        return []
    ids = [worker.id for worker in workers]
    able = able_to_take(session, session.get_one(LineRow, shift.line_id), stations, ids, date)
    places: dict[int, tuple[str, str | None]] = {}
    for rota in rotas(
        session, days_of_workers(ids, date - dt.timedelta(1), date + dt.timedelta(1)).where(*under_way)
    ):
        for key in rota.row.plan.keys() & map(str, ids):
            if stint := next((stint for stint in rota.stints(key) if stint.ends_at > when), None):
                places[int(key)] = (rota.row.line_name, stint.station)
    that_date = (
        select(AttendanceRow.worker_id, PublishedDayRow)
        .join(PublishedDayRow)
        .where(AttendanceRow.worker_id.in_(ids), AttendanceRow.date == date)
        .where((PublishedDayRow.ends_at <= when) | (PublishedDayRow.starts_at > when))
    )
    other_shifts = dict(session.execute(that_date).all())
    found = [
        Helper(
            worker,
            can,
            sum(station.id in gaps for station in can),
            *places.get(worker.id, ("", None)),
            other_shifts.get(worker.id),
        )
        for worker in workers
        if (can := [station for station in stations if worker.id in able[station.id]])
    ]
    found.sort(
        key=lambda one: (
            -one.fills_gaps,
            not one.line,
            one.station is not None,
            one.other_shift is not None,
            -len(one.stations),
        )
    )
    return found[:MOST_OFFERED]
