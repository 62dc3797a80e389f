"""The exposure record: who worked what, with doses by day, week and month."""

import datetime as dt
from dataclasses import dataclass

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import Select, func, select
from sqlalchemy.orm import Session

from app.files.tables.writer import XLSX_MEDIA_TYPE
from app.store import audit
from app.store.exposure import exposure_of, medical_exposure
from app.store.exposure_totals import FIRST_DAY, Medical, hazards_in, stretches
from app.store.plant import get_plant
from app.store.tables.lines import LineRow
from app.store.tables.published import AttendanceRow, PublishedDayRow
from app.store.tables.workers import WorkerRow
from app.store.viewer import Viewer
from app.web.access import Db, Planner
from app.web.charts.dose_record import dose_chart
from app.web.daily.clock import Now
from app.web.daily.inspection import inspection_workbook
from app.web.formats import plant_zone
from app.web.forms import Form
from app.web.paging import page_of
from app.web.rendering import download, render

router = APIRouter(prefix="/exposure")
MOST_DAYS = 366
MOST_SHIFTS_EXPORTED = 15_000
USUAL_DAYS = {"day": 28, "week": 91, "month": 365}


@dataclass(frozen=True)
class Asked:
    form: Form
    first: dt.date
    last: dt.date
    by: str
    line_id: int | None
    worker: WorkerRow | None

    def people(self) -> Select[WorkerRow]:
        """The archived and the erased too: the record stays whole."""
        if self.worker:
            return select(WorkerRow).where(WorkerRow.id == self.worker.id)
        query = select(WorkerRow).order_by(WorkerRow.name, WorkerRow.id)
        if sought := self.form.value("q").strip().lower():
            named = func.lower(WorkerRow.name).contains(sought, autoescape=True)
            return query.where(named | (func.lower(WorkerRow.badge) == sought))
        day = PublishedDayRow
        days = select(day.id).where(day.line_id == self.line_id, day.date.between(self.first, self.last))
        return query.where(
            WorkerRow.id.in_(select(AttendanceRow.worker_id).where(AttendanceRow.day_id.in_(days)))
        )


def _lines(db: Session) -> list[tuple[int, str]]:
    published = select(PublishedDayRow.id).where(PublishedDayRow.line_id == LineRow.id).exists()
    query = select(LineRow.id, LineRow.name).where(published).order_by(LineRow.archived, LineRow.name)
    return [(id_, name) for id_, name in db.execute(query)]


def _asked(request: Request, db: Session, now: dt.datetime, usual_line: int | None = None) -> Asked:
    form = Form(request.query_params)
    by = form.value("by") if form.value("by") in FIRST_DAY else "day"
    last = form.date("last") or now.astimezone(plant_zone(request)).date()
    first = form.date("first") or last - dt.timedelta(USUAL_DAYS[by] - 1)
    if not 0 <= (last - first).days < MOST_DAYS:
        form.reject("first", "Choose a first day up to a year before the last.")
        first = last
    worker = db.get(WorkerRow, form.integer("worker") or 0)
    if form.value("worker") and worker is None:
        raise HTTPException(404, "There is no such worker.")
    line_id = form.integer("line") or usual_line
    for name, value in (("first", first), ("last", last), ("line", line_id)):
        if name not in form.errors:
            form.put(name, value)
    return Asked(form, first, last, by, line_id, worker)


def _medical(db: Session, viewer: Viewer, ids: list[int], asked: Asked, place: str) -> Medical:
    found = medical_exposure(db, ids, asked.first, asked.last) if viewer.medical else {}
    if found:
        one = asked.worker.id if asked.worker else None
        audit.record(
            db, viewer, "medical.read", worker_id=one, line_id=None if one else asked.line_id, detail=place
        )
    return found


@router.get("")
def exposure_record(request: Request, db: Db, viewer: Planner, now: Now) -> Response:
    lines = _lines(db)
    asked = _asked(request, db, now, lines[0][0] if lines else None)
    page = page_of(request, db.scalar(select(func.count()).select_from(asked.people().subquery())) or 0, 25)
    workers = db.scalars(asked.people().offset(page.offset).limit(page.size)).all()
    ids = [worker.id for worker in workers]
    entries = exposure_of(db, ids, asked.first, asked.last, now)
    medical = _medical(db, viewer, ids, asked, "exposure record")
    if asked.worker:
        record = stretches(entries[asked.worker.id], asked.by, medical)
        hazards = hazards_in(record)
        charts = {key: dose_chart(record, key, asked.by, asked.first, asked.last) for key in hazards}
        return render(
            request, "daily/exposure_of_one.html", asked=asked, record=record, hazards=hazards, charts=charts
        )
    rows = [(worker, next(iter(stretches(entries[worker.id], "all", medical)), None)) for worker in workers]
    hazards = hazards_in(whole for _, whole in rows if whole)
    return render(
        request, "daily/exposure.html", asked=asked, lines=lines, page=page, rows=rows, hazards=hazards
    )


@router.get("/export")
def export(request: Request, db: Db, viewer: Planner, now: Now) -> Response:
    asked = _asked(request, db, now)
    if not asked.form.ok:
        raise HTTPException(422, " ".join(asked.form.errors.values()))
    workers = db.scalars(asked.people()).all()
    ids = [worker.id for worker in workers]
    shifts = select(func.count()).where(
        AttendanceRow.worker_id.in_(ids), AttendanceRow.date.between(asked.first, asked.last)
    )
    if (db.scalar(shifts) or 0) > MOST_SHIFTS_EXPORTED:
        raise HTTPException(
            413, f"One export holds at most {MOST_SHIFTS_EXPORTED:,} shifts. Choose fewer dates."
        )
    entries = exposure_of(db, ids, asked.first, asked.last, now)
    medical = _medical(db, viewer, ids, asked, "exposure export")
    plant, when = get_plant(db), now.astimezone(plant_zone(request))
    notes = [
        f"{plant.name or 'Plant'}, {asked.first} to {asked.last}. Times are in {plant.time_zone}.",
        f"Exported by {viewer.name} on {when:%Y-%m-%d at %H:%M}.",
        "Confidential: it holds personal limits and doses worked out from medical data."
        if medical
        else "Doses are from station data, against the general limits. No medical data is included.",
    ]
    content = inspection_workbook([(worker, entries[worker.id]) for worker in workers], medical, notes)
    return download(content, f"Exposure record {asked.first} to {asked.last}.xlsx", XLSX_MEDIA_TYPE)
