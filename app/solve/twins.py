"""Symmetries of a problem: workers who are alike, and periods that are."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.measures.arrays import Cost, Ints, Problem


def _costs(problem: Problem) -> list[Cost]:
    return [*problem.costs.values(), *problem.peaks.values()]


def _personal_arrays(problem: Problem) -> Iterator[NDArray[Any] | None]:
    yield from (problem.allowed, problem.present, *(cap.caps for cap in problem.caps))
    for dose in problem.doses:
        yield from (dose.cells, dose.brought, dose.ceiling, dose.limit)
    for cost in _costs(problem):
        yield from (cost.cells, cost.by_periods_worked, *(pair.workers for pair in cost.pairs))


def identical_workers(problem: Problem) -> Ints:
    """A class number for each worker. Two of one class can exchange days, and nothing changes."""
    if any(cost.by_day for cost in _costs(problem)):
        return np.arange(problem.workers)
    arrays = [array for array in _personal_arrays(problem) if array is not None and len(array) > 1]
    classes: dict[bytes, int] = {}
    keys = (b"".join(array[worker].tobytes() for array in arrays) for worker in range(problem.workers))
    return np.array([classes.setdefault(key, len(classes)) for key in keys], dtype=np.intp)


def periods_are_alike(problem: Problem) -> bool:
    """Whether only how often each worker is at each station matters, and never when."""
    costs = _costs(problem)
    if problem.rings or problem.stays or problem.successions or any(dose.exact for dose in problem.doses):
        return False
    if any(cost.by_day or any(pair.stations.any() for pair in cost.pairs) for cost in costs):
        return False
    tables = [problem.allowed, problem.need[None], *(cap.weights[None] for cap in problem.caps)]
    tables += [dose.cells for dose in problem.doses] + [c.cells for c in costs if c.cells is not None]
    return bool((problem.need == problem.room).all()) and all((t == t[:, :1]).all() for t in tables)


def laid_out(problem: Problem, visits: Ints) -> Ints:
    """Put each worker's visits in such an order that every station has its crew in every period.

    Where periods are alike, König's theorem says that one matching per period always does it.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    workers, periods = visits.shape
    # Sorted by station, each run of `periods` visits makes one place.
    order = np.argsort(visits, axis=None, kind="stable")
    holders, places = order // periods, np.arange(visits.size) // periods
    stations = visits.ravel()[order[::periods]]
    left = np.zeros((workers, workers), dtype=np.int16)
    np.add.at(left, (holders, places), 1)
    days = np.empty_like(visits)
    for period in range(problem.periods):
        matched = maximum_bipartite_matching(csr_array(left), perm_type="column")
        left[np.arange(workers), matched] -= 1
        days[:, period] = stations[matched]
    return days
