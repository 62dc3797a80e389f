"""The model that anyone would write first: one CP-SAT Boolean for each worker, period and station."""

import math
import time
from itertools import product
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from app.measures.arrays import Cost, Floats, Problem
from app.model import Line, Result
from app.solve.options import Options, Progress
from app.solve.problem import build_problem, plan_from_days
from app.solve.results import result_for

SCALE = 100_000  # CP-SAT takes whole numbers
MOST_TERMS = 8_000_000  # larger models take minutes and gigabytes to state


class DirectModel:
    """Covers what the benchmark's lines use: bars, crews, summed doses, stays, visits and rings of one size."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, cp_model.CpModel()
        self.at = np.full(problem.allowed.shape, 0, dtype=object)
        for cell in zip(*problem.allowed.nonzero(), strict=True):
            self.at[cell] = self.model.new_bool_var("")
        self._staffing()
        self._limits()
        if problem.rings:
            self._rings()

    def _sum(self, cells: Any, weights: Floats) -> Any:
        """Weights are rounded up, so that a plan within a limit here is within it exactly."""
        scaled = np.ceil(np.ravel(weights) * SCALE - 1e-6).astype(int).tolist()
        return cp_model.LinearExpr.weighted_sum(list(np.ravel(cells)), scaled)

    def _of_each_worker(self, cells: Floats) -> list[Any]:
        rows = np.broadcast_to(cells, self.at.shape)
        return [self._sum(own, row) for own, row in zip(self.at, rows, strict=True)]

    def _staffing(self) -> None:
        problem, total = self.problem, cp_model.LinearExpr.sum
        for worker, period in product(range(problem.workers), range(problem.periods)):
            self.model.add_exactly_one(self.at[worker, period, problem.allowed[worker, period]])
        for (period, station), need in np.ndenumerate(problem.need):
            crew = total(list(self.at[:, period, station]))
            self.model.add_linear_constraint(crew, int(need), int(problem.room[period, station]))

    def _limits(self) -> None:
        problem = self.problem
        for dose in problem.doses:
            for load, room in zip(self._of_each_worker(dose.cells), dose.ceiling - dose.brought, strict=True):
                if math.isfinite(room):
                    self.model.add(load <= math.floor(room * SCALE + 1e-6))
        for worker, station in zip(*problem.allowed.any(axis=1).nonzero(), strict=True):
            own = self.at[worker, :, station]
            for stay in problem.stays:
                if stay.stations[station]:
                    self.model.add(sum(own[stay.first : stay.last + 1]) <= stay.last - stay.first)
            for cap in problem.caps:
                if math.isfinite(most := cap.caps[min(worker, len(cap.caps) - 1), station]):
                    self.model.add(self._sum(own, cap.weights) <= round(most * SCALE))

    def _rings(self) -> None:
        """Each station has one successor, and everyone's day is a whole ring."""
        problem, stations = self.problem, range(self.problem.free)
        follows = [[self.model.new_bool_var("") for _ in stations] for _ in stations]
        for station in stations:
            self.model.add_exactly_one(follows[station])
            for worker in range(problem.workers):
                self.model.add(sum(self.at[worker, :, station]) <= 1)
        for worker, period, a in zip(*problem.allowed[:, :, :-1].nonzero(), strict=True):
            after = (period + 1) % problem.periods
            for b in stations:
                step = [self.at[worker, after, b]] if problem.allowed[worker, after, b] else []
                self.model.add_bool_or([~self.at[worker, period, a], ~follows[a][b], *step])

    def _pair_costs(self, cost: Cost) -> list[Any]:
        terms = []
        for pair in cost.pairs:
            for worker, (h, r) in product(range(self.problem.workers), np.argwhere(pair.periods).tolist()):
                table = (
                    pair.stations * pair.periods[h, r] * (1 if pair.workers is None else pair.workers[worker])
                )
                terms.append(self.model.new_int_var(0, math.ceil(table.max() * SCALE), ""))
                for a in np.flatnonzero(self.problem.allowed[worker, h] & table.any(axis=1)):
                    carried = self._sum(self.at[worker, r], table[a])
                    self.model.add(terms[-1] >= carried).only_enforce_if(self.at[worker, h, a])
        return terms

    def score(self, name: str) -> Any:
        problem, model = self.problem, self.model
        if name == "peak":
            peak = model.new_int_var(0, 1000 * SCALE, "")
            for dose in problem.doses:
                if dose.limit is not None:
                    for share in self._of_each_worker(dose.cells / dose.limit[:, None, None]):
                        model.add(peak >= share)
            return peak
        if name == "crew":
            works = [model.new_bool_var("") for _ in range(problem.workers)]
            for worker, period in product(range(problem.workers), range(problem.periods)):
                model.add(works[worker] + self.at[worker, period, -1] >= 1)
            return SCALE * sum(works)
        cost = problem.costs[name]
        return sum(([] if cost.cells is None else self._of_each_worker(cost.cells)) + self._pair_costs(cost))


class Watcher(cp_model.CpSolverSolutionCallback):
    """Reports each plan at its checked value: the model's own may overstate it."""

    def __init__(self, line: Line, direct: DirectModel, options: Options) -> None:
        super().__init__()
        self.line, self.direct, self.options = line, direct, options
        self.best: Result | None = None

    def on_solution_callback(self) -> None:
        days = np.vectorize(self.value)(self.direct.at).argmax(axis=2)
        found = result_for(self.line, plan_from_days(self.line, days), "cp-sat")
        if found.plan and (self.best is None or (found.objective or ()) < (self.best.objective or ())):
            self.best = found
            self.options.on_progress(Progress(0, "", found.objective))


def solve_directly(line: Line, options: Options) -> Result:
    """Stating the model is not counted against `seconds`. Goal levels are solved one after another."""
    problem = build_problem(line)
    pairs = sum(np.count_nonzero(pair.periods) for cost in problem.costs.values() for pair in cost.pairs)
    if problem.workers * pairs * problem.free**2 > MOST_TERMS:
        return Result.model_construct(status="too large to state")
    direct = DirectModel(problem)
    levels = [sum(weight * direct.score(name) for name, weight in level.items()) for level in problem.goal]
    watcher, solver = Watcher(line, direct, options), cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.random_seed = 2, options.seed
    deadline = time.monotonic() + (options.seconds or 10)
    for level in levels:
        direct.model.minimize(level)
        solver.parameters.max_time_in_seconds = max(0.01, deadline - time.monotonic())
        if (status := solver.solve(direct.model, watcher)) != cp_model.OPTIMAL:
            break
        if level is not levels[-1]:
            direct.model.add(level <= round(solver.objective_value))
    if watcher.best is None:
        return Result(status="infeasible" if status == cp_model.INFEASIBLE else "unknown", method="cp-sat")
    return watcher.best.changed(status="optimal" if status == cp_model.OPTIMAL else "feasible")
