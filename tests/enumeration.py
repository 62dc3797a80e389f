"""Every plan of a tiny line, judged by `check` alone: what the solvers are compared with."""

from collections import Counter
from itertools import product

from app.measures.check import check


def staffings(line, period):
    """Every way to give each station its crew in one period."""
    keys = [station.key for station in line.stations]
    for staffing in product([*keys, None], repeat=len(line.workers)):
        counts = Counter(staffing)
        if all(low <= counts[s.key] <= high for s in line.stations for low, high in [s.places(period)]):
            yield staffing


def staffed_plans(line):
    for periods in product(*(staffings(line, period) for period in range(len(line.periods)))):
        yield dict(zip((worker.key for worker in line.workers), zip(*periods, strict=True), strict=True))


def every_plan(line):
    """Each staffed plan with its assessment."""
    return ((plan, check(line, plan)) for plan in staffed_plans(line))
