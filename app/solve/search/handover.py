"""The search's steps under free rotation.

A hand-over chooses some periods and prices, for each pair of workers, a taking over b's stations in them.
Who takes whose is then an assignment problem.
"""

import math
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from app.measures.arrays import Bools, Floats, Ints, Problem
from app.solve.assignment import Shaker, fill_places
from app.solve.days import Offers
from app.solve.evaluate import Evaluator
from app.solve.search.prices import Prices
from app.solve.twins import laid_out, periods_are_alike

MOST_TABLE_SIDE = 4_000  # workers × periods. One step of many workers gains far more than many steps of few.
MOST_STEPS = 24  # between two looks at the plan and the clock
PRICES_PER_LOOK = 250_000
STEPS_IN_ONE_ORDER = 4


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
        self.steps = 0

    def _pair_tables(self) -> Floats:
        """[period, another period's place, place]"""
        periods, size = self.stations.shape
        tables = np.zeros((periods, periods, size, size))
        for pair in self.prices.pairs:
            for earlier in np.flatnonzero(pair.periods.any(axis=1)):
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
        prices: Floats | None = None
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
        self.steps += 1


def _turns(problem: Problem, random: np.random.Generator) -> Iterator[Bools]:
    """The periods of each step. Going through them in turn gains more than drawing them, which repeats some.

    Where pairs of periods have costs, cutting the day in two breaks the fewest pairs, so those steps come too.
    """
    singles = np.eye(problem.periods, dtype=bool)
    mornings = np.tri(problem.periods, dtype=bool)[1:]
    has_pairs = any(cost.pairs for cost in (*problem.costs.values(), *problem.peaks.values()))
    cuts = np.vstack([mornings, ~mornings[:-2], ~singles[:1]])[: None if has_pairs else 0]
    cuts = cuts[cuts.any(axis=1)]
    while True:
        draws = random.random(
            (max(1, problem.periods - 2) if has_pairs else problem.periods, problem.periods)
        )
        others = (draws < 0.5) | (draws == draws.min(axis=1, keepdims=True))
        yield from random.permutation(np.vstack([singles, cuts, others]))


class FreeWalk:
    """A plan on the move. Those who are `resting` get no work, which is how the crew is held down."""

    def __init__(self, evaluator: Evaluator, random: np.random.Generator) -> None:
        self.evaluator, self.problem, self.random = evaluator, evaluator.problem, random
        self.days = np.full((self.problem.workers, self.problem.periods), self.problem.free)
        self.resting = np.zeros(self.problem.workers, dtype=bool)
        self._shaker = Shaker(random)
        self._team: Team | None = None
        self._turns = _turns(self.problem, random)
        self._in_any_order = periods_are_alike(self.problem)
        self._flexible = evaluator.has_spare and bool((self.problem.room > self.problem.need).any())

    def plan(self) -> Ints:
        return laid_out(self.problem, self.days) if self._in_any_order else self.days

    def resume(self, days: Ints) -> None:
        self.days, self.resting, self._team = days.copy(), np.zeros_like(self.resting), None

    def begin(self, prices: Prices, is_over: Callable[[], bool]) -> None:
        """Fill the places period by period."""
        self._shaker.size = 0
        for period in range(self.problem.periods):
            if not is_over():
                self._reseat(prices, period)

    def shuffle(self, prices: Prices) -> None:
        """Noise alone takes a free plan anywhere."""

    def keep_crew_to(self, most: int, prices: Prices) -> None:
        """Send home those with the least work, and share it out among the others."""
        self.resume(self.plan())
        worked = (self.days != self.problem.free).sum(axis=1) + self.random.random(len(self.days))
        worked[~self.problem.allowed[:, :, -1].all(axis=1)] = np.inf
        most = max(most, int(self.problem.need.sum(axis=1).max()))
        self.resting[np.argsort(worked)[: max(0, len(worked) - most)]] = True
        if (self.days[self.resting] != self.problem.free).any():
            self.days[self.resting] = self.problem.free
            self.begin(prices, lambda: False)

    def advance(self, prices: Prices, noise: float) -> int:
        """Take some steps, and say how many."""
        self._shaker.size, periods = noise, self.problem.periods
        steps = int(np.clip(PRICES_PER_LOOK // self.problem.workers**2, 1, MOST_STEPS))
        if self.resting.all():
            return steps
        for taken in islice(self._turns, steps):
            self._current_team(prices).hand_over(taken, self._shaker)
        self._take_back()
        if self._flexible:
            self._reseat(prices, int(self.random.integers(periods)))
        if self.resting.any():
            self._relieve(prices)
        return steps

    def _current_team(self, prices: Prices) -> Team:
        team = self._team
        most = max(8, MOST_TABLE_SIDE // self.problem.periods) if prices.pairs else self.problem.workers
        life = STEPS_IN_ONE_ORDER if self._in_any_order else 12 if most < self.problem.workers else math.inf
        if team is None or team.prices is not prices or team.steps >= life:
            self._take_back()
            self._team = team = None  # its tables are large
            if self._in_any_order:
                self.days = self.random.permuted(self.days, axis=1)
            workers = self.random.permutation(np.flatnonzero(~self.resting))[:most]
            self._team = team = Team(prices, workers, self.days)
        return team

    def _take_back(self) -> None:
        if self._team:
            self.days[self._team.workers] = self._team.days

    def _reseat(self, prices: Prices, period: int) -> None:
        """Share out one period's places anew, with those that may stay empty."""
        problem, workers, self._team = self.problem, np.flatnonzero(~self.resting), None
        stations = np.repeat(np.arange(problem.free + 1)[:, None], problem.periods, axis=1)
        offers = Offers(workers, self.days[workers], stations, np.arange(problem.periods) == period)
        need, room = problem.need[period], problem.room[period]
        self.days[workers, period] = fill_places(prices.whole(offers), need, room, self._shaker)

    def _relieve(self, prices: Prices) -> None:
        """Hand over whole days, days of rest among them."""
        givers = self._shaker.assign(prices.whole(Offers.of_whole_days(np.arange(len(self.days)), self.days)))
        self.days, self.resting, self._team = self.days[givers], self.resting[givers], None
