"""Medical records, and what several come to together. Callers check access and write the audit log."""

import datetime as dt
from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model.base import fold
from app.store.tables.limitations import LimitationRow

RESTRICTION_KEYS = ("limitations", "cannot", "barred", "max_minutes", "max_work_minutes")
CAPACITY_KEYS = ("limits", "capacities", "hazard_capacity")
Medical = dict[str, Any]  # the keys above as in the line file, but with ids for stations


def limitations_of(session: Session, worker_id: int) -> list[LimitationRow]:
    query = select(LimitationRow).where(LimitationRow.worker_id == worker_id)
    return list(session.scalars(query.order_by(LimitationRow.id)))


def capacity_record(session: Session, worker_id: int) -> LimitationRow:
    """The worker's personal limits and capacities. If there are none yet, a new row to `session.add`."""
    stored = (row for row in limitations_of(session, worker_id) if row.origin == "capacity")
    return next(stored, None) or blank_record(worker_id, "capacity")


def blank_record(worker_id: int, origin: str = "form") -> LimitationRow:
    empty: Medical = {key: {} for key in ("limitations", "max_minutes", *CAPACITY_KEYS)}
    return LimitationRow(worker_id=worker_id, origin=origin, cannot=[], barred=[], steps=[], **empty)


def values_of(row: LimitationRow) -> Medical:
    values = {key: getattr(row, key) for key in (*RESTRICTION_KEYS, *CAPACITY_KEYS)}
    return {key: value for key, value in values.items() if value not in (None, {}, [])}


def step_minutes(row: LimitationRow, day: dt.date) -> float | None:
    """The return-to-work step of a day. The first step holds from the record's start."""
    reached = [step for step in row.steps if step["from"] <= day.isoformat()] or row.steps[:1]
    return reached[-1]["minutes"] if reached else None


def in_force(rows: Iterable[LimitationRow], first: dt.date, last: dt.date) -> Medical:
    """What holds for a shift that touches these dates: any overlap counts for the whole shift."""
    parts = []
    for row in rows:
        if row.overlaps(first, last):
            parts.append(values_of(row))
            steps = (step_minutes(row, day) for day in (first, last) if row.overlaps(day, day))
            parts += [{"max_work_minutes": minutes} for minutes in steps if minutes is not None]
    return strictest(parts)


def strictest(parts: Iterable[Mapping[str, Any]]) -> Medical:
    whole: Medical = {}
    for part in parts:
        for key, value in part.items():
            if value is not None:
                whole[key] = _stricter(key, whole[key], value) if key in whole else value
    return whole


def _stricter(key: str, one: Any, other: Any) -> Any:
    if key == "max_work_minutes":
        return min(one, other)
    if key == "barred":
        return list(dict.fromkeys([*one, *other]))
    if key == "cannot":
        return list({fold(name): name for name in [*one, *other]}.values())
    if key == "hazard_capacity":
        return other | one  # these have no common order, so the earlier record stands
    free_text = key in ("limitations", "capacities")
    merged, spelling = dict(one), {fold(name): name for name in one}
    for name, value in other.items():
        known = spelling.get(fold(name), name) if free_text else name
        merged[known] = (max if key == "limitations" else min)(merged.get(known, value), value)
    return merged


def beyond(values: Mapping[str, Any], known: Mapping[str, Any]) -> Medical:
    """The part of `values` that `known` does not already say in the same words."""
    rest: Medical = {}
    for key, value in values.items():
        said = known.get(key)
        if isinstance(value, dict):
            value = {name: entry for name, entry in value.items() if (said or {}).get(name) != entry}
        elif isinstance(value, list):
            value = [entry for entry in value if entry not in (said or [])]
        elif value == said:
            continue
        if value not in (None, {}, []):
            rest[key] = value
    return rest
