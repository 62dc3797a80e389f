"""Both sides' lists for one period's matching, and how they change as the day goes on."""

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.model import Line
from app.model.base import TOLERANCE
from app.solve.problem import build_problem


class MatchingLists:
    """`wish` and `skill` are [worker, station] places from 1, with ties. Lower is better on both sides."""

    def __init__(self, line: Line) -> None:
        self.problem = build_problem(line.changed(goal=({"preference": 1, "competence": 1},)))
        self.wish, self.skill = self._places("preference"), self._places("competence")

    def _places(self, score: str) -> Floats:
        cells = self.problem.costs[score].cells
        assert cells is not None
        return np.array(cells[:, 0, :-1])

    def demotions(self, earlier: Ints) -> Floats:
        """What to add to both lists so that each pair already matched is at the end, the latest last."""
        problem = self.problem
        moved = np.zeros((problem.workers, problem.free + 1))
        for period, stations in enumerate(earlier.T):
            moved[np.arange(problem.workers), stations] = (period + 1) * (problem.workers + problem.free)
        return moved[:, :-1]

    def open_cells(self, earlier: Ints) -> Bools:
        """[worker, station or free]: what bars and limits on time leave open after `earlier[worker, period]`."""
        problem, period = self.problem, earlier.shape[1]
        workers = np.arange(problem.workers)[:, None]
        may = problem.allowed[:, period].copy()
        for cap in problem.caps:
            spent = np.full(may.shape, cap.weights[period])
            np.add.at(spent, (workers, earlier), cap.weights[:period])
            may &= spent <= cap.caps * (1 + TOLERANCE)
        for stay in problem.stays:
            if stay.last == period:
                there = earlier[:, stay.first :, None] == np.arange(problem.free + 1)
                may &= ~(there.all(axis=1) & stay.stations)
        for succession in problem.successions:
            if succession.period == period - 1:
                may &= ~(succession.banned[earlier[:, -1]] & problem.present[:, [period]])
        for dose in problem.doses:
            # Limits on minutes are skipped over, as in the paper. It knows nothing of hazards' doses.
            if dose.limit is None and dose.cells.min() >= 0:
                cells = np.broadcast_to(dose.cells, problem.allowed.shape)
                so_far = cells[workers, np.arange(period), earlier].sum(axis=1, keepdims=True)
                may &= so_far + cells[:, period] <= dose.ceiling[:, None] * (1 + TOLERANCE)
        return may


def bound_to_a_station(may: Bools) -> Bools:
    """Workers with one station and no other choice, such as the pinned. They take no part in the matching."""
    bound: Bools = ~may[:, -1] & (may.sum(axis=1) == 1)
    return bound
