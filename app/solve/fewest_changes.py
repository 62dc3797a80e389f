"""The plan nearest to a given one, as an integer program, closing stations if asked to.

A dose that is no plain sum is held by its relaxation, so "infeasible" is true, and a plan has to be confirmed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from app.measures.arrays import Bools, Ints, Problem
from app.solve.proof.cells import MOST_CELLS, Cells
from app.solve.proof.program import NONE, Effort, chosen


@dataclass(frozen=True)
class Nearest:
    days: Ints | None = None
    closed: tuple[int, ...] = ()
    is_impossible: bool = False


def nearest_plan(
    problem: Problem,
    before: Ints,
    effort: Effort,
    closing_from: int | None = None,
    other_than: Sequence[Sequence[int]] = (),
) -> Nearest:
    """With `closing_from`, first close the fewest stations from that period on, and no set of `other_than`."""
    kept = before[:, :, None] == np.arange(problem.free + 1)
    is_whole = problem.allowed.sum() <= MOST_CELLS
    cells = Cells(problem if is_whole else replace(problem, allowed=_thinned(problem, kept)))
    program = cells.program
    switches = program.add_variables(np.full(problem.free, closing_from is not None))
    closed = np.full((problem.periods, problem.free + 1), NONE)
    closed[closing_from:, :-1] = switches
    cells.add_rules(closed)
    for excluded in other_than:
        program.add_rows(-np.inf, len(excluded) - 1, (switches[None, list(excluded)], 1))
    program.add_cost(cells.cell, (~kept & problem.present[:, :, None]).astype(float))
    # Of two closures that both do, the one that loses fewer places is better, whatever it changes.
    crews = problem.need[closing_from:].max(axis=0, initial=0)
    program.add_cost(switches, (before.size + 1.0) * (crews.sum() + crews))
    solved = program.solve(effort)
    if solved.values is None:
        return Nearest(is_impossible=bool(is_whole) and solved.bound == math.inf)
    return Nearest(cells.days(solved.values), tuple(np.flatnonzero(chosen(solved.values, switches)).tolist()))


def _thinned(problem: Problem, kept: Bools) -> Bools:
    """On a very large line: each worker's own cells, being free, the gaps, and a sample of other stations."""
    gaps = (kept & problem.allowed).sum(axis=0) < np.pad(problem.need, ((0, 0), (0, 1)))
    sample = np.random.default_rng(0).random(kept.shape[::2]) < MOST_CELLS / 3 / problem.allowed.sum()
    sample[:, -1] = True
    wanted: Bools = kept | gaps | sample[:, None]
    return problem.allowed & wanted
