"""The periods of a shift, and how long they really last."""

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field

from app.model.base import Flag, Record

MINUTES_A_DAY = 24 * 60
DAY_SHIFT = (("08:00", "10:00"), ("10:00", "12:00"), ("12:30", "14:30"), ("14:30", "16:30"))


def clock_minutes(text: str) -> int:
    """Minutes after midnight for "HH:MM". "24:00" is midnight."""
    found = re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])|24:00", text.strip())
    if not found:
        raise ValueError('must be a time of day such as "08:00" or "22:30"')
    return int(found[1] or 0) * 60 + int(found[2] or 0)


def clock_text(minutes: int) -> str:
    return f"{minutes // 60 % 24:02d}:{minutes % 60:02d}"


Clock = Annotated[str, Field(strict=True), AfterValidator(lambda text: clock_text(clock_minutes(text)))]


class Period(Record):
    start: Clock
    end: Clock
    continues: Flag = False  # the later part of a period that a repair split

    @property
    def label(self) -> str:
        return f"{self.start}–{self.end}"


@dataclass(frozen=True)
class Span:
    """A period laid on the shift's own clock: minutes after the midnight before the shift starts."""

    start: int
    end: int
    real_minutes: float  # differs from the scheduled length on nights when clocks change

    @property
    def scheduled_minutes(self) -> int:
        return self.end - self.start

    @property
    def hours(self) -> float:
        return self.real_minutes / 60


def moment(date: dt.date, minutes: int, time_zone: str) -> dt.datetime:
    """The instant, in UTC, at which the wall clock shows `minutes` after the midnight that starts `date`."""
    zone = ZoneInfo(time_zone)
    wall = dt.datetime.combine(date, dt.time()) + dt.timedelta(minutes=minutes)
    # A time that the clocks skip happens when they land.
    while wall.replace(tzinfo=zone).astimezone(dt.UTC).astimezone(zone).replace(tzinfo=None) != wall:
        wall += dt.timedelta(minutes=1)
    return wall.replace(tzinfo=zone).astimezone(dt.UTC)


def lay_out(
    periods: Sequence[Period], date: dt.date | None = None, time_zone: str | None = None
) -> tuple[Span, ...]:
    spans: list[Span] = []
    for period in periods:
        earliest = spans[-1].end if spans else 0
        start = earliest + (clock_minutes(period.start) - earliest) % MINUTES_A_DAY
        end = start + (clock_minutes(period.end) - start) % MINUTES_A_DAY
        minutes = float(end - start)
        if date and time_zone:
            minutes = (moment(date, end, time_zone) - moment(date, start, time_zone)).total_seconds() / 60
        spans.append(Span(start, end, minutes))
    return tuple(spans)
