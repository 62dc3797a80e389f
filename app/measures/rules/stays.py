"""How long and how often one worker may be at one station. A fixed post is the opposite: its holder stays."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import accumulate, groupby

import numpy as np

from app.measures.arrays import Problem, StationCap, Stay, Succession
from app.measures.measure import Days, Rule, worked
from app.model import Finding, Line
from app.model.base import exceeds


def _long_stays(line: Line, days: Days) -> Iterator[Finding]:
    most = line.rules.max_stay_minutes
    for worker, day in days if most else ():
        for key, run in groupby(enumerate(day), key=lambda cell: cell[1].key if cell[1] else None):
            periods = [period for period, _ in run]
            minutes = sum(line.spans[period].scheduled_minutes for period in periods)
            if key and most and minutes > most and not line.station(key).fixed_post:
                message = (
                    f"{line.label(worker)} stays at {line.label(line.station(key))} for {minutes} minutes "
                    f"in a row. The most is {most:g}."
                )
                yield Finding(
                    rule="max_stay_minutes",
                    message=message,
                    worker=worker.key,
                    station=key,
                    period=periods[-1] + 1,
                )


def _restrict_stays(line: Line, problem: Problem) -> None:
    most = line.rules.max_stay_minutes
    if most is None:
        return
    rotating = np.array([not station.fixed_post for station in line.stations] + [False])
    shortest: dict[int, int] = {}  # last period → latest first period of a stay that is too long
    for first in range(problem.periods):
        totals = accumulate(span.scheduled_minutes for span in line.spans[first:])
        last = next((period for period, minutes in enumerate(totals, first) if minutes > most), None)
        if last is not None:
            shortest[last] = first
    problem.stays += [Stay(first, last, rotating) for last, first in shortest.items()]


def _visit_weights(line: Line) -> list[float]:
    """A period is one visit. The parts of a split period share that one."""
    wholes = list(accumulate(not period.continues for period in line.periods))
    minutes: dict[int, int] = defaultdict(int)
    for whole, span in zip(wholes, line.spans, strict=True):
        minutes[whole] += span.scheduled_minutes
    return [span.scheduled_minutes / minutes[whole] for whole, span in zip(wholes, line.spans, strict=True)]


def _many_visits(line: Line, days: Days) -> Iterator[Finding]:
    most, weights = line.rules.max_visits, _visit_weights(line)
    for worker, day in days if most else ():
        visits: dict[str, float] = defaultdict(float)
        for period, station in worked(day):
            visits[station.key] += 0 if station.fixed_post else weights[period]
        for key, count in visits.items():
            if most and exceeds(count, most):
                where = line.label(line.station(key))
                message = f"{line.label(worker)} spends {count:.3g} periods at {where}. The most is {most}."
                yield Finding(rule="max_visits", message=message, worker=worker.key, station=key)


def _restrict_visits(line: Line, problem: Problem) -> None:
    if most := line.rules.max_visits:
        caps = np.array([[np.inf if station.fixed_post else most for station in line.stations] + [np.inf]])
        problem.caps.append(StationCap("max_visits", np.array(_visit_weights(line)), caps))


def _left_posts(line: Line, days: Days) -> Iterator[Finding]:
    for worker, day in days:
        for period, station in worked(day[:-1]):
            could_stay = worker.is_present(period + 1) and station.places(period + 1)[1]
            if station.fixed_post and could_stay and day[period + 1] is not station:
                message = f"{line.label(worker)} leaves {line.label(station)}, which is a fixed post."
                yield Finding(
                    rule="fixed_post",
                    message=message,
                    worker=worker.key,
                    station=station.key,
                    period=period + 2,
                )


def _restrict_posts(line: Line, problem: Problem) -> None:
    for period in range(problem.periods - 1):
        held = np.array([s.fixed_post and s.places(period + 1)[1] > 0 for s in line.stations] + [False])
        if held.any():
            leaving = held[:, None] & ~np.eye(len(held), dtype=bool)
            problem.successions.append(Succession("fixed_post", period, leaving))


RULES = (
    Rule("max_stay_minutes", _long_stays, _restrict_stays),
    Rule("max_visits", _many_visits, _restrict_visits),
    Rule("fixed_post", _left_posts, _restrict_posts),
)
