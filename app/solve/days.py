"""Many workers' days at once, in the two shapes that solvers ask about.

Both answer the same questions, as arrays that broadcast to `shape`, so each rule and cost is written once.
"""

from functools import cached_property

import numpy as np

from app.measures.arrays import Bools, DayFunction, Floats, Ints


class Listed:
    """Worker `workers[i]` has the day `days[i]`."""

    def __init__(self, workers: Ints, days: Ints) -> None:
        self.workers, self.days = workers, days
        self.shape: tuple[int, ...] = workers.shape
        self.periods = days.shape[1]

    def at(self, period: int) -> Ints:
        return self.days[:, period]

    def summed(self, cells: Floats) -> Floats:
        rows = self.workers[:, None] if len(cells) > 1 else 0
        sums: Floats = cells[rows, np.arange(self.periods), self.days] @ np.ones(self.periods)
        return sums

    def apply(self, function: DayFunction) -> Floats:
        return function(self.workers, self.days)


class Offers:
    """At [a, b], `workers[a]` takes the stations of `offered[b]` in the `taken` periods and keeps `own[a]`."""

    def __init__(self, workers: Ints, own: Ints, offered: Ints, taken: Bools) -> None:
        self.workers, self.own, self.offered, self.taken = workers[:, None], own, offered, taken
        self.shape: tuple[int, ...] = (len(workers), len(offered))
        self.periods = len(taken)

    @classmethod
    def of_whole_days(cls, workers: Ints, offered: Ints) -> "Offers":
        periods = offered.shape[1]
        return cls(workers, np.zeros((len(workers), periods), np.intp), offered, np.ones(periods, bool))

    def at(self, period: int) -> Ints:
        return self.offered[None, :, period] if self.taken[period] else self.own[:, period, None]

    def summed(self, cells: Floats) -> Floats:
        periods, shared = np.arange(self.periods), len(cells) == 1
        sums: Floats = (cells[0 if shared else self.workers, periods, self.own] @ ~self.taken)[:, None]
        if shared:
            return np.asarray(sums + cells[0, periods, self.offered] @ self.taken)
        for period in self.taken.nonzero()[0]:
            sums = sums + cells[self.workers[:, 0], period].take(self.offered[:, period], axis=1)
        return sums

    def apply(self, function: DayFunction) -> Floats:
        return self._listed.apply(function).reshape(self.shape)

    @cached_property
    def _listed(self) -> Listed:
        days = np.where(self.taken, self.offered[None], self.own[:, None]).reshape(-1, self.periods)
        return Listed(np.repeat(self.workers, len(self.offered)), days)


Days = Listed | Offers


def whole_plan(days: Ints) -> Listed:
    return Listed(np.arange(len(days)), days)
