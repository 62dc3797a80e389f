"""The plan to compare with: the best in which everyone keeps one station, limits on dose and stay set aside."""

from bisect import bisect_left

import numpy as np

from app.measures.arrays import Bools, Floats, Ints, Problem
from app.measures.rules.eligibility import eligible
from app.model import Line, Plan
from app.model.dated import line_on
from app.solve.assignment import fill_places
from app.solve.days import Offers
from app.solve.evaluate import Evaluator
from app.solve.problem import build_problem, plan_from_days

OUTRANKS = 1e4  # how much more a goal level weighs than the next


def without_rotation(line: Line) -> Plan | None:
    """None where people who stay all day cannot staff the stations. Pins are set aside too."""
    line = line_on(line)
    problem = build_problem(line)
    evaluator = Evaluator(problem)
    is_open = np.pad(problem.room > 0, ((0, 0), (0, 1)))
    standing = np.where(is_open, np.arange(problem.free + 1), problem.free).T
    offers = Offers.of_whole_days(np.arange(problem.workers), standing)
    usable = np.pad(eligible(line), ((0, 0), (0, 1)), constant_values=True) & ~(~problem.present @ is_open)
    if _cheapest(problem, np.zeros(usable.shape), usable) is None:
        return None
    prices = np.zeros(usable.shape)
    for level in problem.goal:
        part = sum(
            (evaluator.cost(cost, offers) for cost in evaluator.sums_in(level, 0)), np.zeros(usable.shape)
        )
        for name, weight in evaluator.peaks_in(level).items():
            loads = evaluator.highest(name, offers)
            if len(level) == 1 and not prices.any():
                usable &= loads <= _lowest_peak(problem, loads, usable)
            else:
                top = np.abs(loads[usable]).max() or 1.0
                part += weight * top * np.abs(loads / top) ** 8
        if "spread" in level:
            part += level["spread"] * evaluator.highest("peak", offers) ** 2 / problem.workers
        prices = prices * OUTRANKS + part / (np.ptp(part[usable]) or 1.0)
    stations = _cheapest(problem, prices, usable)
    return None if stations is None else plan_from_days(line, standing[stations])


def _cheapest(problem: Problem, prices: Floats, usable: Bools) -> Ints | None:
    need, room = problem.need.max(axis=0), problem.room.max(axis=0)
    barred = prices[usable].max() + problem.workers * (np.ptp(prices[usable]) + 1)
    stations = fill_places(np.where(usable, prices, barred), need, room)
    staffed = problem.workers >= need.sum() and usable[np.arange(problem.workers), stations].all()
    return stations if staffed else None


def _lowest_peak(problem: Problem, loads: Floats, usable: Bools) -> float:
    def is_enough(peak: float) -> bool:
        within = usable & (loads <= peak)
        return (
            bool(within.any(axis=1).all()) and _cheapest(problem, np.zeros(loads.shape), within) is not None
        )

    peaks = np.unique(loads[usable]).tolist()
    return float(peaks[bisect_left(peaks, True, key=is_enough)])
