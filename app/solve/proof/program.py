"""An integer program, built an array at a time and solved by HiGHS."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array

from app.measures.arrays import Floats, Ints

NONE = -1  # in an array of variables or columns: there is none here


@dataclass(frozen=True)
class Effort:
    seconds: float = math.inf
    nodes: int | None = None  # a limit that no clock decides
    should_stop: Callable[[], bool] = lambda: False

    def until(self, is_done: Callable[[], bool]) -> "Effort":
        return replace(self, should_stop=lambda: is_done() or self.should_stop())

    def within(self, seconds: float) -> "Effort":
        return replace(self, seconds=min(self.seconds, seconds))


@dataclass(frozen=True)
class Solved:
    """`bound` is infinite where no solution is under the cutoff."""

    values: Floats | None
    bound: float
    is_complete: bool


def new_highs(seconds: float) -> Any:
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("time_limit", max(seconds, 1e-3))
    return highs


class Program:
    def __init__(self) -> None:
        self._variables: list[Floats] = []  # each [most, whole] × count
        self._entries: list[tuple[Floats, Ints, Ints]] = []
        self._limits: list[Floats] = []
        self._costs: list[tuple[Ints, Floats]] = []
        self.variables = self.rows = 0

    def add_variables(self, most: ArrayLike, whole: bool = True) -> Ints:
        """An array of variables from 0 to `most`, with NONE where that is 0."""
        most = np.asarray(most, dtype=float)
        exists = most > 0
        self._variables.append(np.stack([most[exists], np.full(exists.sum(), whole)]))
        numbers = np.where(exists, self.variables + np.cumsum(exists).reshape(most.shape) - 1, NONE)
        self.variables += int(exists.sum())
        return numbers

    def add_cost(self, variables: Ints, weights: ArrayLike) -> None:
        variables, weights = np.broadcast_arrays(variables, weights)
        self._costs.append((variables[variables >= 0], weights[variables >= 0]))

    def add_rows(self, least: ArrayLike, most: ArrayLike, *terms: tuple[Ints, ArrayLike]) -> None:
        """Each term is (variables, weights). Its last axis is summed, and the others number the rows."""
        shape = terms[0][0].shape[:-1]
        limits = np.stack([np.broadcast_to(np.asarray(limit, dtype=float), shape) for limit in (least, most)])
        binding = np.isfinite(limits).any(axis=0)
        rows = np.where(binding, np.cumsum(binding).reshape(shape) - 1, NONE)[..., None]
        self.add_listed_rows(*limits[:, binding], *((rows, *term) for term in terms))

    def add_listed_rows(self, least: Floats, most: Floats, *terms: tuple[Ints, Ints, ArrayLike]) -> None:
        """Each term is (rows, variables, weights), with rows counted from the first of these."""
        for term in terms:
            rows, variables, weights = np.broadcast_arrays(*term)
            used = (rows >= 0) & (variables >= 0) & (weights != 0)
            self._entries.append((weights[used].astype(float), self.rows + rows[used], variables[used]))
        self._limits.append(np.stack([least, most]).astype(float))
        self.rows += len(least)

    def solve(self, effort: Effort, cutoff: float = math.inf, **settings: object) -> Solved:
        least, most = np.concatenate(self._limits, axis=1)
        if not self.variables:
            holds = bool(((least <= 0) & (most >= 0)).all()) and cutoff >= 0
            return Solved(np.zeros(0), 0.0, True) if holds else Solved(None, math.inf, True)
        highs = new_highs(effort.seconds)
        exact = {"mip_rel_gap": 0.0, "mip_abs_gap": 1e-9, "mip_feasibility_tolerance": 1e-8}
        limits = {"objective_bound": cutoff} | (
            {} if effort.nodes is None else {"mip_max_nodes": effort.nodes}
        )
        for name, value in (exact | limits | settings).items():
            highs.setOptionValue(name, value)
        self._load(highs, least, most)

        def ask(event: Any) -> None:
            event.interrupt(effort.should_stop())

        highs.cbMipInterrupt += ask
        highs.run()
        status, info, known = highs.getModelStatus(), highs.getInfo(), highspy.HighsModelStatus
        if status in (known.kInfeasible, known.kObjectiveBound):
            return Solved(None, math.inf, True)
        found = info.primal_solution_status == highspy.kSolutionStatusFeasible
        values = np.array(highs.getSolution().col_value) if found else None
        if status == known.kOptimal:
            value = info.objective_function_value
            return Solved(values, value if value <= cutoff else math.inf, True)
        stopped = status in (known.kTimeLimit, known.kInterrupt, known.kSolutionLimit)
        return Solved(
            values,
            info.mip_dual_bound if stopped and math.isfinite(info.mip_dual_bound) else -math.inf,
            False,
        )

    def _load(self, highs: Any, least: Floats, most: Floats) -> None:
        upper, whole = np.concatenate(self._variables, axis=1)
        cost = np.zeros(self.variables)
        for variables, weights in self._costs:
            np.add.at(cost, variables, weights)
        weights, rows, variables = map(np.concatenate, zip(*self._entries, strict=True))
        matrix = coo_array((weights, (rows, variables)), shape=(self.rows, self.variables)).tocsc()
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = self.variables, self.rows
        model.col_cost_, model.col_lower_, model.col_upper_ = cost, np.zeros(self.variables), upper
        model.row_lower_, model.row_upper_ = least, most
        model.a_matrix_.start_, model.a_matrix_.index_, model.a_matrix_.value_ = (
            matrix.indptr,
            matrix.indices,
            matrix.data,
        )
        kinds = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
        model.integrality_ = [kinds[int(kind)] for kind in whole]
        highs.passModel(model)


def chosen(values: Floats, variables: Ints) -> Ints:
    """The whole-number value of each variable, and 0 for NONE."""
    return np.asarray(np.rint(np.append(values, 0)[variables]), dtype=np.intp)
