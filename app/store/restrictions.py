"""Which stations medical records and bars rule out. It works on lines that are not yet complete."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.measures.rules.eligibility import bars, eligible
from app.model import Line, Rules, Station, Worker
from app.store.limitations import RESTRICTION_KEYS, Medical, in_force, strictest
from app.store.line_records import by_worker
from app.store.tables.events import FileChangeRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import BarRow


def restrictions_on(session: Session, worker_ids: Collection[int], date: dt.date) -> dict[int, Medical]:
    """All that restricts each worker on a date, plain bars included."""
    parts: dict[int, list[Medical]] = defaultdict(list)
    records = select(LimitationRow).where(LimitationRow.worker_id.in_(worker_ids)).order_by(LimitationRow.id)
    for worker_id, rows in by_worker(session.scalars(records)).items():
        parts[worker_id].append(in_force(rows, date, date))
    for worker_id, plain in by_worker(
        session.scalars(select(BarRow).where(BarRow.worker_id.in_(worker_ids)))
    ).items():
        parts[worker_id].append({"barred": [bar.station_id for bar in plain]})
    for change in session.scalars(select(FileChangeRow).where(FileChangeRow.worker_id.in_(worker_ids))):
        if change.worker_id and change.overlaps(date, date):
            parts[change.worker_id].append({k: v for k, v in change.values.items() if k in RESTRICTION_KEYS})
    return {worker_id: strictest(parts[worker_id]) for worker_id in worker_ids}


def ruled_out(
    rules: Mapping[str, Any], stations: Sequence[StationRow], workers: Mapping[int, Medical]
) -> dict[int, set[int]]:
    """Worker id → the ids of the stations that they may not take, whatever their training."""
    if not (stations and workers):
        return {worker_id: set() for worker_id in workers}
    allowed = eligible(_sketch(rules, stations, workers))
    return {
        worker_id: {stations[index].id for index in (~row).nonzero()[0]}
        for worker_id, row in zip(workers, allowed, strict=True)
    }


def reasons(
    rules: Mapping[str, Any], stations: Sequence[StationRow], medical: Medical
) -> dict[int, list[str]]:
    """Station id → why it is ruled out. These are medical facts."""
    line = _sketch(rules, stations, {0: medical})
    worker, found = line.workers[0], {}
    for row, station in zip(stations, line.stations, strict=True):
        if findings := bars(line, worker, station):
            found[row.id] = [finding.message.partition(": ")[2].rstrip(".") for finding in findings]
    return found


def _sketch(rules: Mapping[str, Any], stations: Sequence[StationRow], workers: Mapping[int, Medical]) -> Line:
    """Enough of a line to judge eligibility. No skill is required, so that training plays no part."""
    here = {station.id for station in stations}
    return Line.model_construct(
        format=1,
        name="",
        periods=(),
        rules=Rules.model_validate(rules),
        stations=tuple(
            Station.model_construct(
                name=str(row.id),
                movements=row.movements,
                frequencies=row.frequencies,
                skills=(*row.requires, *row.skills),
            )
            for row in stations
        ),
        workers=tuple(
            Worker.model_construct(
                name=str(worker_id),
                limitations=medical.get("limitations", {}),
                cannot=tuple(medical.get("cannot", ())),
                barred=tuple(str(id_) for id_ in medical.get("barred", ()) if id_ in here),
            )
            for worker_id, medical in workers.items()
        ),
    )
