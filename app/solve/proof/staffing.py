"""The cheapest proof that no plan exists: in some period, people and places cannot be matched (Hall's theorem)."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

from app.measures.arrays import Bools, Ints, Problem


@dataclass(frozen=True)
class Shortage:
    """These stations need more people than `workers`, who alone may work there.

    With `of_places` it is the other way round: these workers must work, and `stations` cannot take them all.
    """

    period: int
    stations: Ints
    workers: Ints
    of_places: bool = False


def first_shortage(problem: Problem) -> Shortage | None:
    seen = set()
    for period in range(problem.periods):
        allowed, need, room = problem.allowed[:, period], problem.need[period], problem.room[period]
        if (key := hash((allowed.tobytes(), need.tobytes(), room.tobytes()))) in seen:
            continue
        seen.add(key)
        places = np.repeat(np.arange(problem.free), np.minimum(need, problem.workers + 1))
        if found := _unmatchable(allowed.T[places]):
            return Shortage(period, np.unique(places[found[0]]), found[1])
        bound = np.flatnonzero(~allowed[:, -1])
        places = np.repeat(np.arange(problem.free), np.minimum(room, len(bound)))
        if found := _unmatchable(allowed[bound][:, places]):
            return Shortage(period, np.unique(places[found[1]]), bound[found[0]], of_places=True)
    return None


def _unmatchable(edges: Bools) -> tuple[Ints, Ints] | None:
    """A smallest set of rows that reach fewer columns than they number, and those columns."""
    if not len(edges):
        return None
    column_of = np.full(len(edges), -1)
    if edges.any():
        column_of = maximum_bipartite_matching(csr_array(edges), perm_type="column")
    found = [_reached(edges, column_of, row) for row in np.flatnonzero(column_of < 0)[:20]]
    return min(found, key=lambda sets: len(sets[0]), default=None)


def _reached(edges: Bools, column_of: Ints, row: int) -> tuple[Ints, Ints]:
    rows = np.arange(len(edges)) == row
    columns = np.zeros(edges.shape[1] + 1, dtype=bool)  # the last entry stands for no column
    fresh = rows
    while fresh.any():
        columns[:-1] |= edges[fresh].any(axis=0)
        fresh = columns[column_of] & ~rows
        rows = rows | fresh
    return np.flatnonzero(rows), np.flatnonzero(columns)
