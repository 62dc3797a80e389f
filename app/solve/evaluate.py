"""What days cost and which rules they break, from the problem's arrays."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from app.measures.arrays import Bools, Cost, Dose, Floats, Ints, Problem, StationCap, Stay
from app.model.base import TOLERANCE
from app.solve.days import Days, Listed, whole_plan

Level = Mapping[str, float]
UNEVEN_FREE = "uneven_free_periods"  # the score of the unlisted first level
PRECISION = 1e-7  # values closer than this share of their size count as equal


def margin(value: float) -> float:
    return PRECISION * max(1e-2, abs(value))


def with_tolerance(ceiling: Floats) -> Floats:
    return ceiling + TOLERANCE * np.abs(ceiling)


class Evaluator:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.has_spare = bool((problem.present.sum(axis=0) > problem.need.sum(axis=1)).any())
        self.unlisted = int(problem.share_free_periods and self.has_spare)
        self.levels: list[Level] = [*[{UNEVEN_FREE: 1.0}] * self.unlisted, *problem.goal]
        self.hazards = [dose for dose in problem.doses if dose.limit is not None]
        self.limiting = [dose for dose in problem.doses if np.isfinite(dose.ceiling).any()]
        self._working = np.ones((1, problem.periods, problem.free + 1))
        self._working[:, :, -1] = 0

    # Of single days

    def worked(self, days: Days) -> Ints:
        return days.summed(self._working).astype(np.intp)

    def cost(self, cost: Cost, days: Days) -> Floats:
        total = np.zeros(days.shape)
        if cost.cells is not None:
            total += days.summed(cost.cells)
        for pair in cost.pairs:
            part: Floats | float = 0.0
            for earlier, later in zip(*pair.periods.nonzero(), strict=True):
                part = part + pair.periods[earlier, later] * pair.stations[days.at(earlier), days.at(later)]
            total += part if pair.workers is None else part * pair.workers[days.workers]
        if cost.by_periods_worked is not None:
            total += cost.by_periods_worked[days.workers, self.worked(days)]
        if cost.by_day is not None:
            total += days.apply(cost.by_day)
        return total

    def dose(self, dose: Dose, days: Days) -> Floats:
        amount = days.summed(dose.cells) if dose.exact is None else days.apply(dose.exact)
        return amount + dose.brought[days.workers]

    def highest(self, score: str, days: Days) -> Floats:
        """Each day's part in a score that takes the highest worker's: `peak`, or one of `Problem.peaks`."""
        if score in self.problem.peaks:
            return self.cost(self.problem.peaks[score], days)
        shares = np.zeros(days.shape)
        for dose in self.hazards:
            assert dose.limit is not None
            np.maximum(shares, self.dose(dose, days) / dose.limit[days.workers], out=shares)
        return shares

    def over_cap(self, cap: StationCap, days: Days) -> Floats:
        """In how many periods a day is at a station where it spends too long."""
        over = np.zeros(days.shape)
        rows, most = days.workers if len(cap.caps) > 1 else 0, with_tolerance(cap.caps)
        for period in range(days.periods):
            here = days.at(period)
            so_far = sum(cap.weights[other] * (days.at(other) == here) for other in range(period))
            over += so_far + cap.weights[period] > most[rows, here]
        return over

    def stays_too_long(self, stay: Stay, days: Days) -> Bools:
        stays: Bools = stay.stations[days.at(stay.first)]
        for period in range(stay.first, stay.last):
            stays = stays & (days.at(period) == days.at(period + 1))
        return stays

    def keeps_rules(self, days: Days) -> Bools:
        problem, kept = self.problem, np.ones(days.shape, dtype=bool)
        for period in range(days.periods):
            kept &= problem.allowed[days.workers, period, days.at(period)]
        for dose in self.limiting:
            kept &= self.dose(dose, days) <= with_tolerance(dose.ceiling)[days.workers]
        for cap in problem.caps:
            kept &= self.over_cap(cap, days) == 0
        for stay in problem.stays:
            kept &= ~self.stays_too_long(stay, days)
        for rule in problem.successions:
            banned = rule.banned[days.at(rule.period), days.at(rule.period + 1)]
            kept &= ~(banned & problem.present[days.workers, rule.period + 1])
        return kept

    # Of whole plans

    def is_valid(self, days: Ints) -> bool:
        """Every rule and ceiling is kept. Rings are left to whoever made the plan, and to `check`."""
        return (
            self.is_staffed(days)
            and bool(self.keeps_rules(whole_plan(days)).all())
            and all(
                self.value(c.weights, days) <= c.most + margin(c.most) / 100 for c in self.problem.ceilings
            )
        )

    def is_staffed(self, days: Ints) -> bool:
        crews = self.crews(days)
        return bool(((self.problem.need <= crews) & (crews <= self.problem.room)).all())

    def crews(self, days: Ints) -> Ints:
        """[period, station]: how many people are there."""
        periods, width = self.problem.periods, self.problem.free + 1
        counts = np.bincount((days + width * np.arange(periods)).ravel(), minlength=periods * width)
        return counts.reshape(periods, width)[:, :-1]

    def values(self, days: Ints) -> tuple[float, ...]:
        """One for each of `levels`."""
        return tuple(self.value(level, days) for level in self.levels)

    def value(self, level: Level, days: Ints) -> float:
        return float(sum(weight * self.score(name, days) for name, weight in level.items()))

    def score(self, name: str, days: Ints) -> float:
        return float(self.scores(name, days[None])[0])

    def scores(self, name: str, plans: Ints) -> Floats:
        """One for each of `plans[plan, worker, period]`."""
        shape = plans.shape[:2]
        days = Listed(np.arange(shape[0] * shape[1]) % shape[1], plans.reshape(-1, plans.shape[2]))
        if name == UNEVEN_FREE:
            costs = (self.cost(self.uneven_free(usual), days) for usual in self.possible_usual_free())
            return np.asarray(np.min([cost.reshape(shape).sum(axis=1) for cost in costs], axis=0))
        if name == "spread":
            shares, in_crew = self.highest("peak", days).reshape(shape), self.worked(days).reshape(shape) > 0
            crew = in_crew.sum(axis=1)
            off_mean = shares - ((shares * in_crew).sum(axis=1) / np.maximum(crew, 1))[:, None]
            return np.asarray((off_mean**2 * in_crew).sum(axis=1) / np.maximum(crew - 1, 1))
        if self.is_peak(name):
            return np.asarray(self.highest(name, days).reshape(shape).max(axis=1))
        return np.asarray(self.cost(self.problem.costs[name], days).reshape(shape).sum(axis=1))

    # The parts of a goal level

    def is_peak(self, name: str) -> bool:
        return name == "peak" or name in self.problem.peaks

    def peaks_in(self, level: Level) -> dict[str, float]:
        return {name: weight for name, weight in level.items() if self.is_peak(name)}

    def sums_in(self, level: Level, usual_free: int) -> list[Cost]:
        """The level's scores that are sums over workers, each times its weight."""
        costs = self.problem.costs
        if UNEVEN_FREE in level:
            costs = costs | {UNEVEN_FREE: self.uneven_free(usual_free)}
        return [scaled(costs[name], weight) for name, weight in level.items() if name in costs]

    def uneven_free(self, usual: int) -> Cost:
        """Nothing for `usual` free periods or one more, and ever more beyond those."""
        beyond = self._present[:, None] - np.arange(self.problem.periods + 1) - usual
        return Cost(by_periods_worked=beyond * (beyond - 1) / 2 * (self._present[:, None] > 0))

    def usual_free(self, days: Ints) -> int:
        """The `usual` at which this plan is least uneven."""
        return self._mean_free(int((days != self.problem.free).sum()))

    def possible_usual_free(self) -> range:
        """More than one only where stations may take more people than they need."""
        fewest, most = (
            self._mean_free(int(places.sum())) for places in (self.problem.room, self.problem.need)
        )
        return range(fewest, most + 1) if self.unlisted else range(1)

    def _mean_free(self, worked: int) -> int:
        return max(0, int(self._present.sum()) - worked) // max(1, int((self._present > 0).sum()))

    @cached_property
    def _present(self) -> Ints:
        periods: Ints = self.problem.present.sum(axis=1)
        return periods


def scaled(cost: Cost, weight: float) -> Cost:
    if weight == 1:
        return cost
    by_day = cost.by_day
    return Cost(
        cells=None if cost.cells is None else weight * cost.cells,
        pairs=tuple(replace(pair, periods=weight * pair.periods) for pair in cost.pairs),
        by_periods_worked=None if cost.by_periods_worked is None else weight * cost.by_periods_worked,
        by_day=by_day and (lambda workers, days: weight * by_day(workers, days)),
    )
