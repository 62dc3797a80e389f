"""Lines and their shift patterns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.model.base import fold
from app.model.periods import DAY_SHIFT
from app.store.tables.lines import LineRow, PeriodRow, PinRow, ShiftRow


def active_lines(session: Session) -> list[LineRow]:
    return list(session.scalars(select(LineRow).where(~LineRow.archived).order_by(LineRow.name, LineRow.id)))


def line_named(session: Session, name: str) -> LineRow | None:
    return next((line for line in active_lines(session) if fold(line.name) == fold(name)), None)


def create_line(session: Session, name: str, periods: Sequence[tuple[str, str]] = DAY_SHIFT) -> LineRow:
    """A line with one shift pattern, so that names of stations and workers are all that a plan needs."""
    line = LineRow(name=name, rules={"high_bars_high": True})
    session.add(line)
    session.flush()
    times = [{"start": start, "end": end} for start, end in periods]
    add_shift(session, line.id, shift_name(times), times)
    return line


def shifts_of(session: Session, line_id: int, *, archived_too: bool = False) -> list[ShiftRow]:
    found = session.scalars(select(ShiftRow).where(ShiftRow.line_id == line_id).order_by(ShiftRow.id))
    return [shift for shift in found.unique() if archived_too or not shift.archived]


def most_periods(session: Session) -> Counter[int]:
    """Line id → the number of periods in its longest shift pattern."""
    query = select(ShiftRow.line_id, func.max(PeriodRow.number)).join(PeriodRow).where(~ShiftRow.archived)
    return Counter(dict(session.execute(query.group_by(ShiftRow.line_id)).all()))


def shift_name(periods: Sequence[Mapping[str, Any]]) -> str:
    """What a shift that starts at this time is usually called."""
    start = periods[0]["start"]
    for before, name in (("04:00", "Night"), ("07:00", "Early"), ("12:00", "Day"), ("19:00", "Late")):
        if start < before:
            return f"{name} shift"
    return "Night shift"


def add_shift(session: Session, line_id: int, name: str, periods: Sequence[Mapping[str, Any]]) -> ShiftRow:
    shift = ShiftRow(line_id=line_id, name=name, period_rows=_period_rows(periods))
    session.add(shift)
    session.flush()
    return shift


def set_periods(session: Session, shift: ShiftRow, periods: Sequence[Mapping[str, Any]]) -> None:
    if shift.periods != list(periods):
        shift.period_rows = _period_rows(periods)
        session.execute(delete(PinRow).where(PinRow.shift_id == shift.id, PinRow.period > len(periods)))


def _period_rows(periods: Sequence[Mapping[str, Any]]) -> list[PeriodRow]:
    return [PeriodRow(number=number, **period) for number, period in enumerate(periods, 1)]
