"""Scores many whole plans at once, for methods that keep a population of them."""

import numpy as np

from app.measures.arrays import Floats, Ints, Problem
from app.solve.days import Listed
from app.solve.evaluate import UNEVEN_FREE, Evaluator

BROKEN, WORKS = 0, 1  # the first two parts of a day


class BatchScorer:
    """A day's `parts` are all that the goal needs to know of it, so a changed plan is scored by its changed days.

    Crews and rings are not looked at: whoever makes the plans keeps them whole.
    """

    def __init__(self, problem: Problem, like: Ints | None = None) -> None:
        """Free periods count as evenly shared at the number that is usual in the plan `like`."""
        self.problem, self.evaluator = problem, Evaluator(problem)
        self.levels, self.unlisted = self.evaluator.levels, self.evaluator.unlisted
        usual = self.evaluator.possible_usual_free()[-1] if like is None else self.evaluator.usual_free(like)
        self._costs = problem.costs | {UNEVEN_FREE: self.evaluator.uneven_free(usual)}
        names = dict.fromkeys(name for level in self.levels for name in level)
        self._columns = {name: column for column, name in enumerate(names, WORKS + 1)}

    def parts(self, workers: Ints, days: Ints) -> Floats:
        """[day, part]"""
        listed, evaluator = Listed(workers, days), self.evaluator
        parts = np.zeros((len(workers), WORKS + 1 + len(self._columns)))
        if (broken := ~evaluator.keeps_rules(listed)).any():
            parts[broken, BROKEN] = self._how_broken(Listed(workers[broken], days[broken]))
        if "spread" in self._columns:
            parts[:, WORKS] = evaluator.worked(listed) > 0
        for name, column in self._columns.items():
            cost = self._costs.get(name)
            parts[:, column] = evaluator.cost(cost, listed) if cost else evaluator.highest(name, listed)
        return parts

    def _how_broken(self, listed: Listed) -> Floats:
        """At least 1, and more the further a day is from valid, so that a search can feel its way back."""
        barred = ~self.problem.allowed[listed.workers[:, None], np.arange(listed.periods), listed.days]
        amount: Floats = np.maximum(1.0, barred.sum(axis=1))
        for dose in self.evaluator.limiting:
            if dose.limit is not None:
                amount += np.maximum(self.evaluator.dose(dose, listed) / dose.ceiling[listed.workers] - 1, 0)
        return amount

    def parts_of_plans(self, plans: Ints) -> Floats:
        """[plan, worker, part]"""
        count, workers, periods = plans.shape
        parts = self.parts(np.tile(np.arange(workers), count), plans.reshape(-1, periods))
        return parts.reshape(count, workers, parts.shape[1])

    def parts_after(self, parts: Floats, before: Ints, after: Ints) -> Floats:
        plans, workers = (before != after).any(axis=2).nonzero()
        changed = parts.copy()
        changed[plans, workers] = self.parts(workers, after[plans, workers])
        return changed

    def broken(self, parts: Floats) -> Floats:
        """[plan]: about how many assignments break a rule; 0 for a valid plan."""
        broken: Floats = parts[:, :, BROKEN].sum(axis=1)
        return broken

    def values(self, parts: Floats) -> Floats:
        """[plan, level], the unlisted level included."""
        values = np.zeros((len(parts), len(self.levels)))
        for number, level in enumerate(self.levels):
            for name, weight in level.items():
                values[:, number] += weight * self._score(name, parts)
        return values

    def _score(self, name: str, parts: Floats) -> Floats:
        own = parts[:, :, self._columns[name]]
        if name != "spread":
            return np.asarray(own.max(axis=1) if self.evaluator.is_peak(name) else own.sum(axis=1))
        works = parts[:, :, WORKS]
        crew = works.sum(axis=1)
        mean = (own * works).sum(axis=1) / np.maximum(crew, 1)
        return np.asarray(((own - mean[:, None]) ** 2 * works).sum(axis=1) / np.maximum(crew - 1, 1))
