"""Small questions that advice asks the solver many times over."""

from collections.abc import Callable
from dataclasses import dataclass

from app.measures.arrays import Ceiling, Problem
from app.model import Line, Plan
from app.solve.options import Options
from app.solve.problem import build_problem, days_from_plan, plan_from_days
from app.solve.results import result_for


@dataclass(frozen=True)
class Trial:
    plan: Plan | None  # it has passed `check`
    proven: bool  # that this is the best plan, or that there is none


def attempt(line: Line, problem: Problem, options: Options, start: Plan | None = None) -> Trial:
    from app.solve.engine import solve_problem  # SciPy loads only where a plan is made

    problem.share_free_periods = False
    free = {worker.key: (None,) * len(line.periods) for worker in line.workers}
    outcome = solve_problem(problem, options, days_from_plan(line, free | dict(start)) if start else None)
    if outcome.days is None:
        return Trial(None, outcome.status == "infeasible")
    plan = result_for(line, plan_from_days(line, outcome.days)).plan
    return Trial(plan, plan is not None and outcome.status == "optimal")


def best_plan(
    line: Line, score: str | None, options: Options, most_people: int | None = None, start: Plan | None = None
) -> Trial:
    """The plan that is lowest in one score, or with None any valid plan. The search begins at `start`."""
    line = line.changed(goal=({score or "crew": 1.0},))
    problem = build_problem(line, extra_scores=("crew",))
    if score is None:
        problem.goal = []
    if most_people is not None and most_people < len(line.workers):
        problem.ceilings.append(Ceiling({"crew": 1.0}, most_people))
    return attempt(line, problem, options, start)


def first_that_works(count: int, works: Callable[[int], bool]) -> int:
    """Bisection over 0 … count, where `count` is known to work. Only a step seen to work is ever returned."""
    fails, found = -1, count
    while found - fails > 1:
        middle = (fails + found) // 2
        fails, found = (fails, middle) if works(middle) else (middle, found)
    return found
