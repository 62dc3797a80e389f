"""Random steps from one staffed plan to another, for many plans at once. They keep crews and rings whole."""

from typing import Protocol

import numpy as np

from app.measures.arrays import Bools, Ints, Problem
from app.measures.rules.cyclic import find_groups
from app.model import Line
from app.solve.problem import plan_from_days

RESTAFFING_SHARE, REORDERING_SHARE = 0.25, 0.1


class Moves(Protocol):
    """States are [walker, worker, …] arrays whose meaning only the moves know."""

    def start(self, walkers: int) -> Ints: ...

    def days(self, states: Ints) -> Ints: ...

    def step(self, random: np.random.Generator, states: Ints) -> Ints: ...


def some_periods(random: np.random.Generator, shape: tuple[int, ...], periods: int) -> Bools:
    """One period, two, or a random set of them. Two can change a day's order and keep its hours."""
    order = random.random((*shape, periods)).argsort(axis=-1)
    sizes = np.where(
        random.random(shape) < 0.6, random.integers(1, 3, shape), random.integers(1, periods + 1, shape)
    )
    chosen: Bools = order < sizes[..., None]
    return chosen


def reorder_chains(random: np.random.Generator, plans: Ints) -> tuple[Ints, Ints]:
    """The plans with two periods in the other order, and the number of each worker's chain, as in Kempe's.

    Crews stay whole if any of the chains take their new days. Nobody's stations change, only their order.
    """
    count, workers, periods = plans.shape
    each, rows = np.arange(count), np.arange(count)[:, None]
    early = random.integers(periods, size=count)
    late = (early + random.integers(1, max(2, periods), size=count)) % periods
    first, second = plans[each, :, early], plans[each, :, late]
    leaving, arriving = ((column + random.random(column.shape)).argsort(axis=1) for column in (first, second))
    successor, chains = np.empty_like(leaving), np.tile(np.arange(workers), (count, 1))
    successor[rows, leaving] = arriving
    # Where the two periods are staffed differently, a worker's successor may be at another station.
    chains[first != second[rows, successor]] = -1
    for _ in range(workers.bit_length()):
        chains, successor = np.minimum(chains, chains[rows, successor]), successor[rows, successor]
    moved = plans.copy()
    moved[each, :, early], moved[each, :, late] = second, first
    return np.where(chains[:, :, None] < 0, plans, moved), np.maximum(chains, 0)


class FreeMoves:
    """Two workers exchange some periods; a chain reorders two; or one takes or leaves a place beyond the crew."""

    def __init__(self, problem: Problem, days: Ints) -> None:
        self.problem, self.first = problem, days
        self.need = np.pad(problem.need, ((0, 0), (0, 1)))
        self.room = np.pad(problem.room, ((0, 0), (0, 1)), constant_values=problem.workers)
        self.elastic = np.flatnonzero((self.room > self.need).any(axis=0))
        self.can_restaff = len(self.elastic) > 1  # being free is always one of them

    def start(self, walkers: int) -> Ints:
        return np.repeat(self.first[None], walkers, axis=0)

    def days(self, states: Ints) -> Ints:
        return states

    def step(self, random: np.random.Generator, states: Ints) -> Ints:
        if self.can_restaff and random.random() < RESTAFFING_SHARE:
            return self.restaffed(random, states)
        count, workers, periods = states.shape
        each, moved = np.arange(count), states.copy()
        a = random.integers(workers, size=count)
        if random.random() < REORDERING_SHARE:
            moved, chains = reorder_chains(random, states)
            return np.where((chains == chains[each, a, None])[:, :, None], moved, states)
        b = (a + random.integers(1, max(2, workers), size=count)) % workers
        chosen = some_periods(random, (count,), periods)
        moved[each, a] = np.where(chosen, states[each, b], states[each, a])
        moved[each, b] = np.where(chosen, states[each, a], states[each, b])
        return moved

    def restaffed(self, random: np.random.Generator, plans: Ints) -> Ints:
        count, workers, periods = plans.shape
        each, moved = np.arange(count), plans.copy()
        worker, period = random.integers(workers, size=count), random.integers(periods, size=count)
        column, source, target = (
            plans[each, :, period],
            plans[each, worker, period],
            random.choice(self.elastic, count),
        )
        spare = (column == source[:, None]).sum(axis=1) > self.need[period, source]
        roomy = (column == target[:, None]).sum(axis=1) < self.room[period, target]
        moved[each, worker, period] = np.where(spare & roomy, target, source)
        return moved

    def all_exchange(self, random: np.random.Generator, plans: Ints) -> tuple[Ints, Ints]:
        """The plans after all workers have paired off and exchanged periods, and each worker's partner."""
        count, workers, periods = plans.shape
        each, order, pairs = (
            np.arange(count)[:, None],
            random.random((count, workers)).argsort(axis=1),
            workers // 2,
        )
        a, b, partners = (
            order[:, :pairs],
            order[:, pairs : 2 * pairs],
            np.tile(np.arange(workers), (count, 1)),
        )
        partners[each, a], partners[each, b] = b, a
        chosen = np.zeros(plans.shape, dtype=bool)
        chosen[each, a] = chosen[each, b] = some_periods(random, (count, pairs), periods)
        return np.where(chosen, plans[each, partners], plans), partners


class RingMoves:
    """Two workers exchange seats, two places exchange stations, or both. A state row is (seat, station).

    Row w holds worker w's first place, and place w's station. Someone outside the rings has a place of their
    own that leads to itself.
    """

    def __init__(self, line: Line, days: Ints) -> None:
        plan = plan_from_days(line, days)
        groups, _ = find_groups(line, [(worker, line.day(plan, worker)) for worker in line.workers])
        following = np.arange(len(days))
        for group in groups:
            places = [line.worker_index[key] for key in group.workers]
            following[places] = np.roll(places, -1)
        route = [np.arange(len(days))]
        for _ in line.periods[1:]:
            route.append(following[route[-1]])
        self.route = np.array(route).T
        self.in_rings = np.flatnonzero(following != route[0])
        self.first = np.column_stack([route[0], days[:, 0]])

    def start(self, walkers: int) -> Ints:
        return np.repeat(self.first[None], walkers, axis=0)

    def days(self, states: Ints) -> Ints:
        days: Ints = states[np.arange(len(states))[:, None, None], self.route[states[:, :, 0]], 1]
        return days

    def step(self, random: np.random.Generator, states: Ints) -> Ints:
        count, workers, _ = states.shape
        each, moved = np.arange(count), states.copy()
        kind = random.integers(3 if len(self.in_rings) else 1, size=count)
        a, b = random.integers(workers, size=(2, count))
        if len(self.in_rings):
            x, y = random.choice(self.in_rings, (2, count))
            y = np.where(kind == 0, x, y)
            moved[each, x, 1], moved[each, y, 1] = states[each, y, 1], states[each, x, 1]
            # In the third kind, the two who start at those stations go with them.
            holders = states[:, :, 0].argsort(axis=1)
            a, b = np.where(kind == 0, (a, b), (holders[each, x], holders[each, np.where(kind == 2, y, x)]))
        moved[each, a, 0], moved[each, b, 0] = states[each, b, 0], states[each, a, 0]
        return moved


def moves_from(line: Line, problem: Problem, days: Ints) -> Moves:
    return RingMoves(line, days) if problem.rings else FreeMoves(problem, days)
