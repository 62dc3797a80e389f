"""From a line to the numeric problem, and from its arrays back to a plan."""

from collections.abc import Iterable

import numpy as np

from app.measures import registry
from app.measures.arrays import Ints, Problem
from app.model import Line, Plan
from app.model.result import PlanRows


def blank_problem(line: Line) -> Problem:
    """Before any rule or score has added to it."""
    periods, stations = len(line.periods), len(line.stations)
    return Problem(
        allowed=np.ones((len(line.workers), periods, stations + 1), dtype=bool),
        present=np.array(
            [[worker.is_present(period) for period in range(periods)] for worker in line.workers]
        ),
        need=np.zeros((periods, stations), dtype=np.intp),
        room=np.zeros((periods, stations), dtype=np.intp),
        goal=[{name: weight for name, weight in level.items() if weight} for level in line.goal],
        share_free_periods="crew" not in line.goal_scores,
    )


def build_problem(line: Line, extra_scores: Iterable[str] = ()) -> Problem:
    """Holds the costs of the goal's scores, and of `extra_scores`."""
    problem = blank_problem(line)
    for rule in registry.rules():
        rule.restrict(line, problem)
    scores = registry.scores()
    wanted = line.goal_scores | set(extra_scores)
    problem.costs = {name: scores[name].cost(line) for name in sorted(wanted & scores.keys())}
    if "peak_fatigue" in wanted:
        problem.peaks["peak_fatigue"] = problem.costs.get("fatigue") or scores["fatigue"].cost(line)
    return problem


def days_from_plan(line: Line, plan: Plan) -> Ints:
    free = len(line.stations)
    rows = [[free if key is None else line.station_index[key] for key in plan[w.key]] for w in line.workers]
    return np.array(rows, dtype=np.intp)


def plan_from_days(line: Line, days: Ints) -> PlanRows:
    keys = [*(station.key for station in line.stations), None]
    return {
        w.key: tuple(keys[number] for number in row)
        for w, row in zip(line.workers, days.tolist(), strict=True)
    }
