"""Who can take which station today: trained for it, and not ruled out. It never says why someone is."""

import datetime as dt
from collections.abc import Collection, Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model.base import folded
from app.store.restrictions import restrictions_on, ruled_out
from app.store.skills import skills_held
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow


def barred_from(
    session: Session,
    line: LineRow,
    stations: Sequence[StationRow],
    worker_ids: Collection[int],
    date: dt.date,
) -> dict[int, set[int]]:
    """Worker id → the ids of the stations that they may not take."""
    return ruled_out(line.rules, stations, restrictions_on(session, worker_ids, date))


def lines_with_stations(session: Session, worker_id: int) -> list[tuple[LineRow, list[StationRow]]]:
    """The lines on which a worker serves."""
    own = select(LineRow).join(MemberRow).where(MemberRow.worker_id == worker_id, ~LineRow.archived)
    lines = session.scalars(own.order_by(LineRow.name)).all()
    theirs = select(StationRow).where(StationRow.line_id.in_(line.id for line in lines), ~StationRow.archived)
    stations = session.scalars(theirs.order_by(StationRow.place, StationRow.id)).all()
    return [(line, [station for station in stations if station.line_id == line.id]) for line in lines]


def barred_from_lines(session: Session, worker_id: int, date: dt.date) -> list[tuple[LineRow, list[str]]]:
    """Each of a worker's lines, with the names of the stations there that they may not take."""
    restrictions, found = restrictions_on(session, [worker_id], date), []
    for line, stations in lines_with_stations(session, worker_id):
        barred = ruled_out(line.rules, stations, restrictions)[worker_id]
        found.append((line, [station.label for station in stations if station.id in barred]))
    return found


def able_to_take(
    session: Session,
    line: LineRow,
    stations: Sequence[StationRow],
    worker_ids: Collection[int],
    date: dt.date,
) -> dict[int, set[int]]:
    """Station id → the ids of the workers who can take it."""
    barred = barred_from(session, line, stations, worker_ids, date)
    held = skills_held(session, worker_ids)
    valid = {id_: {key for key, until in held[id_].items() if date <= until} for id_ in worker_ids}
    needs = {station.id: folded(station.requires) for station in stations}
    return {
        station_id: {id_ for id_ in worker_ids if needed <= valid[id_] and station_id not in barred[id_]}
        for station_id, needed in needs.items()
    }
