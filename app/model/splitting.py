"""Cutting a period in two at a time of day, so that a change can start in the middle of it."""

from collections.abc import Sequence

from app.model.errors import InputError
from app.model.limits import MOST_PERIODS
from app.model.line import Line, Plan
from app.model.periods import MINUTES_A_DAY, Period, clock_minutes, clock_text, lay_out
from app.model.result import PlanRows
from app.model.rules import Pin
from app.model.station import Station


def shift_minute(line: Line, clock: str) -> int:
    """A time of day on the shift's own clock. One outside the shift falls on the nearer side."""
    start, end = line.spans[0].start, line.spans[-1].end
    minute = start + (clock_minutes(clock) - start) % MINUTES_A_DAY
    nearer_the_start = start + MINUTES_A_DAY - minute <= minute - end
    return minute - MINUTES_A_DAY if nearer_the_start else minute


def periods_before(line: Line, minute: int) -> int:
    """How many periods are over by that minute of the shift's clock."""
    return sum(span.end <= minute for span in line.spans)


def split_at(line: Line, plan: Plan, minute: int) -> tuple[Line, Plan]:
    """The same day with a period starting at that minute. A changeover or a break needs no cut."""
    cut = periods_before(line, minute)
    if cut == len(line.periods) or minute <= line.spans[cut].start:
        return line, plan
    if len(line.periods) == MOST_PERIODS:
        raise InputError(f"The shift has {MOST_PERIODS} periods, the most allowed. Start at a changeover.")
    whole, clock = line.periods[cut], clock_text(minute)
    halves = (whole.changed(end=clock), Period(start=clock, end=whole.end, continues=True))
    split = line.changed(
        periods=(*line.periods[:cut], *halves, *line.periods[cut + 1 :]),
        stations=tuple(_split_station(station, cut) for station in line.stations),
        workers=tuple(w.changed(away=_renumbered(w.away, cut)) if w.away else w for w in line.workers),
        pins=tuple(
            Pin(worker=pin.worker, period=period, station=pin.station)
            for pin in line.pins
            for period in _renumbered((pin.period,), cut)
        ),
    )
    return split, {worker: day[: cut + 1] + day[cut:] for worker, day in plan.items()}


def _split_station(station: Station, cut: int) -> Station:
    if station.closed:
        station = station.changed(closed=_renumbered(station.closed, cut))
    if not any(isinstance(value, list) for value in station.exposure.values()):
        return station
    exposure = {
        hazard: value[: cut + 1] + value[cut:] if isinstance(value, list) else value
        for hazard, value in station.exposure.items()
    }
    return station.changed(exposure=exposure)


def _renumbered(periods: tuple[int, ...], cut: int) -> tuple[int, ...]:
    """Period numbers, from 1, once the period at index `cut` has become two."""
    earlier = [period for period in periods if period <= cut + 1]
    return (*earlier, *(period + 1 for period in periods if period >= cut + 1))


def joined(periods: Sequence[Period]) -> list[Period]:
    """The periods as they were before any cut."""
    whole: list[Period] = []
    for period in periods:
        if period.continues and whole:
            whole[-1] = whole[-1].changed(end=period.end)
        else:
            whole.append(period)
    return whole


def source_periods(line: Line, periods: Sequence[Period]) -> list[int]:
    """For each of the line's periods, the one of `periods` in which it starts."""
    ends = [span.end for span in lay_out(periods)]
    return [min(len(ends) - 1, sum(end <= span.start for end in ends)) for span in line.spans]


def laid_on(line: Line, periods: Sequence[Period], plan: Plan) -> PlanRows:
    """A plan for `periods` on the line's own, which may be cut at other times."""
    sources = source_periods(line, periods)
    return {worker: tuple(day[source] for source in sources) for worker, day in plan.items()}
