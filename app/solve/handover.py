"""The search's steps under free rotation.

A hand-over chooses some periods and prices, for each pair of workers, a taking over b's stations in them.
Who takes whose is then an assignment problem.
"""

from concurrent.futures import Executor

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.solve.assignment import Shaker, fill_places
from app.solve.days import Offers
from app.solve.evaluate import Evaluator
from app.solve.prices import Prices
from app.solve.twins import laid_out, periods_are_alike

MOST_IN_TEAM = 250
MOST_TABLE_SIDE = 1_200  # workers × periods
LEAST_IN_TEAM = 60  # below this, a second thread only waits for the first
STEPS_PER_TEAM = 24


class Team:
    """Some workers, with their prices cut down to the places that they hold now.

    A place is named for its first holder, so each period is a permutation and the tables stay in the cache.
    """

    def __init__(self, prices: Prices, workers: Ints, days: Ints) -> None:
        self.prices, self.workers = prices, workers
        size, periods = len(workers), days.shape[1]
        self.stations = days[workers].T.copy()  # [period, place]
        self.held = np.tile(np.arange(size), (periods, 1))  # [period, worker] → place
        self._offsets = size * np.arange(periods)[:, None]
        self.cells = [prices.cells[workers, p].take(self.stations[p], axis=1) for p in range(periods)]
        self.pairs = self._pair_tables() if prices.pairs else None

    def _pair_tables(self) -> Floats:
        """[period, another period's place, place]"""
        periods, size = self.stations.shape
        tables = np.zeros((periods, periods, size, size))
        for pair in self.prices.pairs:
            for earlier in pair.periods.any(axis=1).nonzero()[0]:
                rows = pair.stations.take(self.stations[earlier], axis=0)
                for later in pair.periods[earlier].nonzero()[0]:
                    part = rows.take(self.stations[later], axis=1)
                    part *= pair.periods[earlier, later]
                    tables[later, earlier] += part
        for later in range(periods):
            tables[:later, later] = tables[later, :later].transpose(0, 2, 1)
        return tables.reshape(periods, periods * size, size)

    @property
    def days(self) -> Ints:
        return self.stations.take(self.held + self._offsets).T

    def price(self, taken: Bools) -> Floats:
        """Pairs of periods that are both taken or both kept cost the same whoever takes whose."""
        kept = (self.held + self._offsets)[~taken]
        prices = None
        for period in taken.nonzero()[0].tolist():
            by_place = self.cells[period]
            if self.pairs is not None and len(kept):
                by_place = self.pairs[period].take(kept, axis=0).sum(axis=0)
                by_place += self.cells[period]
            part = by_place.take(self.held[period], axis=1)
            prices = part if prices is None else np.add(prices, part, out=part)
        assert prices is not None, "a hand-over takes at least one period"
        days = self.days
        self.prices.add_rest(prices, Offers(self.workers, days, days, taken))
        return prices

    def hand_over(self, taken: Bools, shaker: Shaker) -> None:
        givers = shaker.assign(self.price(taken))
        self.held[taken] = self.held[taken][:, givers]


class FreeWalk:
    """A plan on the move. Those who are `resting` get no work, which is how the crew is held down."""

    def __init__(self, evaluator: Evaluator, random: np.random.Generator, helper: Executor | None) -> None:
        self.evaluator, self.problem, self.random, self._helper = evaluator, evaluator.problem, random, helper
        self.days = np.full((self.problem.workers, self.problem.periods), self.problem.free)
        self.resting = np.zeros(self.problem.workers, dtype=bool)
        self._shakers = [Shaker(child) for child in random.spawn(2)]
        self._in_any_order = periods_are_alike(self.problem)
        self._flexible = evaluator.has_spare and bool((self.problem.room > self.problem.need).any())

    def plan(self) -> Ints:
        return laid_out(self.problem, self.days) if self._in_any_order else self.days

    def resume(self, days: Ints) -> None:
        self.days, self.resting = days.copy(), np.zeros_like(self.resting)

    def begin(self, prices: Prices) -> None:
        self._shakers[0].size = 0
        for period in range(self.problem.periods):
            self._reseat(prices, period, np.flatnonzero(~self.resting))

    def keep_crew_to(self, most: int, prices: Prices) -> None:
        """Send home those with the least work, and share it out among the others."""
        self.days = self.plan()
        worked = (self.days != self.problem.free).sum(axis=1) + self.random.random(len(self.days))
        worked[~self.problem.allowed[:, :, -1].all(axis=1)] = np.inf
        self.resting[:] = False
        self.resting[np.argsort(worked)[: max(0, len(worked) - most)]] = True
        if (self.days[self.resting] != self.problem.free).any():
            self.days[self.resting] = self.problem.free
            self.begin(prices)

    def advance(self, prices: Prices, noise: float) -> int:
        """Take some steps, and say how many."""
        for shaker in self._shakers:
            shaker.size = noise
        active = self.random.permutation(np.flatnonzero(~self.resting))
        if not len(active):
            return STEPS_PER_TEAM
        most = min(MOST_IN_TEAM, max(8, MOST_TABLE_SIDE // self.problem.periods))
        if len(active) >= 2 * LEAST_IN_TEAM:
            size = min(most, -(-len(active) // 2))
            first, second = active[:size], active[size : 2 * size]
            if self._helper:
                other = self._helper.submit(self._work, prices, second, self._shakers[1])
                self._work(prices, first, self._shakers[0])
                other.result()
            else:
                self._work(prices, first, self._shakers[0])
                self._work(prices, second, self._shakers[1])
        else:
            self._work(prices, active[:most], self._shakers[0])
        if self._flexible:
            self._reseat(prices, int(self.random.integers(self.problem.periods)), active[:most])
        if self.resting.any():
            self._relieve(prices, self.random.permutation(len(self.days))[:MOST_IN_TEAM])
        return STEPS_PER_TEAM

    def _work(self, prices: Prices, workers: Ints, shaker: Shaker) -> None:
        random, periods = shaker.random, self.problem.periods
        # Half of the steps take one period, and the others any set of them.
        draws = random.random((STEPS_PER_TEAM, periods))
        shares = np.where(random.random((STEPS_PER_TEAM, 1)) < 0.5, 0, 0.5)
        choices = (draws < shares) | (draws == draws.min(axis=1, keepdims=True))
        for batch in np.split(choices, 6) if self._in_any_order else [choices]:
            if self._in_any_order:
                self.days[workers] = random.permuted(self.days[workers], axis=1)
            team = Team(prices, workers, self.days)
            for taken in batch:
                team.hand_over(taken, shaker)
            self.days[workers] = team.days

    def _reseat(self, prices: Prices, period: int, workers: Ints) -> None:
        """Share out one period's places anew, with those that may stay empty."""
        problem = self.problem
        self.days[workers, period] = problem.free
        others = self.evaluator.crews(self.days)[period]
        stations = np.repeat(np.arange(problem.free + 1)[:, None], problem.periods, axis=1)
        offers = Offers(workers, self.days[workers], stations, np.arange(problem.periods) == period)
        need, room = np.maximum(problem.need[period] - others, 0), problem.room[period] - others
        self.days[workers, period] = fill_places(prices.whole(offers), need, room, self._shakers[0])

    def _relieve(self, prices: Prices, workers: Ints) -> None:
        """Hand over whole days, days of rest among them."""
        givers = workers[
            self._shakers[0].assign(prices.whole(Offers.of_whole_days(workers, self.days[workers])))
        ]
        self.days[workers], self.resting[workers] = self.days[givers], self.resting[givers]
