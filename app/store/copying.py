"""Copies of lines, shift patterns and stations. None carries anything about a person."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import inspect
from sqlalchemy.orm import Session

from app.model.base import fold, folded
from app.store.lines import active_lines, add_shift, shifts_of
from app.store.references import translated
from app.store.stations import next_station_place, stations_of
from app.store.tables.base import Base
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.stations import StationRow


def copy_line(session: Session, line: LineRow) -> LineRow:
    """A copy of a line that waits for its medical data waits too: the same people are likely to join it."""
    name = name_for_copy(line.name, (other.name for other in active_lines(session)))
    copy = LineRow(**_columns(line, name=name, other_keys={}))
    session.add(copy)
    session.flush()
    for shift in shifts_of(session, line.id):
        add_shift(session, copy.id, shift.name, shift.periods)
    stations = {
        station.id: StationRow(**_columns(station, line_id=copy.id, competence_order=None))
        for station in stations_of(session, line.id)
    }
    session.add_all(stations.values())
    session.flush()
    ids = {old: new.id for old, new in stations.items()}
    copy.hour_rules = [translated(rule, {}, ids) for rule in line.hour_rules if rule.get("workers") is None]
    return copy


def copy_shift(session: Session, shift: ShiftRow) -> ShiftRow:
    name = name_for_copy(shift.name, (other.name for other in shifts_of(session, shift.line_id)))
    return add_shift(session, shift.line_id, name, shift.periods)


def copy_station(session: Session, station: StationRow) -> StationRow:
    others = stations_of(session, station.line_id)
    name = name_for_copy(station.name, (name for other in others for name in (other.name, other.key)))
    place = next_station_place(session, station.line_id)
    copy = StationRow(**_columns(station, name=name, code=None, x=None, y=None, place=place))
    session.add(copy)
    session.flush()
    return copy


def name_for_copy(name: str, taken: Iterable[str]) -> str:
    known, copy, number = folded(taken), f"{name[:180]} (copy)", 1
    while fold(copy) in known:
        number += 1
        copy = f"{name[:180]} (copy {number})"
    return copy


def _columns(row: Base, **changes: Any) -> dict[str, Any]:
    names = (column.key for column in inspect(type(row)).column_attrs)
    return {name: getattr(row, name) for name in names if name not in ("id", "archived")} | changes
