"""How badly people and stations fit: Botti et al. 2017, Equation 3. Lower is better."""

from collections.abc import Callable
from functools import partial

import numpy as np

from app.measures import fit
from app.measures.arrays import Cost
from app.measures.measure import Score, worked
from app.measures.places import every_period
from app.model import Day, Line, Worker

Gap = Callable[[int, int], float]  # of a capacity and a demand
SCORES_OF_AN_ITEM = (1, 2, 3, 6)


def _either_way(capacity: int, demand: int) -> float:
    return abs(capacity / demand - 1)


def _shortfall_only(capacity: int, demand: int) -> float:
    return max(0.0, 1 - capacity / demand)


def _of_day(gap: Gap, line: Line, worker: Worker, day: Day) -> float:
    capacities, weights = fit.worker_capacities(line)[worker.key], fit.item_weights(line)
    total = 0.0
    for _, station in worked(day):
        demands = fit.station_demands(line)[station.key]
        for item, weight in weights.items():
            total += weight * gap(capacities.get(item, fit.NORMAL), demands.get(item, fit.NOT_NEEDED))
    return total


def _cost(gap: Gap, line: Line) -> Cost:
    weights = fit.item_weights(line)
    capacities = np.array(
        [[own.get(i, fit.NORMAL) for i in weights] for own in fit.worker_capacities(line).values()]
    )
    demands = [[own.get(i, fit.NOT_NEEDED) for i in weights] for own in fit.station_demands(line).values()]
    pairs = np.zeros((len(line.workers), len(line.stations)))
    for capacity in SCORES_OF_AN_ITEM:
        gaps = np.array([[gap(capacity, demand) for demand in row] for row in demands])
        pairs += (capacities == capacity) @ (gaps * list(weights.values())).T
    return Cost(cells=every_period(pairs, len(line.periods)))


SCORES = tuple(
    Score(name, label, partial(_of_day, gap), partial(_cost, gap), fit.has_data)
    for name, label, gap in (
        ("misfit", "Misfit of people and stations", _either_way),
        ("shortfall", "Misfit, shortfall only", _shortfall_only),
    )
)
