"""The number of people who work at all."""

import numpy as np

from app.measures.arrays import Cost
from app.measures.measure import Score
from app.model import Line


def _cost(line: Line) -> Cost:
    counts = np.ones((len(line.workers), len(line.periods) + 1))
    counts[:, 0] = 0
    return Cost(by_periods_worked=counts)


SCORES = (Score("crew", "People needed", lambda line, worker, day: float(any(day)), _cost),)
