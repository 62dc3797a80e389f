"""Absences. No reason is taken: that would be medical data."""

import datetime as dt
from typing import Annotated
from zoneinfo import ZoneInfo

from fastapi import HTTPException, Response
from pydantic import Field
from sqlalchemy import ColumnElement, select, true
from sqlalchemy.orm import Session

from app.model.periods import Clock
from app.store.day_events import report, take_back
from app.store.plant import get_plant
from app.store.published import ONE_DAY, days_of_workers
from app.store.tables.events import AbsenceRow
from app.store.tables.published import PublishedDayRow
from app.store.tables.workers import MemberRow, WorkerRow
from app.store.viewer import Viewer
from app.web.access import Db
from app.web.api.common import (
    MOST_DAYS,
    Answer,
    Caller,
    Date,
    Dates,
    Id,
    Name,
    OfWorker,
    Page,
    Paging,
    Sent,
    WorkerRef,
    api_router,
)
from app.web.daily.clock import Now

router = api_router("Absences")


class Absence(Answer):
    id: int
    worker: WorkerRef
    first: dt.date
    last: dt.date
    from_time: str | None


class AbsenceSent(Sent):
    badge: Name | None = None
    """Give this or `worker_id`."""
    worker_id: Id | None = None
    first: Date
    """The day on which the first missed shift starts."""
    last: Date | None = None
    """Included, and within a year. Default: `first`."""
    from_time: (
        Annotated[Clock, Field(json_schema_extra={"pattern": "^([01][0-9]|2[0-3]):[0-5][0-9]$"})] | None
    ) = None
    """Such as 10:30, for someone who leaves during the first day's shift."""


@router.get("/absences")
def list_absences(
    viewer: Caller, db: Db, dates: Dates, paging: Paging, worker_id: OfWorker = None
) -> Page[Absence]:
    """The absences that touch these days. A supervisor gets those of their own lines' workers."""
    query = select(AbsenceRow).join(WorkerRow).where(_visible(viewer))
    query = query.where(AbsenceRow.first <= dates.until, AbsenceRow.last >= dates.first)
    if worker_id:
        query = query.where(AbsenceRow.worker_id == worker_id)
    rows = db.execute(paging.of(query, AbsenceRow.id).add_columns(WorkerRow)).all()
    items = [_answer(absence, worker) for absence, worker in rows]
    return Page(items=items, next=paging.next([item.id for item in items]))


@router.post("/absences")
def report_absence(viewer: Caller, db: Db, now: Now, sent: AbsenceSent) -> Absence:
    """Records an absence, and flags the published days that need the worker for repair.

    Days that are over stay as they were worked, so an earlier `first` moves to today. If a stored absence covers
    this one, that is the answer.
    """
    if (sent.badge is None) == (sent.worker_id is None):
        raise HTTPException(422, "Give either badge or worker_id.")
    meant = WorkerRow.id == sent.worker_id if sent.worker_id else WorkerRow.badge == sent.badge
    worker = db.scalar(select(WorkerRow).where(meant, _visible(viewer), ~WorkerRow.erased))
    if worker is None:
        raise HTTPException(404, "There is no such worker on your lines.")
    first, last = max(sent.first, _first_open_day(db, worker.id, now)), sent.last or sent.first
    if not 0 <= (last - sent.first).days < MOST_DAYS:
        raise HTTPException(422, "last: must be on or after first, and within a year of it.")
    if last < first:
        raise HTTPException(409, "Those days are over, and stay as they were worked.")
    covering = select(AbsenceRow).where(
        AbsenceRow.worker_id == worker.id, AbsenceRow.first <= first, AbsenceRow.last >= last
    )
    row = db.scalar(covering.where((AbsenceRow.first < first) | AbsenceRow.from_time.is_(None)).limit(1))
    time = sent.from_time if first == sent.first else None
    return _answer(
        row or report(db, AbsenceRow, worker_id=worker.id, first=first, last=last, from_time=time), worker
    )


@router.delete("/absences/{absence_id}", status_code=204)
def end_absence(viewer: Caller, db: Db, now: Now, absence_id: Id) -> Response:
    """Takes an absence back from today on. Its days that are over stay."""
    row = db.scalar(select(AbsenceRow).join(WorkerRow).where(AbsenceRow.id == absence_id, _visible(viewer)))
    if row is None:
        raise HTTPException(404, "There is no such absence on your lines.")
    if row.last >= (today := _first_open_day(db, row.worker_id, now)):
        take_back(db, row, today)
    return Response(status_code=204)


def _visible(viewer: Viewer) -> ColumnElement[bool]:
    own = select(MemberRow.worker_id).where(MemberRow.line_id.in_(viewer.line_ids))
    return true() if viewer.can_plan else WorkerRow.id.in_(own)


def _first_open_day(db: Session, worker_id: int, now: dt.datetime) -> dt.date:
    """Today, or yesterday while the worker's night shift still runs."""
    today = now.astimezone(ZoneInfo(get_plant(db).time_zone)).date()
    running = days_of_workers([worker_id], today - ONE_DAY, today - ONE_DAY).where(
        PublishedDayRow.ends_at > now
    )
    return today - ONE_DAY if db.scalar(running.limit(1)) else today


def _answer(row: AbsenceRow, worker: WorkerRow) -> Absence:
    return Absence(
        id=row.id, worker=WorkerRef.of(worker), first=row.first, last=row.last, from_time=row.from_time
    )
