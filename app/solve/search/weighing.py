"""Puts a goal level, the levels before it, the ceilings and the rules on one scale for the search."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from app.measures.arrays import Floats, Ints
from app.solve.days import Days, Offers, whole_plan
from app.solve.evaluate import Evaluator, Level
from app.solve.search.prices import Prices, Terms

# All in units of `swap_size`, so that no setting depends on the units or the size of a line.
NOISE = (0.28, 0.05)  # at the start of a round, and at its end
RING_NOISE = (20.0, 5.5)  # times as much, as a step changes the days of two whole rings
PENALTY = 100.0
EARLIER_LEVEL = 300.0
SOFTNESS = (0.5, 0.003)
PEAK_NOISE = 1.0
# While no valid plan is known a broken rule costs 1, and a dose 1 % over its ceiling costs 0.1.
VALIDITY_NOISE = (0.3, 0.01)
OVERDOSE = 10.0
SAMPLE = 60


def swap_size(evaluator: Evaluator, level: Level, days: Ints) -> float:
    """By how much a level, peaks aside, typically changes when two workers swap one period."""
    weights = {name: weight for name, weight in level.items() if not evaluator.is_peak(name)}
    if not weights:
        return 0.0
    prices = Prices(evaluator, Terms(weights, penalty=0, overdose=0), days)
    size = float(np.mean([np.abs(change + change.T).mean() for change in _changes(prices.whole, days)]))
    return size if size > 1e-12 else 0.01 * max(map(abs, weights.values()))


def peak_swap_share(evaluator: Evaluator, name: str, days: Ints) -> float:
    """The same for one worker's load, as a share of the peak."""
    size = np.mean([np.abs(change).mean() for change in _changes(partial(evaluator.highest, name), days)])
    return float(np.clip(size / (abs(evaluator.score(name, days)) or 1.0), 1e-3, 1))


def _changes(price: Callable[[Days], Floats], days: Ints) -> Iterator[Floats]:
    """For a sample of periods and workers, what it does to a's price to take over one period of b's."""
    workers = np.unique(np.linspace(0, len(days) - 1, SAMPLE).astype(np.intp))
    for taken in np.eye(days.shape[1], dtype=bool)[:: -(-days.shape[1] // 4)]:
        prices = price(Offers(workers, days[workers], days[workers], taken))
        yield prices - prices.diagonal()[:, None]


def is_crew(level: Level) -> bool:
    return level.keys() == {"crew"} and level["crew"] > 0


def between(ends: tuple[float, float], done: float) -> float:
    return float(ends[0] * (ends[1] / ends[0]) ** done)


class Weighing:
    """The prices and the noise of one round. Without a `level`, it looks for any valid plan."""

    def __init__(self, evaluator: Evaluator, level: int | None, days: Ints) -> None:
        self.evaluator = evaluator
        goal = {} if level is None else evaluator.levels[level]
        self._swap = swap_size(evaluator, goal, days)
        peaks = evaluator.peaks_in(goal).items()
        self._peak = sum(weight * abs(evaluator.score(name, days)) for name, weight in peaks)
        self._peak_swap = max((peak_swap_share(evaluator, name, days) for name, _ in peaks), default=1.0)
        self._seeks_validity = level is None
        unit = self._swap + self._peak * self._peak_swap * SOFTNESS[0] or 1.0
        self._weights = dict(goal)
        self._caps: dict[str, float] = {}
        self._multipliers: dict[int, float] = {}
        for number, ceiling in enumerate(evaluator.problem.ceilings):
            if len(ceiling.weights) == 1 and evaluator.peaks_in(ceiling.weights):
                ((name, weight),) = ceiling.weights.items()
                self._caps[name] = ceiling.most / weight
            elif evaluator.problem.rings or not is_crew(ceiling.weights):  # a free walk holds the crew itself
                self._multipliers[number] = unit / (swap_size(evaluator, ceiling.weights, days) or 1.0)
        self._first_multipliers = dict(self._multipliers)
        for earlier in reversed(evaluator.levels[: level or 0]):
            unit = self._hold(earlier, unit, days)
        penalty = 1.0 if level is None else PENALTY * unit
        self._terms = Terms(
            {}, penalty, OVERDOSE * penalty, 0 if level is None else 0.1, peak_caps=self._caps
        )
        self.prices = self._new_prices(days)

    def _hold(self, level: Level, unit: float, days: Ints) -> float:
        """Keep an earlier level where it is. Returns the unit for whatever outranks that in turn."""
        for name in self.evaluator.peaks_in(level):
            self._caps[name] = float(self.evaluator.highest(name, whole_plan(days)).max())
        if swap := swap_size(self.evaluator, level, days):
            unit *= EARLIER_LEVEL
            for name, weight in level.items():
                if not self.evaluator.is_peak(name):
                    self._weights[name] = self._weights.get(name, 0.0) + weight * unit / swap
        return unit

    def _new_prices(self, days: Ints) -> Prices:
        weights = dict(self._weights)
        for number, multiplier in self._multipliers.items():
            for name, weight in self.evaluator.problem.ceilings[number].weights.items():
                weights[name] = weights.get(name, 0.0) + multiplier * weight
        self._terms.weights = weights
        return Prices(self.evaluator, self._terms, days)

    def follow(self, days: Ints, done: float) -> float:
        """Bring the prices up to date with the plan, and give the noise for this point of the round."""
        self._terms.softness = self._peak_swap * between(SOFTNESS, done)
        for number, first in self._first_multipliers.items():
            ceiling = self.evaluator.problem.ceilings[number]
            factor = 1.3 if self.evaluator.value(ceiling.weights, days) > ceiling.most else 0.8
            self._multipliers[number] = float(
                np.clip(self._multipliers[number] * factor, first / 1e3, first * 30)
            )
        if self._multipliers:
            self.prices = self._new_prices(days)
        else:
            self.prices.follow(days)
        noise = self._swap * between(NOISE, done) + PEAK_NOISE * self._peak * self._terms.softness / len(days)
        noise = between(VALIDITY_NOISE, done) if self._seeks_validity else noise
        return noise * (between(RING_NOISE, done) if self.evaluator.problem.rings else 1)
