"""A bound for lines whose days are too many to list: each worker takes their cheapest day, and places have tolls.

Any tolls give a true bound. Good ones come from Sinkhorn's method, which softens "cheapest" into a weighted sum,
so that a pass over all days is a few matrix products. A day is priced by dynamic programming that remembers the
last few stations. Pairs of periods further apart, and counts of periods, are bounded on their own.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from app.measures.arrays import Cost, Floats, Problem
from app.solve.proof.bounds import bound_of_sums
from app.solve.proof.question import Question
from app.solve.search.weighing import swap_size

MOST_WORK = 500_000_000  # additions, for pricing everyone's day once
WORK_PER_COLUMN = 10
MOST_STATES = 8_000_000
TEMPERATURES = (0.3, 0.15, 0.08, 0.05, 0.03, 0.02)  # in swap sizes
SWEEPS = 12  # at each temperature
TINY = 1e-300


def answer_by_tolls(question: Question) -> None:
    """It helps where the level is a sum with costs for pairs of periods."""
    problem, race, costs = question.problem, question.race, question.sums_in(question.level)
    memory = _memory(problem, min(MOST_WORK, WORK_PER_COLUMN * question.columns_affordable))
    is_sum = question.level.keys() <= problem.costs.keys()
    if not (race.best and memory and is_sum and any(cost.shared_pairs.pairs for cost in costs)):
        return

    def is_over() -> bool:
        return not question.is_open

    unit = swap_size(question.evaluator, question.level, race.best.days)
    periods = np.arange(problem.periods)
    is_far = periods - periods[:, None] > memory
    pairs = [pair for cost in costs for pair in cost.shared_pairs.pairs]
    rest = [replace(cost.without_shared_pairs, cells=None) for cost in costs]
    rest.append(Cost(pairs=tuple(replace(pair, periods=pair.periods * is_far) for pair in pairs)))
    of_rest = bound_of_sums(problem, rest, is_over)
    chain = _Chain(problem, costs, memory)
    for step, temperature in enumerate(TEMPERATURES):
        if not chain.soften(temperature * unit, is_over):
            return
        if step % 2:  # working out the bound takes as long as several sweeps
            question.prove(of_rest + chain.bound(is_over))


def _memory(problem: Problem, most_work: float) -> int:
    """How many earlier periods can be afforded."""
    workers, periods, width = problem.workers, problem.periods, problem.free + 1

    def fits(memory: int) -> bool:
        steps, states = periods - memory, int(width**memory)
        return (
            steps * workers * states * width <= most_work
            and steps * states * max(workers, width) <= MOST_STATES
        )

    return max((memory for memory in range(1, periods) if fits(memory)), default=0)


class _Chain:
    """A state is the stations of the last periods, oldest first, as one number."""

    def __init__(self, problem: Problem, costs: list[Cost], memory: int) -> None:
        self.problem, self.memory = problem, memory
        self.cells = np.where(problem.allowed, 0.0, np.inf)
        for cost in costs:
            self.cells += 0 if cost.cells is None else cost.cells
        self.steps = [self._step(costs, period) for period in range(problem.periods)]
        spare = [
            np.maximum(problem.workers - places.sum(axis=1), 0) for places in (problem.room, problem.need)
        ]
        self.least, self.most = (
            np.column_stack([problem.need, spare[0]]),
            np.column_stack([problem.room, spare[1]]),
        )
        self.cells[:, self.most == 0] = np.inf
        self.tolls = np.zeros(self.least.shape)

    def _step(self, costs: list[Cost], period: int) -> Floats:
        """The cost of the next station: [the stations still remembered after, the one forgotten, the next]."""
        width, known = self.problem.free + 1, min(period, self.memory)
        table = np.zeros((width,) * (known + 1))
        for axis, earlier in enumerate(range(period - known, period)):
            part = np.zeros((width, width))
            for pair in (pair for cost in costs for pair in cost.shared_pairs.pairs):
                part += pair.periods[earlier, period] * pair.stations
            table += part.reshape([width if other in (axis, known) else 1 for other in range(known + 1)])
        for stay in self.problem.stays:
            if stay.last == period and period - stay.first <= known:
                same = (np.flatnonzero(stay.stations),) * (period - stay.first + 1)
                table.T[same] = np.inf
        forgotten = width if period >= self.memory else 1
        return np.ascontiguousarray(table.reshape(forgotten, -1, width).transpose(1, 0, 2))

    def soften(self, temperature: float, is_over: Callable[[], bool]) -> bool:
        """Move the tolls to where each place is, on average, filled as it should be. False if that broke off."""
        workers, width = self.problem.workers, self.problem.free + 1
        # What a step costs whatever came before goes with the cells, so that no weight underflows.
        floors = [np.nan_to_num(step.min(axis=(0, 1)), posinf=0) for step in self.steps]
        kernels = [_weight(step - floor, temperature) for floor, step in zip(floors, self.steps, strict=True)]

        def weights(period: int) -> Floats:
            prices = (self.cells[:, period] + floors[period] + self.tolls[period]).T
            return _weight(prices - prices.min(axis=0), temperature)

        for _ in range(SWEEPS):
            if is_over():
                return False
            ahead = [
                np.ones((len(kernels[-1]), width, workers))
            ]  # each [state without the newest, newest, worker]
            for period in range(len(kernels) - 1, 0, -1):
                before = (kernels[period] @ (ahead[0] * weights(period))).transpose(1, 0, 2)
                ahead.insert(0, _scaled(before.reshape(-1, width, workers)))
            reached = np.ones((1, 1, workers))
            for period, kernel in enumerate(kernels):
                reached = kernel.transpose(0, 2, 1) @ reached.reshape(kernel.shape[1], -1, workers).transpose(
                    1, 0, 2
                )
                shares = np.einsum("msw,msw->sw", reached, ahead[period]) * weights(period)
                self._adjust(period, (shares / np.maximum(shares.sum(axis=0), TINY)).sum(axis=1), temperature)
                reached = _scaled(reached * weights(period))
        return bool(np.isfinite(self.tolls).all())

    def _adjust(self, period: int, filled: Floats, temperature: float) -> None:
        """A toll may be above 0 only at a full place, and below 0 only at one with its fewest."""
        ratios = np.maximum(filled, TINY) / np.maximum([self.most[period], self.least[period]], TINY)
        for_most, for_least = self.tolls[period] + temperature * np.log(ratios)
        self.tolls[period] = np.clip(0, for_most, for_least) * (self.most[period] > 0)

    def bound(self, is_over: Callable[[], bool]) -> float:
        total = -float((self.tolls * np.where(self.tolls > 0, self.most, self.least)).sum())
        for cells in self.cells:
            if is_over():
                return -math.inf
            cheapest = np.zeros(1)
            for step, prices in zip(self.steps, cells + self.tolls, strict=True):
                cheapest = (step + cheapest.reshape(step.shape[1], -1).T[:, :, None]).min(axis=1) + prices
            total += cheapest.min()
        return total


def _weight(prices: Floats, temperature: float) -> Floats:
    """Never so small that products of a few become denormal numbers, which are very slow."""
    return np.asarray(np.exp(np.maximum(-prices / temperature, -200)))


def _scaled(weights: Floats) -> Floats:
    return np.asarray(weights / np.maximum(weights.max(axis=(0, 1)), TINY))
