"""What the search pays for a day: one goal level, with broken rules and earlier levels as surcharges.

Scores that are no sum over workers get a stand-in that is: a steep convex function of each worker's load for a
peak, and the squared distance from the mean for `spread`.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from app.measures.arrays import Cost, Dose, Floats, Ints, PairCost
from app.solve.days import Days, whole_plan
from app.solve.evaluate import Evaluator, Level, margin, with_tolerance

STEEPEST = 8.0  # the exponent beyond which a peak's price grows in a straight line
NO_CEILING = 1e100  # infinity times 0 would be NaN


@dataclass
class Terms:
    """What the search weighs at one moment."""

    weights: Level = field(default_factory=dict)
    penalty: float = 1.0  # for each broken rule
    overdose: float = 1.0  # for a dose over its ceiling, per share of the ceiling
    least_overdose: float = 0.0  # the share that is added to any excess, however small
    softness: float = 0.02  # how far below a peak, as a share of it, a load still counts
    peak_caps: Level = field(default_factory=dict)


class Prices:
    """Split in two: `cells` and `pairs`, which the hand-over step keeps in tables, and the `rest`."""

    def __init__(self, evaluator: Evaluator, terms: Terms, days: Ints) -> None:
        self.evaluator, self.terms, problem = evaluator, terms, evaluator.problem
        costs = [*evaluator.sums_in(terms.weights, evaluator.usual_free(days)), *self._rule_costs()]
        self.cells = np.where(problem.allowed, 0.0, terms.penalty)
        for cost in costs:
            if cost.cells is not None:
                self.cells += cost.cells
        self.pairs = tuple(pair for cost in costs for pair in cost.shared_pairs.pairs)
        others = (replace(cost.without_shared_pairs, cells=None) for cost in costs)
        self._others = [c for c in others if c.pairs or c.by_day or c.by_periods_worked is not None]
        self._long_stays = [stay for stay in problem.stays if stay.last - stay.first != 1]
        self._ceilings = [np.minimum(with_tolerance(dose.ceiling), NO_CEILING) for dose in evaluator.limiting]
        self._per_dose = [1 / _size(dose) for dose in evaluator.limiting]
        self._peak_weights = evaluator.peaks_in(terms.weights)
        self.follow(days)

    def _rule_costs(self) -> Iterator[Cost]:
        problem, penalty = self.evaluator.problem, self.terms.penalty
        short = [stay for stay in problem.stays if stay.last - stay.first == 1]
        if short:
            periods = np.zeros((problem.periods,) * 2)
            for stay in short:
                periods[stay.first, stay.last] = penalty
            yield Cost(pairs=(PairCost(periods, np.diag(short[0].stations.astype(float))),))
        for rule in problem.successions:
            periods = np.zeros((problem.periods,) * 2)
            periods[rule.period, rule.period + 1] = penalty
            staying = problem.present[:, rule.period + 1]
            workers = None if staying.all() or not rule.banned[:, -1].any() else staying.astype(float)
            yield Cost(pairs=(PairCost(periods, rule.banned.astype(float), workers),))

    def follow(self, days: Ints) -> None:
        """Centre the stand-ins on this plan."""
        evaluator, plan = self.evaluator, whole_plan(days)
        self._centres = {}
        for name in self._peak_weights:
            loads = evaluator.highest(name, plan)
            top = float(loads.max())
            width = self.terms.softness * max(abs(top), 1e-9)
            # With the soft maximum as the centre, the workers' slopes add up to 1, as a maximum's do.
            self._centres[name] = (top + width * float(np.log(np.exp((loads - top) / width).sum())), width)
        if "spread" in self.terms.weights:
            shares = evaluator.highest("peak", plan)[evaluator.worked(plan) > 0]
            self._mean_share = float(shares.mean()) if len(shares) else 0.0
            self._per_square = self.terms.weights["spread"] / max(1, len(shares) - 1)

    def whole(self, days: Days) -> Floats:
        prices = self.evaluator.cost(Cost(self.cells, self.pairs), days)
        self.add_rest(prices, days)
        return prices

    def add_rest(self, prices: Floats, days: Days) -> None:
        evaluator, terms = self.evaluator, self.terms
        for cost in self._others:
            prices += evaluator.cost(cost, days)
        for stay in self._long_stays:
            prices += terms.penalty * evaluator.stays_too_long(stay, days)
        for cap in evaluator.problem.caps:
            prices += terms.penalty * evaluator.over_cap(cap, days)
        for dose, ceiling, per_dose in zip(evaluator.limiting, self._ceilings, self._per_dose, strict=True):
            excess = evaluator.dose(dose, days)
            excess -= ceiling[days.workers]
            self._add_surcharge(prices, excess, per_dose[days.workers])
        for name, most in terms.peak_caps.items():
            excess = evaluator.highest(name, days) - (most + margin(most) / 100)
            self._add_surcharge(prices, excess, 1 / (abs(most) or 1.0))
        for name, weight in self._peak_weights.items():
            centre, width = self._centres[name]
            exponent = (evaluator.highest(name, days) - centre) / width
            bent = np.minimum(exponent, STEEPEST)
            prices += weight * width * np.exp(np.maximum(bent, -50)) * (1 + exponent - bent)
        if "spread" in terms.weights:
            off_mean = evaluator.highest("peak", days) - self._mean_share
            prices += self._per_square * off_mean**2 * (evaluator.worked(days) > 0)

    def _add_surcharge(self, prices: Floats, excess: Floats, per_share: Floats | float) -> None:
        over = excess > 0
        excess *= self.terms.overdose * per_share
        excess += self.terms.overdose * self.terms.least_overdose
        excess *= over
        prices += excess


def _size(dose: Dose) -> Floats:
    """What an excess is measured against: the ceiling, unless that is 0 or missing."""
    usable = np.isfinite(dose.ceiling) & (dose.ceiling != 0)
    return np.where(usable, np.abs(dose.ceiling), np.abs(dose.cells).max() or 1.0)
