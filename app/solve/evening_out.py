"""Evens out days that each have a plan already.

Free periods are shared first. Then the days are planned again in turn, round after round, with a price on the
unfairness that each would leave. The price is steered so that the goal gives up its allowance and no more, and
the fairest week seen within the allowance is kept.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from app.measures.arrays import Cost, Ints
from app.measures.registry import WHOLE_PLAN_SCORES
from app.solve.budget import Budget
from app.solve.burdens import Ledger, Shift
from app.solve.evaluate import margin
from app.solve.free_periods import FreePeriods
from app.solve.options import Options

ALLOWANCE = (
    0.018  # of the goal. The promise is 2 %, and the days that it is counted from may not be the best.
)
NEVER_TRADED = {"crew", *WHOLE_PLAN_SCORES}  # evenness is worth no extra person, and no higher peak
ROUNDS = 8
SHARE_FOR_FREE_PERIODS = 0.4  # of the time that is left
FAIRNESS, FREE_PERIODS = "unfairness", "uneven_free_periods_over_days"


class EveningOut:
    def __init__(self, shifts: Sequence[Shift], plans: Sequence[Ints], budget: Budget) -> None:
        self.shifts, self.plans, self.budget = shifts, list(plans), budget
        self.free_periods = FreePeriods(shifts, plans)

    def share_free_periods(self) -> list[Ints]:
        """Each day becomes the best for the goal that gives the free periods to those whose turn it is."""
        days = [day for day, shift in enumerate(self.shifts) if shift.evaluator.unlisted]
        share = SHARE_FOR_FREE_PERIODS * (1 - self.budget.used) / max(1, len(days))
        for day in days:
            if self.budget.is_over:
                break
            self.budget.report(0, "Sharing out the free periods")
            goal = self.shifts[day].evaluator.problem.goal
            self.plans[day] = self._planned(day, goal, {}, range(day), self.budget.of_whole(share))
        return list(self.plans)

    def relieve_the_worst_off(self) -> list[Ints]:
        ledger, count = Ledger(self.shifts, self.plans), len(self.shifts)
        fairest, least, most_strained = list(self.plans), ledger.unfairness, ledger.most_strained
        if not least:
            return fairest
        best = [self._values(day, plan) for day, plan in enumerate(self.plans)]
        given_up = [0.0] * count
        *first_levels, last = self.shifts[0].evaluator.problem.goal
        allowance = 0.0 if last.keys() & NEVER_TRADED else ALLOWANCE * abs(sum(day[-1] for day in best))
        # At first the allowance buys a third of all unfairness. It is never spent on under a hundredth.
        price, highest_price = 3 * allowance / least, 100 * allowance / least
        for step in range(ROUNDS * count):
            if self.budget.is_over:
                break
            self.budget.report(step / (ROUNDS * count), "Evening out the days")
            day, options = step % count, self.budget.of_rest(1 / (ROUNDS * count - step))
            # With nothing to give up, fairness chooses among the plans that are best for the goal.
            goal = [*first_levels, *([last | {FAIRNESS: price}] if allowance else [last, {FAIRNESS: 1.0}])]
            others = (other for other in range(count) if other != day)
            plan = self._planned(day, goal, {FAIRNESS: ledger.cost_of(day)}, others, options)
            values = self._values(day, plan)
            held = zip(values[: -1 if allowance else None], best[day], strict=False)
            if all(now <= before + margin(before) for now, before in held):
                self.plans[day], given_up[day] = plan, values[-1] - best[day][-1]
                ledger.enter(day, plan)
            affordable = sum(given_up) <= allowance + margin(allowance)
            if affordable and ledger.unfairness < least and ledger.most_strained <= most_strained + 1e-9:
                fairest, least = list(self.plans), ledger.unfairness
            if allowance and step >= count - 1:
                used = min(max(sum(given_up) / allowance, 0.2), 5.0)
                price = min(price * (0.97 / used) ** (1 / count), highest_price)
        return fairest

    def _values(self, day: int, plan: Ints) -> tuple[float, ...]:
        return self.shifts[day].evaluator.values(plan)

    def _planned(
        self,
        day: int,
        goal: list[dict[str, float]],
        costs: dict[str, Cost],
        counted: Iterable[int],
        options: Options,
    ) -> Ints:
        """The day's plan, or a better one for this goal."""
        from app.solve.engine import solve_problem  # SciPy loads only where a plan is made

        evaluator = self.shifts[day].evaluator
        if evaluator.unlisted:
            goal = [{FREE_PERIODS: 1.0}, *goal]
            costs = costs | {FREE_PERIODS: self.free_periods.cost_of(day, self.plans, counted)}
        problem = replace(evaluator.problem, goal=goal, costs=evaluator.problem.costs | costs)
        found = solve_problem(problem, options, self.plans[day]).days
        return self.plans[day] if found is None else found
