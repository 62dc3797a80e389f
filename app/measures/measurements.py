"""Measurements that change with the time of day, and how they fall on a shift's periods.

A station's value is one value for the whole day, a list with one for each period, or
`{"by_time": [{"start", "end", "value"}, …]}`. Only the first and the last hold for every shift pattern.
"""

from collections.abc import Callable, Sequence
from typing import Annotated, Any

from pydantic import Field, JsonValue, ValidationInfo, field_validator

from app.model.base import Record
from app.model.periods import MINUTES_A_DAY, Clock, Period, Span, clock_minutes, lay_out

MOST_TIMES = 48


class TimedValue(Record):
    start: Clock
    end: Clock
    value: JsonValue

    @field_validator("end")
    @classmethod
    def _lasts(cls, end: str, info: ValidationInfo) -> str:
        if end == info.data.get("start"):
            raise ValueError("must differ from the start")
        return end

    @property
    def span(self) -> Span:
        return lay_out([Period(start=self.start, end=self.end)])[0]

    def minutes_within(self, span: Span) -> int:
        start = clock_minutes(self.start)
        length = (clock_minutes(self.end) - start) % MINUTES_A_DAY
        starts = (start + day * MINUTES_A_DAY for day in range(-1, span.end // MINUTES_A_DAY + 1))
        return sum(max(0, min(span.end, begin + length) - max(span.start, begin)) for begin in starts)


class ByTime(Record):
    by_time: Annotated[tuple[TimedValue, ...], Field(min_length=1, max_length=MOST_TIMES)]

    def clashes(self) -> list[int]:
        """The entries whose times overlap an earlier one's."""
        return [
            index
            for index, timed in enumerate(self.by_time)
            if any(earlier.minutes_within(timed.span) for earlier in self.by_time[:index])
        ]

    def covers(self, span: Span) -> bool:
        return sum(timed.minutes_within(span) for timed in self.by_time) >= span.scheduled_minutes


def is_by_time(value: object) -> bool:
    return isinstance(value, dict) and "by_time" in value


def with_each_value(given: Any, change: Callable[[Any], Any]) -> Any:
    """A station's measurement in the same form, with each value in it changed."""
    if isinstance(given, list):
        return [change(value) for value in given]
    if is_by_time(given):
        return {"by_time": [timed | {"value": change(timed["value"])} for timed in given["by_time"]]}
    return change(given)


def by_clock(value: Any, periods: Sequence[Period]) -> Any:
    """A list by period as times of day, which hold for any shift pattern. Other values stay as they are."""
    if not isinstance(value, list):
        return value
    times: list[dict[str, Any]] = []
    for period, entry in zip(periods, value, strict=True):
        if times and times[-1]["end"] == period.start and times[-1]["value"] == entry:
            if times[-1]["start"] == period.end:  # right round the clock
                return entry
            times[-1]["end"] = period.end
        else:
            times.append({"start": period.start, "end": period.end, "value": entry})
    return {"by_time": times}


def by_period(value: Any, periods: Sequence[Period]) -> Any:
    """The reverse of `by_clock`, where each period lies within one of the times."""
    if not is_by_time(value):
        return value
    times = ByTime.model_validate(value).by_time
    entries = [
        timed.value
        for span in lay_out(periods)
        for timed in times
        if timed.minutes_within(span) == span.scheduled_minutes
    ]
    return entries if len(entries) == len(periods) else value
