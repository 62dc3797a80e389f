"""The `auto` method: the engine's best plan, checked, or the reason why there is none."""

import time
from dataclasses import replace

from app.measures.check import data_warnings
from app.model import Line, Result
from app.solve.conflicts.explanation import explain
from app.solve.engine import solve_problem
from app.solve.options import Options
from app.solve.problem import build_problem, plan_from_days
from app.solve.results import result_for

LEAST_SHARE_LEFT = 0.05  # of the time, however long the step before took


def plan_automatically(line: Line, options: Options) -> Result:
    started = time.monotonic()

    def with_time_left() -> Options:
        if (seconds := options.time_limit()) is None:
            return options
        return replace(
            options, seconds=max(seconds - (time.monotonic() - started), LEAST_SHARE_LEFT * seconds)
        )

    problem = build_problem(line)
    outcome = solve_problem(problem, with_time_left())
    if outcome.days is None:
        conflicts = explain(line, problem, with_time_left()) if outcome.status == "infeasible" else ()
        return Result(status=outcome.status, conflicts=conflicts, warnings=data_warnings(line))
    result = result_for(line, plan_from_days(line, outcome.days))
    if result.objective is None or result.plan is None:
        return result
    # The check's figures are the ones reported, and they may differ from the solver's in the last digit.
    bounds = zip(outcome.bounds, outcome.values, result.objective, strict=True)
    bound = tuple(checked if bound == value else bound for bound, value, checked in bounds)
    return result.changed(status=outcome.status, bound=bound)
