"""Several days at once: the goal summed over them, while the worst off are relieved.

Each day is first planned for the goal alone. Then the days are planned again in turn, round after round, with a
price on the unfairness that each would leave. The price is steered so that the goal gives up its allowance and
no more, and the fairest week seen within the allowance is kept.
"""

import datetime as dt
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from app.measures.arrays import Ints
from app.measures.registry import WHOLE_PLAN_SCORES
from app.model import InputError, Line, Plan, Result
from app.model.dated import line_on
from app.model.limits import MOST_DAYS
from app.model.result import Status
from app.solve import require_complete, solve
from app.solve.budget import Budget
from app.solve.burdens import Ledger, Shift
from app.solve.evaluate import margin
from app.solve.options import Options
from app.solve.problem import days_from_plan, plan_from_days
from app.solve.results import result_for

DEFAULT_SECONDS = 20.0
ALLOWANCE = (
    0.018  # of the goal. The promise is 2 %, and the days that it is counted from may not be the best.
)
SHARE_FOR_BEST_DAYS = 0.35
ROUNDS = 8
FAIRNESS = "unfairness"
NEVER_TRADED = {"crew", *WHOLE_PLAN_SCORES}  # evenness is worth no extra person, and no higher peak


@dataclass(frozen=True)
class Week:
    lines: tuple[Line, ...]
    days: tuple[Result, ...]
    best_alone: tuple[Result, ...]  # each day planned for the goal, with no thought for the others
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
        evened = _Evening([shifts[alike[day]] for day in planned], starts, budget).run()
        for day, cells in zip(planned, evened, strict=True):
            days[day] = _checked(lines[day], plan_from_days(lines[day], cells), alone[day])
    return Week(tuple(lines), tuple(days), tuple(alone), round(budget.spent, 3))


def _first_alike(lines: Sequence[Line]) -> list[int]:
    """For each day, the first that differs from it in nothing but the date."""
    firsts: dict[object, int] = {}
    marks = ((line.model_dump_json(exclude={"date"}), line.spans) for line in lines)
    return [firsts.setdefault(mark, day) for day, mark in enumerate(marks)]


def _best_days(lines: Sequence[Line], days: Sequence[int], budget: Budget) -> dict[int, Result]:
    share = (SHARE_FOR_BEST_DAYS if len(lines) > 1 else 0.6) / len(days)
    best = {}
    for done, day in enumerate(days):
        budget.report(SHARE_FOR_BEST_DAYS * done / len(days), f"Planning day {day + 1} of {len(lines)}")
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


class _Evening:
    def __init__(self, shifts: Sequence[Shift], plans: Sequence[Ints], budget: Budget) -> None:
        self.shifts, self.plans, self.budget = shifts, list(plans), budget
        self.ledger = Ledger(shifts, plans)
        self.best_values = [shift.evaluator.values(plan) for shift, plan in zip(shifts, plans, strict=True)]
        self.values = list(self.best_values)
        last_level = shifts[0].evaluator.problem.goal[-1]
        total = sum(values[-1] for values in self.values)
        self.allowance = 0.0 if last_level.keys() & NEVER_TRADED else ALLOWANCE * abs(total)

    @property
    def given_up(self) -> float:
        return sum(now[-1] - best[-1] for now, best in zip(self.values, self.best_values, strict=True))

    def run(self) -> list[Ints]:
        ledger, count = self.ledger, len(self.shifts)
        fairest, least, most_strained = list(self.plans), ledger.unfairness, ledger.most_strained
        if not least:
            return fairest
        # At first the allowance buys a third of all unfairness. It is never spent on under a hundredth.
        price, highest_price = 3 * self.allowance / least, 100 * self.allowance / least
        steps = ROUNDS * count
        for step in range(steps):
            if self.budget.is_over:
                break
            self.budget.report(SHARE_FOR_BEST_DAYS + 0.6 * step / steps, "Evening out the days")
            self._plan_again(step % count, price, self.budget.of_rest(1 / (steps - step)))
            affordable = self.given_up <= self.allowance + margin(self.allowance)
            if affordable and ledger.unfairness < least and ledger.most_strained <= most_strained + 1e-9:
                fairest, least = list(self.plans), ledger.unfairness
            if step >= count - 1 and self.allowance:
                used = min(max(self.given_up / self.allowance, 0.2), 5.0)
                price = min(price * (0.97 / used) ** (1 / count), highest_price)
        return fairest

    def _plan_again(self, day: int, price: float, options: Options) -> None:
        from app.solve.engine import solve_problem  # SciPy loads only where a plan is made

        evaluator = self.shifts[day].evaluator
        problem, traded = evaluator.problem, bool(self.allowance)
        # With nothing to give up, fairness chooses among the plans that are best for the goal.
        last = [problem.goal[-1] | {FAIRNESS: price}] if traded else [problem.goal[-1], {FAIRNESS: 1.0}]
        costs = problem.costs | {FAIRNESS: self.ledger.cost_of(day)}
        outcome = solve_problem(
            replace(problem, goal=[*problem.goal[:-1], *last], costs=costs), options, self.plans[day]
        )
        if outcome.days is None or outcome.status not in ("optimal", "feasible"):
            return
        values = evaluator.values(outcome.days)
        held = zip(values[: -1 if traded else None], self.best_values[day], strict=False)
        if all(now <= best + margin(best) for now, best in held):
            self.plans[day], self.values[day] = outcome.days, values
            self.ledger.enter(day, outcome.days)
