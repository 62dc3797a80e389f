"""The genetic algorithms permute places, and need exactly one for each worker in each period."""

import numpy as np

from app.measures.arrays import Ints, Problem


def stations_of_places(problem: Problem, count: int) -> Ints:
    """[period, place] → station. A crew of three is three places, and each spare worker has a free one.

    Places beyond the crew are used only for those who may not be free. With too few workers, the last places
    are left out.
    """
    stations = np.full((problem.periods, count), problem.free, dtype=np.intp)
    numbers = np.arange(problem.free)
    for period, (need, room) in enumerate(zip(problem.need, problem.room, strict=True)):
        must_work = int((~problem.allowed[:, period, -1]).sum())
        extra = np.repeat(numbers, room - need)[: max(0, must_work - need.sum())]
        filled = np.concatenate([np.repeat(numbers, need), extra])[:count]
        stations[period, : len(filled)] = filled
    return stations
