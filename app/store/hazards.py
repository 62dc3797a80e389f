"""A line's hazards as they are stored, which may be before everything is measured."""

from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.measures.hazard_scale import HazardScale
from app.measures.measurements import ByTime, is_by_time
from app.measures.registry import hazard_kinds
from app.model import Hazard, InputError, Period
from app.model.periods import lay_out
from app.model.validation import validated
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow


def scale_of(name: str, definition: Any) -> HazardScale:
    hazard: Hazard = validated(Hazard, definition, ("hazards", name))
    return hazard_kinds()[hazard.kind].scale(name, hazard)


def timed_values(given: Any) -> list[dict[str, Any]]:
    """A stored measurement as {"start", "end", "value"} each, without times where it holds all day."""
    if given is None:
        return []
    return list(given["by_time"]) if is_by_time(given) else [{"value": given}]


def measurement_in_words(scale: HazardScale, given: Any) -> list[str]:
    def told(timed: dict[str, Any]) -> str:
        value = scale.describe_value(scale.read(timed["value"], ()))
        return f"{timed['start']}–{timed['end']}: {value}" if "start" in timed else value

    return [told(timed) for timed in timed_values(given)]


def measurement_gap(scale: HazardScale, station: StationRow, shifts: Sequence[ShiftRow]) -> str | None:
    """What keeps a station's measurement from being planned with, on any of the shifts."""
    given = station.exposure.get(scale.name)
    if given is None:
        return "Not measured"
    try:
        measurement_in_words(scale, given)
    except InputError as error:
        return f"Cannot be used: {error}"
    if not is_by_time(given):
        return None
    times, missing = ByTime.model_validate(given), []
    for shift in shifts:
        periods = [Period.model_construct(**period) for period in shift.periods]
        missing += [
            p.label for p, span in zip(periods, lay_out(periods), strict=True) if not times.covers(span)
        ]
    return f"Not measured for {', '.join(dict.fromkeys(missing))}" if missing else None


def capacity_records(session: Session, line_id: int) -> dict[int, LimitationRow]:
    """By worker id, for those of the line's workers who have one. This is medical data."""
    members = select(MemberRow.worker_id).where(MemberRow.line_id == line_id)
    query = select(LimitationRow).where(
        LimitationRow.origin == "capacity", LimitationRow.worker_id.in_(members)
    )
    return {row.worker_id: row for row in session.scalars(query)}


def capacities_fit(scale: HazardScale, records: Iterable[LimitationRow]) -> bool:
    """Whether every stored personal capacity can be read under a definition."""
    try:
        for record in records:
            if scale.name in record.hazard_capacity:
                scale.read_capacity(record.hazard_capacity[scale.name], ())
    except InputError:
        return False
    return True


def with_entry(stored: dict[str, Any], name: str, value: Any) -> dict[str, Any]:
    """A copy of a JSON column with one entry set, or for None removed. Such columns are assigned whole."""
    if value is None:
        return {key: entry for key, entry in stored.items() if key != name}
    return stored | {name: value}
