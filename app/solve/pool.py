"""A pool of plans: all valid, all nearly as good as the best, and as different from each other as can be."""

import math
import timeit
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from app.measures.arrays import Floats, Ints
from app.model import Fault, InputError, Line, Plan, Result
from app.model.dated import line_on
from app.model.errors import suggestion
from app.solve import require_complete, solve
from app.solve.batches import BatchScorer
from app.solve.budget import Budget
from app.solve.options import Options, Progress
from app.solve.pool_moves import moves_from
from app.solve.pool_plans import Collection, most_different_first
from app.solve.pool_walk import Walk
from app.solve.problem import build_problem, days_from_plan, plan_from_days
from app.solve.published import lifting_ga
from app.solve.results import result_for
from app.solve.twins import identical_workers

DEFAULT_COUNT, MOST_PLANS, DEFAULT_WITHIN, POOL_SECONDS = 500, 2_000, 0.02, 20.0
POOL_METHODS = ("auto", lifting_ga.NAME)
MOST_CELLS = 2_000_000  # plans × workers × periods
SHARE_FOR_THE_BEST = 0.5  # of the time
SHARE_FOR_CHECKS = 0.75  # at most, of the time that is then left
SHARE_USED = 0.93  # the rest is for start-up and output
CAUTIOUS_SHARE = 0.85  # of `within`
THINNED_TO = 1 / 16  # once only this share of the plans met is kept, the walkers are far from their start
STALE_STEPS = 600  # without a new plan
SECONDS_AFTER_STOP = 1.0


@dataclass(frozen=True)
class Pool:
    """`plans`, `days` and `above_best` run in the same order, the best plan first."""

    best: Result  # without plans, it says why
    plans: tuple[Result, ...] = ()
    days: Ints = field(default_factory=lambda: np.zeros((0, 0, 0), dtype=np.intp))
    above_best: tuple[float, ...] = ()  # as a share of the best, on the goal level where that is largest
    ceiling: tuple[float, ...] = ()  # the most that a plan may have on each level, the unlisted one included
    exhausted: bool = False  # the search stopped finding new plans. That is no proof that there are none
    seconds: float = 0

    def as_json(self) -> dict[str, Any]:
        pairs = zip(self.plans, self.above_best, strict=True)
        return {
            "status": self.best.status,
            "exhausted": self.exhausted,
            "seconds": self.seconds,
            "plans": [plan.as_json() | {"above_best": share} for plan, share in pairs],
            "conflicts": self.best.as_json()["conflicts"],
        }


def part_of(options: Options, start: float, end: float) -> Options:
    """The same options, for work that fills this stretch of the progress bar."""

    def report(progress: Progress) -> None:
        options.on_progress(replace(progress, done=start + (end - start) * progress.done))

    return replace(options, on_progress=report)


