"""Metres walked at changeovers, in straight lines. Walks to and from a free period do not count."""

import math

import numpy as np

from app.measures.arrays import Cost, PairCost
from app.measures.measure import Score, changeovers
from app.model import Day, Line, Station, Worker


def _point(station: Station) -> tuple[float, float]:
    assert station.position is not None, "a line is only scored for walking when every station has a position"
    return station.position.x, station.position.y


def _of_day(line: Line, worker: Worker, day: Day) -> float:
    return sum(math.dist(_point(before), _point(after)) for _, before, after in changeovers(day))


def _cost(line: Line) -> Cost:
    x, y = np.array([_point(station) for station in line.stations]).T
    metres = np.pad(np.hypot(x[:, None] - x, y[:, None] - y), (0, 1))
    return Cost(pairs=(PairCost(np.eye(len(line.periods), k=1), metres),))


SCORES = (
    Score("walking", "Walking", _of_day, _cost, has_data=lambda line: all(s.position for s in line.stations)),
)
