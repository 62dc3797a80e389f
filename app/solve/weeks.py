"""Several days at once: the goal summed over them, while the worst off are relieved."""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from app.model import InputError, Line, Plan, Result
from app.model.dated import line_on
from app.model.limits import MOST_DAYS
from app.model.result import Status
from app.solve import require_complete, solve
from app.solve.budget import Budget
from app.solve.burdens import Shift
from app.solve.evening_out import EveningOut
from app.solve.options import Options
from app.solve.problem import days_from_plan, plan_from_days
from app.solve.results import result_for

DEFAULT_SECONDS = 20.0
SHARE_FOR_BEST_DAYS = 0.35


@dataclass(frozen=True)
class Week:
    lines: tuple[Line, ...]
    days: tuple[Result, ...]
    best_alone: tuple[Result, ...]  # each day planned for the goal alone, once the free periods are shared
    seconds: float

    @property
    def status(self) -> Status:
        statuses = {day.status for day in self.days}
        return (
            "infeasible" if "infeasible" in statuses else "unknown" if "unknown" in statuses else "feasible"
        )

    def as_json(self) -> dict[str, Any]:
        whole = self.status == "feasible"
        dates = [line.date and line.date.isoformat() for line in self.lines]
        return {
            "status": self.status,
            "seconds": self.seconds,
            "objective": summed([day.objective for day in self.days]) if whole else None,
            "bound": summed([day.bound for day in self.days]) if whole else None,
            "days": [day.as_json() | {"date": date} for day, date in zip(self.days, dates, strict=True)],
        }


def summed(days: Sequence[Sequence[float | None] | None]) -> list[float | None]:
    """Each goal level over the days that have a plan; None where one of them has no value for it."""
    levels = zip(*(day for day in days if day), strict=True)
    return [None if None in level else math.fsum(filter(None, level)) for level in levels]


def lines_from(line: Line, count: int) -> list[Line]:
    """The line on `count` dates in a row, from its own."""
    return [line_on(line, line.date and line.date + dt.timedelta(days)) for days in range(count)]


def plan_week(lines: Sequence[Line], options: Options) -> Week:
    """A day without a plan says why, and does not hold up the others."""
    if options.method != "auto":
        raise InputError(f'"{options.method}" plans single days. Several days are planned by "auto".')
    if not 1 <= len(lines) <= MOST_DAYS:
        raise InputError(f"Plan from 1 to {MOST_DAYS} days at once.")
    for line in lines:
        require_complete(line)
    budget = Budget(options, DEFAULT_SECONDS)
    alike = _first_alike(lines)
    best = _best_days(lines, sorted(set(alike)), budget)
    alone = [best[first] for first in alike]
    planned = {day: result.plan for day, result in enumerate(alone) if result.plan}
    days = list(alone)
    if planned and (len(planned) > 1 or any(worker.history for line in lines for worker in line.workers)):
        shifts = {first: Shift.of(lines[first]) for first in best if first in planned}
        starts = [days_from_plan(lines[day], plan) for day, plan in planned.items()]
        evening = EveningOut([shifts[alike[day]] for day in planned], starts, budget)
        for results, step in ((alone, evening.share_free_periods), (days, evening.relieve_the_worst_off)):
            for day, cells in zip(planned, step(), strict=True):
                results[day] = _checked(lines[day], plan_from_days(lines[day], cells), best[alike[day]])
    return Week(tuple(lines), tuple(days), tuple(alone), round(budget.spent, 3))


def _first_alike(lines: Sequence[Line]) -> list[int]:
    """For each day, the first that differs from it in nothing but the date."""
    firsts: dict[object, int] = {}
    marks = ((line.model_dump_json(exclude={"date"}), line.spans) for line in lines)
    return [firsts.setdefault(mark, day) for day, mark in enumerate(marks)]


def _best_days(lines: Sequence[Line], days: Sequence[int], budget: Budget) -> dict[int, Result]:
    share = (SHARE_FOR_BEST_DAYS if len(lines) > 1 else 0.6) / len(days)
    best = {}
    for day in days:
        budget.report(0, f"Planning day {day + 1} of {len(lines)}")
        best[day] = solve(lines[day], budget.of_whole(share))
    missing = [day for day in days if best[day].status == "unknown"]
    for done, day in enumerate(missing):  # any plan matters more than an even one
        best[day] = solve(lines[day], budget.of_rest(1 / (len(missing) - done)))
    return best


def _checked(line: Line, plan: Plan, best: Result) -> Result:
    result = result_for(line, plan)
    if result.plan is None or result.plan == best.plan:
        return best
    return result.changed(bound=best.bound, seconds=best.seconds)
