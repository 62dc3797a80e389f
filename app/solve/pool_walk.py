"""Finds good plans near the best one, by many random walks at once.

Each walker has an allowance: a part of the share by which a plan may be worse than the best. Inside it, every
valid step is taken. Steps outside are taken by the Metropolis rule, because good plans often lie on islands. A
walker's temperature rises while it is inside and falls while it is outside, so no scale has to be tuned.
"""

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.solve.batches import BatchScorer
from app.solve.pool_moves import Moves
from app.solve.pool_plans import Collection

CELLS_AT_ONCE = 2**15
FEWEST_WALKERS, MOST_WALKERS = 16, 256
LEAST_ALLOWANCE = 0.3
BROKEN_DAY = 0.05  # costs a walker as much as being this share above its allowance
WARMING, COOLING = 1.05, 0.98
COLDEST, HOTTEST = 1e-4, 1.0
LOST_AFTER = 150  # steps outside, after which a walker starts again from a plan that was found


class Walk:
    def __init__(
        self, scorer: BatchScorer, moves: Moves, found: Collection, random: np.random.Generator
    ) -> None:
        self.scorer, self.moves, self.found, self.random = scorer, moves, found, random
        count = int(np.clip(CELLS_AT_ONCE // scorer.problem.present.size, FEWEST_WALKERS, MOST_WALKERS))
        self.states = moves.start(count)
        self.days = moves.days(self.states)
        self.parts = scorer.parts_of_plans(self.days)
        self.values, self.broken = scorer.values(self.parts), scorer.broken(self.parts)
        self.allowance = np.minimum(1, np.linspace(LEAST_ALLOWANCE, 1.5, count))[:, None]
        self.temperature = np.full(count, COLDEST)
        self.outside_for = np.zeros(count, dtype=np.intp)
        found.add(self.states[:1], self.days[:1], self.values[:1])

    def _energy(self, values: Floats, broken: Floats) -> Floats:
        best = self.found.best
        above = values - best - self.allowance * (self.found.ceiling - best)
        sizes = np.where(best == 0, 1.0, np.abs(best))
        energy: Floats = (np.maximum(above, 0) / sizes).sum(axis=1) + BROKEN_DAY * broken
        return energy

    def step(self) -> None:
        scorer, random = self.scorer, self.random
        states = self.moves.step(random, self.states)
        days = self.moves.days(states)
        parts = scorer.parts_after(self.parts, self.days, days)
        values, broken = scorer.values(parts), scorer.broken(parts)
        before, after = self._energy(self.values, self.broken), self._energy(values, broken)
        taken = after - before <= self.temperature * random.exponential(size=len(after))
        good = (
            (broken == 0) & (values <= self.found.ceiling).all(axis=1) & (days != self.days).any(axis=(1, 2))
        )
        self.found.add(states[good], days[good], values[good])
        self._move(taken, states[taken], days[taken], parts[taken])

        inside = np.where(taken, after, before) == 0
        self.temperature = np.clip(self.temperature * np.where(inside, WARMING, COOLING), COLDEST, HOTTEST)
        self.outside_for = np.where(inside, 0, self.outside_for + 1)
        if (lost := self.outside_for > LOST_AFTER).any():
            states = self.found.some_states(int(lost.sum()))
            days = self.moves.days(states)
            self._move(lost, states, days, scorer.parts_of_plans(days))
            self.outside_for[lost] = 0

    def _move(self, walkers: Bools, states: Ints, days: Ints, parts: Floats) -> None:
        self.states[walkers], self.days[walkers], self.parts[walkers] = states, days, parts
        self.values[walkers], self.broken[walkers] = self.scorer.values(parts), self.scorer.broken(parts)
