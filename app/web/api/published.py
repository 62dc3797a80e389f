"""What people work: the published days, and the exposure record that they add up to."""

import datetime as dt
from collections.abc import Iterable

from fastapi import HTTPException
from sqlalchemy import select

from app.store import audit
from app.store.exposure import exposure_of, medical_exposure
from app.store.exposure_totals import Stretch, stretches
from app.store.flags import refresh_flags
from app.store.published import days_in_force, rotas
from app.store.rota import Rota, Stint
from app.store.tables.published import AttendanceRow, PublishedDayRow
from app.store.tables.workers import WorkerRow
from app.web.access import Db, require_line
from app.web.api.common import (
    Answer,
    Caller,
    Dates,
    OfLine,
    OfWorker,
    Page,
    Paging,
    PlanningCaller,
    StationRef,
    WorkerRef,
    api_router,
)
from app.web.daily.clock import Now

router = api_router("Published days and exposure")
MOST_WORKER_DAYS = 15_000  # in one answer


class Stay(Answer):
    starts_at: dt.datetime
    ends_at: dt.datetime
    station: StationRef | None
    """Null: at work, but free."""


class Assignment(Answer):
    worker: WorkerRef
    periods: list[Stay]
    """Those in which the worker is present."""


class PublishedDay(Answer):
    id: int
    """Of this revision. A repair makes a new one."""
    line_id: int
    shift_id: int
    date: dt.date
    revision: int
    valid: bool
    """False if a later change, such as an absence or a new limitation, broke a rule. It needs a repair."""
    time_zone: str
    assignments: list[Assignment]


class Dose(Answer):
    hazard: str
    kind: str
    dose: float
    """In the unit of the hazard's limit in a line file: for noise, 1 is 100 %."""
    limit: float | None
    over_limit: bool
    text: str
    """The dose as the pages show it, with its unit."""


class ExposureDay(Answer):
    date: dt.date
    minutes: float
    work: list[Stay]
    """On all lines."""
    doses: list[Dose]
    """A hazard that was not measured is left out. It is not zero."""


class Exposure(Answer):
    worker: WorkerRef
    redacted: bool
    """True without medical access: limits are then the general ones, and doses that need a capacity are left out."""
    days: list[ExposureDay]


@router.get("/published")
def list_published_days(
    viewer: Caller, db: Db, now: Now, dates: Dates, paging: Paging, line_id: OfLine = None
) -> Page[PublishedDay]:
    """The plan in force for each shift on these days. A supervisor gets their own lines."""
    if line_id:
        require_line(viewer, line_id)
    lines = [line_id] if line_id else None if viewer.can_plan else viewer.line_ids
    days = rotas(db, paging.of(days_in_force(dates.first, dates.until, lines), PublishedDayRow.id))
    _refuse_too_many(sum(len(day.row.plan) for day in days))
    refresh_flags(db, [day.row for day in days], now)
    ids = {int(key) for day in days for key in day.row.plan}
    workers = {str(w.id): WorkerRef.of(w) for w in db.scalars(select(WorkerRow).where(WorkerRow.id.in_(ids)))}
    return Page(
        items=[_published(day, workers) for day in days], next=paging.next([day.row.id for day in days])
    )


@router.get("/exposure")
def list_exposure(
    viewer: PlanningCaller,
    db: Db,
    now: Now,
    dates: Dates,
    paging: Paging,
    line_id: OfLine = None,
    worker_id: OfWorker = None,
) -> Page[Exposure]:
    """What each person has worked so far on these days, and their daily doses over all lines."""
    first, last = dates.first, dates.until
    attending = select(AttendanceRow.worker_id).where(AttendanceRow.date.between(first, last))
    if line_id:
        attending = attending.join(PublishedDayRow).where(PublishedDayRow.line_id == line_id)
    if worker_id:
        attending = attending.where(AttendanceRow.worker_id == worker_id)
    workers = db.scalars(paging.of(select(WorkerRow).where(WorkerRow.id.in_(attending)), WorkerRow.id)).all()
    ids = [worker.id for worker in workers]
    _refuse_too_many(len(ids) * ((last - first).days + 1))
    entries = exposure_of(db, ids, first, last, now)
    medical = medical_exposure(db, ids, first, last) if viewer.medical else {}
    if medical:
        audit.record(db, viewer, "medical.read", worker_id=worker_id, detail="exposure through the API")
    items = [
        Exposure(
            worker=WorkerRef.of(worker),
            redacted=not viewer.medical,
            days=[_exposure(day) for day in stretches(entries[worker.id], "day", medical)],
        )
        for worker in workers
    ]
    return Page(items=items, next=paging.next(ids))


def _refuse_too_many(worker_days: int) -> None:
    if worker_days > MOST_WORKER_DAYS:
        raise HTTPException(
            413, f"One answer holds at most {MOST_WORKER_DAYS:,} worker-days. Send a lower limit."
        )


def _stays(stints: Iterable[Stint]) -> list[Stay]:
    return [
        Stay(
            starts_at=stint.starts_at,
            ends_at=stint.ends_at,
            station=StationRef(id=int(stint.station_id), name=stint.station or "")
            if stint.station_id
            else None,
        )
        for stint in stints
    ]


def _published(day: Rota, workers: dict[str, WorkerRef]) -> PublishedDay:
    row = day.row
    return PublishedDay(
        id=row.id,
        line_id=row.line_id,
        shift_id=row.shift_id,
        date=row.date,
        revision=row.revision,
        valid=not row.flagged,
        time_zone=day.time_zone,
        assignments=[Assignment(worker=workers[key], periods=_stays(day.stints(key))) for key in row.plan],
    )


def _exposure(day: Stretch) -> ExposureDay:
    doses = [
        Dose(
            hazard=dose.scale.name,
            kind=dose.scale.hazard.kind,
            dose=dose.amount,
            limit=None if dose.share is None else dose.limit,
            over_limit=dose.is_over,
            text=dose.texts[0],
        )
        for [dose] in day.doses.values()
    ]
    work = _stays(stint for entry in day.entries for stint in entry.work)
    return ExposureDay(date=day.first, minutes=day.minutes, work=work, doses=doses)
