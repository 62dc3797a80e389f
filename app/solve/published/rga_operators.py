"""The encoding and operators of RGA and RGAm (Diego-Mas 2020, section 2.2), for a whole population at once.

An individual is the paper's matrix: a column of workers, and a place for each row and period. RGA keeps only
the first row of each ring, since the assignment extension gives the others. RGAm keeps every row.
"""

from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Floats, Ints


@dataclass(frozen=True)
class Population:
    workers: Ints  # [individual, row]
    places: Ints  # [individual, kept row, period]

    def __len__(self) -> int:
        return len(self.workers)

    def __getitem__(self, chosen: Ints) -> "Population":
        return Population(self.workers[chosen], self.places[chosen])

    def __add__(self, other: "Population") -> "Population":
        return Population(
            np.concatenate([self.workers, other.workers]), np.concatenate([self.places, other.places])
        )


def permutations(random: np.random.Generator, *shape: int) -> Ints:
    """Random orders along the last axis."""
    return random.random(shape).argsort(axis=-1)


def roulette(random: np.random.Generator, weights: Floats, count: int) -> Ints:
    wheel = np.cumsum(weights)
    return np.asarray(wheel.searchsorted(random.random(count) * wheel[-1]))


def _two_of(random: np.random.Generator, size: int, count: int) -> tuple[Ints, Ints]:
    first = random.integers(size, size=count)
    return first, (first + random.integers(1, max(size, 2), size=count)) % size


class Encoding:
    def __init__(self, stations: Ints, cyclic: bool) -> None:
        """`stations[period, place]` is the station of each place. There are as many places as workers."""
        self.stations, self.cyclic = stations, cyclic
        self.periods, self.size = stations.shape
        self.rows = self.size // self.periods if cyclic else self.size

    def _as_orders(self, places: Ints) -> Ints:
        """As [individual, run, cell], where each run holds every place once."""
        return places.reshape(len(places), 1, self.size) if self.cyclic else places.transpose(0, 2, 1)

    def _from_orders(self, orders: Ints) -> Ints:
        return (
            orders.reshape(len(orders), self.rows, self.periods) if self.cyclic else orders.transpose(0, 2, 1)
        )

    def random_population(self, random: np.random.Generator, count: int) -> Population:
        orders = permutations(random, count, 1 if self.cyclic else self.periods, self.size)
        return Population(permutations(random, count, self.size), self._from_orders(orders))

    def extended(self, places: Ints) -> Ints:
        """The assignment extension: each further worker of a ring has the row before, one period ahead."""
        if not self.cyclic:
            return places
        ahead, ring = np.divmod(np.arange(self.size)[:, None], self.rows)
        return places[:, ring, (np.arange(self.periods) + ahead) % self.periods]

    def days(self, population: Population) -> Ints:
        """[individual, worker, period] → station."""
        rows = self.stations[np.arange(self.periods), self.extended(population.places)]
        days = np.empty_like(rows)
        days[np.arange(len(rows))[:, None], population.workers] = rows
        return days

    def crossed(self, random: np.random.Generator, first: Population, second: Population) -> Population:
        """Section 2.2.5: rows in random order from each parent in turn; places met twice are refilled."""
        count = len(first)
        turn = permutations(random, count, self.rows)
        turn = (np.repeat(turn, self.periods, axis=1) if self.cyclic else turn)[:, None, :]
        from_first = turn % 2 == 0
        a, b = self._as_orders(first.places), self._as_orders(second.places)
        child = np.where(from_first, a, b)

        never = self.rows
        taken_a, taken_b = np.empty_like(child), np.empty_like(child)
        np.put_along_axis(taken_a, a, np.where(from_first, turn, never), axis=2)
        np.put_along_axis(taken_b, b, np.where(from_first, never, turn), axis=2)
        taken = np.minimum(taken_a, taken_b)  # the turn in which each place is first used
        later = np.take_along_axis(taken, child, axis=2) < turn
        shuffled = permutations(random, *child.shape)
        child[later] = shuffled[np.take_along_axis(taken, shuffled, axis=2) == never]

        workers = np.where(random.random((count, 1)) < 0.5, first.workers, second.workers)
        return Population(workers, self._from_orders(child))

    def mutate(self, random: np.random.Generator, population: Population, chosen: Ints) -> None:
        """Section 2.2.6: two rows swap their places in one period, then two workers swap rows."""
        places, workers = population.places, population.workers
        period = random.integers(self.periods, size=len(chosen))
        a, b = _two_of(random, self.rows, len(chosen))
        places[chosen, a, period], places[chosen, b, period] = (
            places[chosen, b, period],
            places[chosen, a, period],
        )
        a, b = _two_of(random, self.size, len(chosen))
        workers[chosen, a], workers[chosen, b] = workers[chosen, b], workers[chosen, a]
