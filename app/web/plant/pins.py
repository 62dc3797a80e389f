"""Pins: a worker who is at one station, or free, in certain periods of every plan."""

from collections.abc import Iterator

from fastapi import APIRouter, Request, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.cover import able_to_take
from app.store.lines import shifts_of
from app.store.plant import plant_today
from app.store.stations import stations_of
from app.store.tables.lines import LineRow, PinRow
from app.store.tables.workers import WorkerRow
from app.store.workers import members_of, workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404, shift_or_404
from app.web.plant.editing import form_page
from app.web.rendering import redirect

router = APIRouter(prefix="/lines/{line_id}/rules/pins")
FREE = "free"


class PinChoices:
    """What the form offers. The periods follow from the shift, and the people from shift and station."""

    def __init__(self, db: Session, line: LineRow, form: Form) -> None:
        self.line, self.shifts, self.stations = line, shifts_of(db, line.id), stations_of(db, line.id)
        self.shift = next((shift for shift in self.shifts if form.has("shift", shift.id)), self.shifts[0])
        self.station = next((station for station in self.stations if form.has("station", station.id)), None)
        self.workers = {worker.id: worker for worker in workers_of(db, line.id, self.shift.id)}
        self.offered = list(self.workers.values())
        if self.station:
            able = able_to_take(db, line, [self.station], self.workers.keys(), plant_today(db))
            self.offered = [worker for worker in self.offered if worker.id in able[self.station.id]]


def _obstacles(db: Session, choices: PinChoices, worker: WorkerRow, periods: list[int]) -> Iterator[str]:
    station, away = choices.station, members_of(db, choices.line.id)[worker.id].away
    open_to = {None, *(station.id for station in choices.stations)}
    stored = db.scalars(select(PinRow).where(PinRow.shift_id == choices.shift.id))
    pins = [pin for pin in stored if pin.worker_id in choices.workers and pin.station_id in open_to]
    for period in periods:
        then = [pin for pin in pins if pin.period == period]
        if any(pin.worker_id == worker.id for pin in then):
            yield f"{worker.label} is already pinned in period {period}. Remove that pin first."
        elif station and period in away:
            yield f"{worker.label} does not work in period {period}."
        elif station and (station.crew == 0 or period in station.closed):
            yield f"{station.label} is closed in period {period}."
        elif station and sum(pin.station_id == station.id for pin in then) >= (
            station.max_crew or station.crew
        ):
            yield f"Every place at {station.label} is already pinned in period {period}."


@router.get("")
def new_pin(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line, form = line_or_404(db, line_id), Form(request.query_params)
    return form_page(request, "pin", form, line=line, choices=PinChoices(db, line, form))


@router.post("")
def add(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    choices = PinChoices(db, line, form)
    form.choice("shift", [str(choices.shift.id)])
    form.choice("station", [FREE, *(str(station.id) for station in choices.stations)])
    worker = next((worker for worker in choices.offered if form.has("worker", worker.id)), None)
    periods = [row.number for row in choices.shift.period_rows if form.has("periods", row.number)]
    if not periods:
        form.reject("periods", "Tick at least one period.")
    if worker is None:
        form.reject("worker", "Choose someone on this shift who is trained for the station and may take it.")
    elif obstacle := next(_obstacles(db, choices, worker, periods), None):
        form.reject("periods", obstacle)
    if not (form.ok and worker):
        return form_page(request, "pin", form, line=line, choices=choices)
    shift_id, station_id = choices.shift.id, choices.station.id if choices.station else None
    mine = select(PinRow).where(PinRow.shift_id == shift_id, PinRow.worker_id == worker.id)
    for lapsed in db.scalars(mine.where(PinRow.period.in_(periods))).all():  # at an archived station
        db.delete(lapsed)
    db.add_all(
        PinRow(shift_id=shift_id, worker_id=worker.id, period=p, station_id=station_id) for p in periods
    )
    return redirect(request, f"/lines/{line.id}/rules", f"Pinned {worker.label}.")


@router.post("/remove")
def remove(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    if pin := db.get(PinRow, form.integer("pin") or 0):
        shift_or_404(db, line, pin.shift_id)
        db.delete(pin)
    return redirect(request, f"/lines/{line.id}/rules", "Removed the pin.")
