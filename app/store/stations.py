"""The stations of a line."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.store.tables.stations import StationRow

# Keys of the line file that are columns of the same name, with what an absent key means.
PLAIN_KEYS: dict[str, Any] = {
    "name": "",
    "crew": 1,
    "max_crew": None,
    "closed": [],
    "fixed_post": False,
    "movements": None,
    "frequencies": None,
    "demands": {},
    "risk": {},
    "requires": [],
    "skills": [],
    "exposure": {},
}


def stations_of(session: Session, line_id: int, *, archived_too: bool = False) -> list[StationRow]:
    query = select(StationRow).where(StationRow.line_id == line_id).order_by(StationRow.place, StationRow.id)
    return list(session.scalars(query if archived_too else query.where(~StationRow.archived)))


def next_station_place(session: Session, line_id: int) -> int:
    return 1 + (session.scalar(select(func.max(StationRow.place)).where(StationRow.line_id == line_id)) or 0)


def station_data(row: StationRow) -> dict[str, Any]:
    """As in the line file, without `competence_order`, which needs the workers' keys."""
    data = {key: getattr(row, key) for key, absent in PLAIN_KEYS.items() if getattr(row, key) != absent}
    if row.code is not None:
        data["id"] = row.code
    if row.x is not None and row.y is not None:
        data["position"] = {"x": row.x, "y": row.y}
    return data | row.other_keys


def station_columns(data: Mapping[str, Any]) -> dict[str, Any]:
    """The reverse of `station_data`."""
    position = data.get("position") or {}
    known = {*PLAIN_KEYS, "id", "position", "competence_order"}
    return {key: data.get(key, absent) for key, absent in PLAIN_KEYS.items()} | {
        "code": data.get("id"),
        "x": position.get("x"),
        "y": position.get("y"),
        "other_keys": {key: value for key, value in data.items() if key not in known},
    }
