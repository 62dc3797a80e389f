"""Pairs of periods that one worker spends at the same station. It makes a line rotate before it has any data."""

from collections import Counter

import numpy as np

from app.measures.arrays import Cost, PairCost
from app.measures.measure import Score, worked
from app.model import Day, Line, Worker


def _of_day(line: Line, worker: Worker, day: Day) -> float:
    visits = Counter(station.key for _, station in worked(day) if not station.fixed_post)
    return float(sum(count * (count - 1) // 2 for count in visits.values()))


def _cost(line: Line) -> Cost:
    later = np.triu(np.ones((len(line.periods), len(line.periods))), k=1)
    same = np.diag([float(not station.fixed_post) for station in line.stations] + [0.0])
    return Cost(pairs=(PairCost(later, same),))


# Scored only where the goal names it: beside real measurements it says nothing.
SCORES = (Score("repeats", "Repeated stations", _of_day, _cost, has_data=lambda line: False),)
