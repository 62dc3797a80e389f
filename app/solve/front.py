"""The trade-off between two scores: plans where one score cannot get better unless the other gets worse.

Both ends are planned first. Then the widest gap between neighbouring points is split, again and again, by an
epsilon constraint (Haimes, Lasdon and Wismer 1971): the best plan on one score under a ceiling on the other.
That reaches the points in dents of the front, which no weighted sum does. Stopping at any time leaves the
points spread out, and running until no gap is left gives the whole front.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from app.measures import registry
from app.measures.arrays import Ceiling, Ints
from app.measures.registry import direction
from app.model import InputError, Line, Result
from app.model.dated import line_on
from app.model.errors import suggestion
from app.model.result import Status
from app.solve import require_complete, solve
from app.solve.budget import Budget
from app.solve.options import Options
from app.solve.problem import build_problem, plan_from_days
from app.solve.results import result_for

DEFAULT_POINTS, MOST_POINTS = 50, 500
DEFAULT_SECONDS = 20.0
RESOLUTION = 1e-6  # relative: scores closer than this count as equal
SHARE_FOR_AN_END = 0.15
POINTS_IN_TIME = 18  # a step may take one such share of the time, so a hard line still gets a usable front


@dataclass(frozen=True)
class Front:
    """`plans` run from the best on the first score to the best on the second."""

    between: tuple[str, str]
    status: Status  # `optimal`: every point is proven to be on the front
    plans: tuple[Result, ...] = ()
    proven: tuple[bool, ...] = ()
    complete: bool = False  # proven: there is no other point
    seconds: float = 0
    failure: Result | None = None  # why there are no plans

    def as_json(self) -> dict[str, Any]:
        points = zip(self.plans, self.proven, strict=True)
        return {
            "status": self.status,
            "between": list(self.between),
            "complete": self.complete,
            "seconds": self.seconds,
            "plans": [plan.as_json() | {"on_front": proven} for plan, proven in points],
            "conflicts": self.failure.as_json()["conflicts"] if self.failure else [],
        }


def comparable_scores(line: Line) -> dict[str, str]:
    """Name → label of each score that this line has the data for."""
    names = {name for name, score in registry.scores().items() if score.has_data(line)} | line.goal_scores
    names |= {"peak_fatigue"} if "fatigue" in names else set()
    hazards = registry.hazards_of(line).values()
    if any(math.isfinite(hazard.limit(worker)) for hazard in hazards for worker in line.workers):
        names |= {"peak", "spread"}
    return {name: label for name, label in registry.score_labels().items() if name in names}


def require_comparable(line: Line, between: Sequence[str]) -> None:
    known, usable = registry.score_labels(), comparable_scores(line)
    for score in between:
        if score not in known:
            raise InputError(f'There is no score "{score}".{suggestion(score, known)}')
        if score not in usable:
            raise InputError(f'This line has no data for "{score}". It has for: {", ".join(usable)}.')
    if len(between) != 2 or between[0] == between[1]:
        raise InputError("A trade-off is between two different scores.")


def find_front(line: Line, between: Sequence[str], options: Options, points: int = DEFAULT_POINTS) -> Front:
    """At most `points` valid plans, none of which beats another on both scores."""
    require_complete(line)
    line = line_on(line)
    require_comparable(line, between)
    if not 2 <= points <= MOST_POINTS:
        raise InputError(f"A trade-off has from 2 to {MOST_POINTS} points.")
    scores, budget = (between[0], between[1]), Budget(options, DEFAULT_SECONDS)
    search = _Search(line, scores, budget, points)
    search.find_ends()
    if not search.points:
        failure = solve(line, budget.of_rest(1))  # which also says what conflicts
        if failure.plan is None:
            return Front(scores, failure.status, seconds=round(budget.spent, 3), failure=failure)
        return Front(scores, "feasible", (failure,), (False,), seconds=round(budget.spent, 3))
    search.fill_gaps()
    found = search.points
    proven = tuple(point.proven for point in found)
    return Front(
        between=scores,
        status="optimal" if all(proven) else "feasible",
        plans=tuple(point.result for point in found),
        proven=proven,
        complete=search.all_proven and not search.open_gaps(),
        seconds=round(budget.spent, 3),
    )


@dataclass
class _Point:
    values: tuple[float, float]  # both to be minimised
    days: Ints
    result: Result
    proven: bool = False
    # For each score, the highest ceiling on it under which nothing beat this point on the other.
    cleared: list[float] = field(default_factory=lambda: [-math.inf, -math.inf])
    weighed: bool = False  # a weighted sum was tried on the gap after this point


def _just_under(value: float) -> float:
    return value - RESOLUTION * max(abs(value), 1e-3)


def _no_worse(values: Sequence[float], others: Sequence[float]) -> bool:
    return all(_just_under(value) <= other for value, other in zip(values, others, strict=True))


class _Search:
    def __init__(self, line: Line, scores: tuple[str, str], budget: Budget, wanted: int) -> None:
        self.line, self.scores, self.budget, self.wanted = line, scores, budget, wanted
        self.weights = [{score: direction(score)} for score in scores]
        # Without the costs of the line's own goal, periods are more often alike, which is quicker to prove.
        self.problem = build_problem(line.changed(goal=tuple(self.weights)))
        self.problem.share_free_periods &= "crew" not in line.goal_scores
        self.share = 1 / (min(wanted, POINTS_IN_TIME) + 2)
        self.points: list[_Point] = []  # by rising first score
        self.all_proven = True

    def find_ends(self) -> None:
        """Each score alone comes first, since that is the quickest to prove. Then its ties are broken."""
        for axis in (0, 1):
            start = self.points[0].days if self.points else None
            end, status = self._plan([self.weights[axis]], start, SHARE_FOR_AN_END)
            if end is None and status == "unknown":  # without a first plan there is nothing to save time for
                end, status = self._plan([self.weights[axis]], start, 0.6)
            if end is None:
                return
        for axis in (0, 1):
            end = self.points[-axis]
            self._plan([self.weights[axis], self.weights[1 - axis]], end.days, self.share)

    def fill_gaps(self) -> None:
        while len(self.points) < self.wanted and not self.budget.is_over and (gaps := self.open_gaps()):
            left, right = max(gaps, key=lambda gap: math.hypot(*self._extent(*gap)))
            length = sum(math.hypot(*self._extent(*gap)) for gap in pairwise(self.points))
            steps = round(math.hypot(*self._extent(left, right)) / length * (self.wanted - 1))
            if steps >= 4 and not left.weighed:
                self._weigh(left, right, length / (self.wanted - 1))
            else:
                self._split(left, right, max(2, steps))

    def open_gaps(self) -> list[tuple[_Point, _Point]]:
        return [
            (left, right)
            for left, right in pairwise(self.points)
            if left.cleared[0] < _just_under(right.values[0])
            and right.cleared[1] < _just_under(left.values[1])
        ]

    def _extent(self, left: _Point, right: _Point) -> list[float]:
        """A gap's width and height, as shares of the whole front's."""
        first, last = self.points[0].values, self.points[-1].values
        return [(right.values[axis] - left.values[axis]) / (last[axis] - first[axis]) for axis in (0, 1)]

    def _weigh(self, left: _Point, right: _Point, spacing: float) -> None:
        """A weighted sum is quicker to plan than a ceiling, and finds the knee of a wide gap."""
        left.weighed = True
        width, height = right.values[0] - left.values[0], left.values[1] - right.values[1]
        shares = (height / (width + height), width / (width + height))
        goal = {score: direction(score) * share for score, share in zip(self.scores, shares, strict=True)}
        all_proven = self.all_proven  # completeness rests on the ceilings alone
        found, _ = self._plan([goal], left.days, self.share)
        self.all_proven = all_proven
        if found is None or not left.values[0] < found.values[0] < right.values[0]:
            return
        kept = [point for point in self.points if point is left or point is right]
        if len(kept) == 2 and min(math.hypot(*self._extent(point, found)) for point in kept) < 0.7 * spacing:
            self.points = [
                point for point in self.points if point is not found
            ]  # it would crowd its neighbour
        else:
            left.weighed = False

    def _split(self, left: _Point, right: _Point, steps: int) -> None:
        width, height = self._extent(left, right)
        axis, low, high = (0, left, right) if width >= height else (1, right, left)
        most = low.values[axis] + (high.values[axis] - low.values[axis]) * (steps // 2) / steps
        if low.cleared[axis] >= _just_under(most):  # the near half is empty, so ask about all the rest
            most = _just_under(high.values[axis])
        most = min(most, _just_under(high.values[axis]))
        goal = [self.weights[1 - axis], self.weights[axis]]
        found, _ = self._plan(goal, low.days, self.share, Ceiling(self.weights[axis], most))
        best = low
        if (
            found is not None
            and low.values[axis] <= found.values[axis]
            and _just_under(found.values[axis]) <= most
        ):
            best = found
        for point in (best, low) if best.values[axis] >= high.values[axis] - RESOLUTION else (best,):
            point.cleared[axis] = max(point.cleared[axis], most)

    def _plan(
        self, goal: list[dict[str, float]], start: Ints | None, share: float, ceiling: Ceiling | None = None
    ) -> tuple[_Point | None, str]:
        from app.solve.engine import solve_problem

        self.budget.report(
            len(self.points) / self.wanted, f"Plans on the trade-off so far: {len(self.points)}"
        )
        problem = replace(self.problem, goal=goal, ceilings=[ceiling] if ceiling else [])
        outcome = solve_problem(problem, self.budget.of_whole(share), start)
        self.all_proven &= outcome.status == "optimal"
        if outcome.days is None or outcome.status not in ("optimal", "feasible"):
            return None, outcome.status
        result = result_for(self.line, plan_from_days(self.line, outcome.days))
        if result.plan is None:
            self.all_proven = False
            return None, result.status
        first, second = (direction(score) * result.scores[score] for score in self.scores)
        # The best on one score alone may still be beaten on the other.
        proven = outcome.status == "optimal" and sum(map(len, goal)) == 2
        return self._keep(_Point((first, second), outcome.days, result, proven)), "found"

    def _keep(self, new: _Point) -> _Point:
        """The point that now stands for `new`: itself, or one that is as good."""
        for point in self.points:
            if _no_worse(point.values, new.values):
                point.proven |= new.proven
                return point
        kept = [point for point in self.points if not _no_worse(new.values, point.values)]
        self.points = sorted([*kept, new], key=lambda point: point.values)
        return new
