"""What is left of a day as a numeric problem, whose first goal is to change few cells of a plan."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from app.measures.arrays import Cost, Ints, Problem
from app.measures.check import check
from app.measures.registry import hazards_of
from app.measures.rules.eligibility import eligible
from app.measures.worked_time import Waiver, check_rest
from app.model import Line, Pin, Plan, Result
from app.model.base import TOLERANCE
from app.solve.problem import build_problem, days_from_plan, plan_from_days


def frozen(line: Line, plan: Plan, periods: int) -> Line:
    """The line with its first periods pinned as in the plan."""
    past = (
        Pin(worker=worker.key, period=period, station=station)
        for worker in line.workers
        for period, station in enumerate(plan[worker.key][:periods], 1)
    )
    return line.changed(pins=(*past, *(pin for pin in line.pins if pin.period > periods)))


@dataclass(frozen=True)
class RestOfDay:
    """The solver's side of `check_rest`."""

    line: Line
    plan: Plan
    worked: int
    signed: Collection[Waiver] | None

    @property
    def days(self) -> Ints:
        return days_from_plan(self.line, self.plan)

    def problem(self) -> Problem:
        worked = self.worked
        problem, before = build_problem(self.line), self.days
        if self.signed is not None:
            _enforce_unsigned(self.line, problem, self.signed)
        kept = before[:, :, None] == np.arange(problem.free + 1)
        changes = (~kept & problem.present[:, :, None]).astype(float)
        problem.allowed[:, :worked] = kept[:, :worked]
        problem.need[:worked] = problem.room[:worked] = kept[:, :worked, :-1].sum(axis=0)
        if worked:
            _forgive_the_past(problem, before, worked)
        problem.share_free_periods = False
        problem.costs["changes"] = Cost(cells=changes)
        problem.goal.insert(0, {"changes": 1})
        return problem

    def checked(self, days: Ints | None) -> Result | None:
        """None unless these days are valid."""
        if days is None:
            return None
        plan = plan_from_days(self.line, days)
        verdict = check_rest(self.line, plan, self.worked, self.signed)
        if verdict.violations:
            return None
        assessment = check(self.line, plan).changed(violations=(), warnings=verdict.warnings)
        return Result(status="feasible", plan=plan, bound=(None,) * len(self.line.goal), **dict(assessment))


def _enforce_unsigned(line: Line, problem: Problem, signed: Collection[Waiver]) -> None:
    may = eligible(line.changed(rules=line.rules.changed(unable_bars_station=True, high_bars_high=True)))
    for worker, station, _ in signed:
        if worker in line.worker_index and station in line.station_index:
            may[line.worker_index[worker], line.station_index[station]] = True
    problem.allowed[:, :, :-1] &= may[:, None, :]
    for index, dose in enumerate(problem.doses):
        if dose.limit is None or (hazard := hazards_of(line)[dose.name]).enforce:
            continue
        excused = [(worker.key, None, dose.name) in signed for worker in line.workers]
        problem.doses[index] = replace(dose, ceiling=np.where(excused, np.inf, dose.limit))
        problem.allowed[:, :, :-1] &= [
            [(None, s.key, dose.name) in signed or not hazard.beyond_rotation(s, p) for s in line.stations]
            for p in range(problem.periods)
        ]


def _forgive_the_past(problem: Problem, before: Ints, worked: int) -> None:
    everyone, periods = np.arange(problem.workers), np.arange(problem.periods)
    then_free = np.where(periods < worked, before, problem.free)
    for index, dose in enumerate(problem.doses):
        cells = np.broadcast_to(dose.cells, problem.allowed.shape)
        if (cells < 0).any():  # a least number of hours, which later work can still reach
            continue
        summed = cells[everyone[:, None], periods, then_free].sum(axis=1)
        so_far = dose.brought + (dose.exact(everyone, then_free) if dose.exact else summed)
        over = (so_far > dose.ceiling * (1 + TOLERANCE)) & (then_free != problem.free).any(axis=1)
        problem.allowed[over, worked:, :-1] = False
        problem.doses[index] = replace(dose, ceiling=np.where(over, np.inf, dose.ceiling))
    for index, cap in enumerate(problem.caps):
        used = np.einsum("wps,p->ws", problem.allowed[:, :worked], cap.weights[:worked])
        problem.caps[index] = replace(cap, caps=np.maximum(cap.caps, used))
    problem.stays = [stay for stay in problem.stays if stay.last >= worked]
    problem.successions = [rule for rule in problem.successions if rule.period + 1 >= worked]