def most_plans(line: Line) -> int:
    return min(MOST_PLANS, MOST_CELLS // (len(line.workers) * len(line.periods)))


def pooled_line(line: Line, count: int, within: float, method: str) -> Line:
    """The line as the pool is made for it. Raises `InputError` where no such pool can be made."""
    require_complete(line)
    if not 1 <= count <= most_plans(line):
        raise InputError(
            [Fault(("count",), f"A pool for this line has from 1 to {most_plans(line):,} plans.")]
        )
    if not 0 <= within <= 1:
        raise InputError([Fault(("within",), "Must be a share from 0 to 1, such as 0.02 for 2 %.")])
    if method not in POOL_METHODS:
        raise InputError([Fault(("method",), f"Makes no pools.{suggestion(method, POOL_METHODS)}")])
    return lifting_ga.suited_line(line_on(line)) if method == lifting_ga.NAME else line_on(line)


def collect_pool(line: Line, count: int, within: float, options: Options) -> Pool:
    """At most `count` plans, none worse than the best by more than the share `within` on any goal level."""
    search = _Search(pooled_line(line, count, within, options.method), count, within, options)
    pool = search.by_evolution() if options.method == lifting_ga.NAME else search.by_walking()
    return replace(pool, seconds=round(search.budget.spent, 3))


class _Search:
    def __init__(self, line: Line, count: int, within: float, options: Options) -> None:
        self.line, self.count, self.within, self.options = line, count, within, options
        self.budget, self.random = Budget(options, POOL_SECONDS), np.random.default_rng(options.seed)
        self.problem = build_problem(line)
        self.twins = identical_workers(self.problem)

    def _collection(self, scorer: BatchScorer) -> Collection:
        room = max(3 * self.count, min(8 * self.count + 500, 4_000, 2 * most_plans(self.line)))
        return Collection(self.twins, self.within, scorer.unlisted, room, self.random)

    def _reporting(self, options: Options, words: str) -> Options:
        return replace(options, on_progress=lambda at: self.budget.report(0, words or at.message))

    def _is_past(self, share: float, reserve: float = 0) -> bool:
        return self.budget.seconds is not None and self.budget.spent + reserve >= share * self.budget.seconds

    def by_evolution(self) -> Pool:
        scorer = BatchScorer(self.problem)
        found, options = self._collection(scorer), self._reporting(self.budget.of_whole(0.8), "")
        last = lifting_ga.evolve(self.line, scorer, found, options)
        ended_on = result_for(self.line, plan_from_days(self.line, last), lifting_ga.NAME)
        return self._pool(ended_on, found, *found.contents()) if len(found) else Pool(ended_on)

    def by_walking(self) -> Pool:
        budget, words = self.budget, "Finding the best plan"
        first = solve(self.line, self._reporting(budget.of_whole(SHARE_FOR_THE_BEST), words))
        if first.status == "unknown" and budget.seconds and not budget.is_over:
            first = solve(self.line, self._reporting(budget.of_rest(0.8), words))
        if first.plan is None:
            return Pool(first)
        days = days_from_plan(self.line, first.plan)
        scorer, moves = BatchScorer(self.problem, days), moves_from(self.line, self.problem, days)
        found = self._collection(scorer)
        walk, reserve = Walk(scorer, moves, found, self.random), self._time_to_check(first.plan)
        most_reserved, steps, stale = SHARE_FOR_CHECKS * ((budget.seconds or 0) - budget.spent), 0, 0
        while stale < STALE_STEPS and not (found.share_kept <= THINNED_TO and len(found) >= self.count):
            # Time is held back to check only as many plans as there are.
            late = self._is_past(SHARE_USED, min(most_reserved, reserve * min(len(found), self.count)))
            if late or steps == self.options.iterations or self.options.should_stop():
                break
            additions = found.additions
            walk.step()
            steps, stale = steps + 1, 0 if found.additions > additions else stale + 1
            if steps % 20 == 0:
                budget.report(0, f"Good plans met so far: {found.additions:,}")
        states, values = found.contents()
        return replace(self._pool(first, found, moves.days(states), values), exhausted=stale == STALE_STEPS)

    def _time_to_check(self, plan: Plan) -> float:
        """Seconds for each plan, with a margin for choosing it."""
        return 1.3 * min(timeit.repeat(lambda: result_for(self.line, plan), number=1, repeat=3)) + 0.001

    def _pool(self, first: Result, found: Collection, plans: Ints, values: Floats) -> Pool:
        above = ((values - values[0]) / np.maximum(np.abs(values[0]), 1e-12)).max(axis=1)
        # A best plan that is not proven may be beaten, so a margin is kept where there are plans to spare.
        cautious = above <= CAUTIOUS_SHARE * self.within
        if first.status != "optimal" and cautious.sum() >= 1.5 * self.count:
            plans, above = plans[cautious], above[cautious]
        checked = self._checked(plans)
        if not checked:
            return Pool(first)
        numbers = sorted(checked)
        bound = ((first.bound or (None,))[0], *(None,) * (len(self.line.goal) - 1))
        results = [checked[number].changed(bound=bound) for number in numbers]
        if results[0].plan == first.plan:
            results[0] = first
        shares = np.clip(above[numbers], 0, self.within).round(9).tolist()
        return Pool(results[0], tuple(results), plans[numbers], tuple(shares), tuple(found.ceiling.tolist()))

    def _checked(self, plans: Ints) -> dict[int, Result]:
        """The most different plans that pass the independent check, by their numbers."""
        checked: dict[int, Result] = {}
        stopped_at = math.inf
        for number in most_different_first(plans, self.twins, self.random):
            result = result_for(self.line, plan_from_days(self.line, plans[number]), self.options.method)
            if result.plan is not None:
                checked[number] = result
            self.budget.report(0, f"Plans checked: {len(checked):,}")
            if self.options.should_stop():
                stopped_at = min(stopped_at, self.budget.spent)
            late = self._is_past(1) or self.budget.spent > stopped_at + SECONDS_AFTER_STOP
            if len(checked) == self.count or late:
                break
        return checked
