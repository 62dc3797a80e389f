"""The search's steps under cyclic rotation: re-seat everyone, and exchange places within and between rings."""

from collections.abc import Callable

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.measures.rules.cyclic import split_into_rings
from app.solve.assignment import Shaker, fill_places
from app.solve.days import Listed, Offers
from app.solve.evaluate import Evaluator
from app.solve.ring_layout import RingLayout
from app.solve.search.prices import Prices

EXCHANGES = 2  # of each kind, for each re-seating
MOST_SWAPPED = 48  # places
ORDERS_TRIED = 6
MOST_DAYS_PRICED = 60_000  # in one exchange


class RingWalk:
    """Seats are numbered ring by ring. Each has a worker and, in the first period, a station."""

    def __init__(self, evaluator: Evaluator, random: np.random.Generator) -> None:
        self.problem, self.random = evaluator.problem, random
        self.layout = layout = RingLayout.of(self.problem)
        self._shaker = Shaker(random)
        needed = np.repeat(np.arange(self.problem.free), layout.need)
        places = np.pad(needed, (0, layout.places - len(needed)), constant_values=self.problem.free)
        self._stations = np.concatenate([random.permutation(places), layout.posts])
        self._workers = layout.workers.copy()
        self._form(layout.split())

    def _form(self, sizes: list[int]) -> None:
        """The fixed posts come last, as rings of one."""
        self._sizes = np.array(sizes, dtype=np.intp)
        self._firsts = np.cumsum(self._sizes) - self._sizes
        every = np.array(sizes + [1] * len(self.layout.posts), dtype=np.intp)
        self._ring_of = np.repeat(np.arange(len(every)), every)
        first, size = (np.cumsum(every) - every)[self._ring_of, None], every[self._ring_of, None]
        seats = np.arange(len(self._ring_of))[:, None]
        self._paths = first + (seats - first + np.arange(self.problem.periods)) % size

    @property
    def days(self) -> Ints:
        days = np.full((self.problem.workers, self.problem.periods), self.problem.free)
        days[self._workers] = self._stations[self._paths]
        return days

    def plan(self) -> Ints:
        return self.days

    def resume(self, days: Ints) -> None:
        """A plan that forms no rings is ignored."""
        holders: dict[tuple[int, ...], list[int]] = {}
        for worker in self.layout.workers.tolist():
            holders.setdefault(tuple(days[worker].tolist()), []).append(worker)
        posts = [(post,) * self.problem.periods for post in self.layout.posts.tolist()]
        turning = [path for path, workers in holders.items() if path not in posts for _ in workers]
        rings = split_into_rings(turning, self.layout.sizes) if len(turning) == self.layout.places else None
        if rings is not None:
            paths = [*(path for ring in rings for path in ring), *posts]
            self._stations = np.array([path[0] for path in paths], dtype=np.intp)
            self._workers = np.array([holders[path].pop() for path in paths], dtype=np.intp)
            self._form([len(ring) for ring in rings])

    def begin(self, prices: Prices, is_over: Callable[[], bool]) -> None:
        self._shaker.size = 0
        self._reseat(prices)

    def shuffle(self, prices: Prices) -> None:
        """No step changes the rings' sizes, so try others."""
        self._form(self.layout.split(self.random))
        self._reseat(prices)

    def keep_crew_to(self, most: int, prices: Prices) -> None:
        """Only a ring of free places rests, so the crew is left to its price."""

    def advance(self, prices: Prices, noise: float) -> int:
        self._shaker.size = noise
        if len(self._sizes):
            for turn in range(EXCHANGES):
                self._exchange(prices)
                self._exchange_with_workers(prices)
                if self.layout.places <= MOST_SWAPPED:
                    self._swap(prices, with_workers=bool(turn % 2))
            self._reorder(prices)
        self._reseat(prices)
        return 2 * EXCHANGES + 2

    def _reseat(self, prices: Prices) -> None:
        if len(self._workers):
            seats = self._shaker.assign(
                prices.whole(Offers.of_whole_days(self._workers, self._stations[self._paths]))
            )
            self._workers[seats] = self._workers.copy()

    def _ring_prices(self, prices: Prices, seats: Ints, days: Ints, workers: Ints | None = None) -> Floats:
        """From `days[seat, choice, period]`, for the seats of whole rings, to prices [ring, choice]."""
        workers = np.repeat(self._workers[seats], days.shape[1]) if workers is None else workers.ravel()
        by_seat = prices.whole(Listed(workers, days.reshape(len(workers), -1))).reshape(days.shape[:2])
        return np.add.reduceat(by_seat, np.flatnonzero(np.diff(self._ring_of[seats], prepend=-1)))

    def _give_up(self) -> tuple[Ints, Bools, Ints]:
        """One seat in each of many rings: as a list, as a mask, and all seats of those rings."""
        most = int((MOST_DAYS_PRICED / self._sizes.max()) ** 0.5)
        rings = np.sort(self.random.permutation(len(self._sizes))[:most])
        given_up = self._firsts[rings] + self.random.integers(self._sizes[rings])
        is_open, in_turn = np.zeros((2, len(self._stations)), dtype=bool)
        is_open[given_up] = in_turn[rings] = True
        return given_up, is_open, np.flatnonzero(in_turn[self._ring_of])

    def _exchange(self, prices: Prices) -> None:
        """Each ring gives up one place, and takes one of those given up or one that may stay empty."""
        free, (given_up, is_open, seats) = self.problem.free, self._give_up()
        self._stations[given_up] = free
        others = np.bincount(self._stations, minlength=free + 1)[:-1]
        need, room = np.maximum(self.layout.need - others, 0), self.layout.room - others
        choices, paths = np.flatnonzero(room > 0), self._paths[seats, None]
        days = np.where(is_open[paths], np.append(choices, free)[:, None], self._stations[paths])
        taken = fill_places(
            self._ring_prices(prices, seats, days), need[choices], room[choices], self._shaker
        )
        self._stations[given_up] = np.append(choices, free)[taken]

    def _exchange_with_workers(self, prices: Prices) -> None:
        """The same, but each place takes along whoever starts there: often they are the reason it is cheap."""
        given_up, is_open, seats = self._give_up()
        paths = self._paths[seats, None]
        days = np.where(is_open[paths], self._stations[given_up, None], self._stations[paths])
        workers = np.where(is_open[seats, None], self._workers[given_up], self._workers[seats, None])
        taken = given_up[self._shaker.assign(self._ring_prices(prices, seats, days, workers))]
        self._stations[given_up], self._workers[given_up] = self._stations[taken], self._workers[taken]

    def _swap(self, prices: Prices, with_workers: bool) -> None:
        """With few rings an exchange has few choices, so price every swap of two places and make the best."""
        places = np.arange(self.layout.places)
        ring_of = self._ring_of[places]
        opened, seats = np.nonzero(ring_of[:, None] == ring_of)
        paths = self._paths[seats, None]
        days = np.where(paths == opened[:, None, None], self._stations[places, None], self._stations[paths])
        moves = (seats == opened)[:, None] & with_workers
        workers = np.where(moves, self._workers[places], self._workers[seats, None])
        by_seat = prices.whole(Listed(workers.ravel(), days.reshape(workers.size, -1))).reshape(workers.shape)
        change = np.add.reduceat(by_seat, np.searchsorted(opened, places))
        change -= change.diagonal().copy()[:, None]
        change += change.T
        change[(ring_of[:, None] == ring_of) & (places[:, None] != places)] = np.inf
        self._shaker.shake(change)
        for _ in range(len(self._sizes) // 2):
            pair = np.array(np.unravel_index(change.argmin(), change.shape))
            self._stations[pair] = self._stations[pair[::-1]]
            if with_workers:
                self._workers[pair] = self._workers[pair[::-1]]
            changed = np.isin(ring_of, ring_of[pair])
            change[changed] = change[:, changed] = np.inf

    def _reorder(self, prices: Prices) -> None:
        """Each ring takes the best of its present order and a few with two places swapped."""
        seats = np.arange(self.layout.places)
        orders = np.repeat(self._stations[seats, None], ORDERS_TRIED + 1, axis=1)
        shape = (2, len(self._sizes), ORDERS_TRIED)
        one, other = self._firsts[:, None] + self.random.integers(self._sizes[:, None], size=shape)
        tries = np.arange(1, ORDERS_TRIED + 1)
        orders[one, tries], orders[other, tries] = self._stations[other], self._stations[one]
        ring_prices = self._ring_prices(prices, seats, orders[self._paths[seats]].transpose(0, 2, 1))
        self._shaker.shake(ring_prices)
        self._stations[seats] = orders[seats, ring_prices.argmin(axis=1)[self._ring_of[seats]]]
