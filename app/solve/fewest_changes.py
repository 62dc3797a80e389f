"""The plan nearest to a given one, as an integer program, closing stations if asked to.

It holds every rule but the doses that are no plain sum, for which it holds their relaxation. So "infeasible"
and its count of changes are true bounds, and its plan is a start that the search still has to confirm.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import coo_array

from app.measures.arrays import Floats, Ints, Problem
from app.model.base import TOLERANCE

INFEASIBLE = 2  # SciPy's status


@dataclass(frozen=True)
class Nearest:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    days: Ints | None = None
    closed: tuple[int, ...] = ()


class _Rows:
    """Constraints `sum ≤ most`, added a whole array at a time. Variable −1 stands for a cell not allowed."""

    def __init__(self) -> None:
        self.entries: list[tuple[Floats, Ints, Ints]] = []
        self.most: list[Floats] = []
        self.count = 0

    def add(self, most: ArrayLike, *terms: tuple[Ints, ArrayLike]) -> None:
        """Each term is (variables, weights). Their last axis is summed, and the others number the rows."""
        shape = terms[0][0].shape[:-1]
        limits = np.broadcast_to(np.asarray(most, dtype=float), shape)
        binding = np.isfinite(limits)
        rows = self.count + np.cumsum(binding).reshape(shape) - 1
        for term in terms:
            variables, weights, numbers, kept = np.broadcast_arrays(
                *term, rows[..., None], binding[..., None]
            )
            used = kept & (variables >= 0) & (weights != 0)
            self.entries.append((weights[used].astype(float), numbers[used], variables[used]))
        self.most.append(limits[binding])
        self.count += int(binding.sum())

    def constraint(self, variables: int) -> LinearConstraint:
        weights, rows, columns = map(np.concatenate, zip(*self.entries, strict=True))
        matrix = coo_array((weights, (rows, columns)), shape=(self.count, variables))
        return LinearConstraint(matrix.tocsr(), ub=np.concatenate(self.most))


def nearest_plan(
    problem: Problem,
    changes: Floats,
    seconds: float | None,
    closing_from: int | None = None,
    other_than: Sequence[Sequence[int]] = (),
) -> Nearest:
    """Minimise the cost `changes[worker, period, station]`.

    With `closing_from`, first close the fewest stations from that period on, and not all of any set in
    `other_than`.
    """
    count, stations = int(problem.allowed.sum()), problem.free
    cell = np.full(problem.allowed.shape, -1, dtype=np.intp)
    cell[problem.allowed] = np.arange(count)
    switches = count + np.arange(stations)
    closed = np.full((problem.periods, stations + 1), -1, dtype=np.intp)
    if closing_from is not None:
        closed[closing_from:, :-1] = switches
    rows = _Rows()
    _staffing(rows, problem, cell, closed)
    _limits(rows, problem, cell)
    _sequences(rows, problem, cell, closed)
    for excluded in other_than:
        rows.add(len(excluded) - 1, (switches[None, list(excluded)], 1))

    # Of two closures that both do, the one that loses fewer places is better.
    place = problem.workers * problem.periods + 1.0
    crews = problem.need[closing_from or 0 :].max(axis=0, initial=0)
    cost = np.concatenate([changes[problem.allowed], place * (crews.sum() + crews)])
    found = milp(
        cost,
        constraints=rows.constraint(len(cost)),
        integrality=np.ones(len(cost)),
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 0} | ({} if seconds is None else {"time_limit": seconds}),
    )
    if found.x is None:
        return Nearest("infeasible" if found.status == INFEASIBLE else "unknown")
    days = np.where(problem.allowed, found.x[cell], 0).argmax(axis=2)
    shut = tuple(np.flatnonzero(found.x[switches] > 0.5).tolist())
    return Nearest("optimal" if found.success else "feasible", days, shut)


def _staffing(rows: _Rows, problem: Problem, cell: Ints, closed: Ints) -> None:
    rows.add(1, (cell, 1))
    rows.add(-1, (cell, -1))
    crew, shut = cell[:, :, :-1].transpose(1, 2, 0), closed[:, :-1, None]
    rows.add(problem.room, (crew, 1), (shut, problem.room[..., None]))
    rows.add(-problem.need, (crew, -1), (shut, -problem.need[..., None]))


def _limits(rows: _Rows, problem: Problem, cell: Ints) -> None:
    for dose in problem.doses:
        most = dose.ceiling + TOLERANCE * np.abs(dose.ceiling) - dose.brought
        rows.add(most, (cell.reshape(problem.workers, -1), dose.cells.reshape(len(dose.cells), -1)))
    for cap in problem.caps:
        rows.add(cap.caps * (1 + TOLERANCE), (cell.transpose(0, 2, 1), cap.weights))


def _sequences(rows: _Rows, problem: Problem, cell: Ints, closed: Ints) -> None:
    for stay in problem.stays:
        span = cell[:, stay.first : stay.last + 1].transpose(0, 2, 1)
        possible = stay.stations & (span >= 0).all(axis=2)
        rows.add(np.where(possible, stay.last - stay.first, np.inf), (span, 1))
    for rule in problem.successions:
        before, after = cell[:, rule.period], cell[:, rule.period + 1]
        applies = (before >= 0) & rule.banned.any(axis=1) & problem.present[:, rule.period + 1, None]
        terms = [(before[:, :, None], 1), (after[:, None, :], rule.banned)]
        if rule.name == "fixed_post":  # its holder may leave a post that closes
            terms.append((closed[None, rule.period + 1, :, None], -1))
        rows.add(np.where(applies, 1, np.inf), *terms)
