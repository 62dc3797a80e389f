"""How much the movements change at changeovers: Botti et al. 2017, Equation 4. Higher is better."""

import numpy as np

from app.measures import fit
from app.measures.arrays import Cost, PairCost
from app.measures.measure import Score, changeovers
from app.model import Day, Line, Worker


def _of_day(line: Line, worker: Worker, day: Day) -> float:
    demands = fit.movement_demands(line)
    return sum(
        abs(now - then)
        for _, before, after in changeovers(day)
        for then, now in zip(demands[before.key], demands[after.key], strict=True)
    )


def _cost(line: Line) -> Cost:
    changes = np.zeros((len(line.stations),) * 2)
    for movement in np.array(list(fit.movement_demands(line).values())).T:
        changes += np.abs(movement[:, None] - movement)
    return Cost(pairs=(PairCost(np.eye(len(line.periods), k=1), np.pad(changes, (0, 1))),))


SCORES = (Score("turnover", "Change of movements", _of_day, _cost, fit.has_data, higher_is_better=True),)
