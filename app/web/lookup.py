"""The record that an address names, or a page that says there is none."""

from typing import Annotated

from fastapi import Depends, HTTPException
from sqlalchemy.orm import Session

from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import WorkerRow
from app.store.workers import workers_of
from app.web.access import Db


def line_or_404(db: Session, line_id: int) -> LineRow:
    line = db.get(LineRow, line_id)
    if line is None:
        raise HTTPException(404, "There is no such line.")
    return line


def _line_in_path(db: Db, line_id: int) -> LineRow:
    return line_or_404(db, line_id)


# For a path that holds {line_id}. Put it after the viewer, so that a refusal comes before a 404.
StoredLine = Annotated[LineRow, Depends(_line_in_path)]


def shift_or_404(db: Session, line: LineRow, shift_id: int) -> ShiftRow:
    shift = db.get(ShiftRow, shift_id)
    if shift is None or shift.line_id != line.id:
        raise HTTPException(404, f"{line.name} has no such shift pattern.")
    return shift


def station_or_404(db: Session, line: LineRow, station_id: int) -> StationRow:
    station = db.get(StationRow, station_id)
    if station is None or station.line_id != line.id:
        raise HTTPException(404, f"{line.name} has no such station.")
    return station


def worker_or_404(db: Session, worker_id: int) -> WorkerRow:
    worker = db.get(WorkerRow, worker_id)
    if worker is None or worker.erased:
        raise HTTPException(404, "There is no such worker, or their data has been erased.")
    return worker


def member_or_404(db: Session, line: LineRow, worker_id: int) -> WorkerRow:
    worker = next((worker for worker in workers_of(db, line.id) if worker.id == worker_id), None)
    if worker is None:
        raise HTTPException(404, "This person does not work on this line.")
    return worker
