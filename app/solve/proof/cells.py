"""The problem as an integer program with a variable per worker, period and station.

It holds what is linear. Rings, costs of pairs of periods and `spread` are left out, and a dose that is no plain
sum is held by its relaxation. So its bounds and its "no plan" are true, and its plans still have to be confirmed.
"""

import math

import numpy as np
from numpy.typing import ArrayLike

from app.measures.arrays import Cost, Floats, Ints, Problem
from app.solve.days import whole_plan
from app.solve.evaluate import Level, with_tolerance
from app.solve.proof.program import NONE, Program, chosen
from app.solve.proof.question import Question
from app.solve.twins import laid_out, periods_are_alike

MOST_CELLS = 60_000
MOST_REFUSALS = 40  # rounds of ruling out days that only the exact dose forbids
Term = tuple[Ints, ArrayLike]


class Cells:
    """The variables, under every hard rule. With `merged`, one period stands for all, and they count visits."""

    def __init__(self, problem: Problem, merged: bool = False) -> None:
        self.problem, self.program = problem, Program()
        self.repeats = problem.periods if merged else 1
        self.periods = slice(0, 1 if merged else None)
        self.cell = self.program.add_variables(problem.allowed[:, self.periods] * self.repeats)

    def add_rules(self, closed: Ints | None = None) -> None:
        """`closed[period, station]` holds variables that, when 1, shut a station."""
        self.program.add_rows(self.repeats, self.repeats, (self.cell, 1))
        closed = np.full(self.cell.shape[1:], NONE) if closed is None else closed
        self._staffing(closed)
        self._limits()
        self._sequences(closed)

    def by_worker(self, cells: Floats) -> Term:
        return self.cell.reshape(len(self.cell), -1), cells[:, self.periods].reshape(len(cells), -1)

    def days(self, values: Floats) -> Ints:
        counts = chosen(values, self.cell)
        stations = np.broadcast_to(np.arange(counts.shape[2]), counts.shape)
        days = np.repeat(stations.ravel(), counts.ravel()).reshape(len(counts), -1)
        return days if self.repeats == 1 else laid_out(self.problem, days)

    def rule_out(self, workers: Ints, days: Ints) -> None:
        periods = self.problem.periods
        self.program.add_rows(
            -np.inf, periods - 1, (self.cell[workers[:, None], np.arange(periods), days], 1)
        )

    def _staffing(self, closed: Ints) -> None:
        crew, shut = self.cell[:, :, :-1].transpose(1, 2, 0), closed[:, :-1, None]
        need, room = (
            self.repeats * places[self.periods] for places in (self.problem.need, self.problem.room)
        )
        self.program.add_rows(-np.inf, room, (crew, 1), (shut, room[..., None]))
        self.program.add_rows(need, np.inf, (crew, 1), (shut, need[..., None]))

    def _limits(self) -> None:
        for dose in self.problem.doses:
            self.program.add_rows(
                -np.inf, with_tolerance(dose.ceiling) - dose.brought, self.by_worker(dose.cells)
            )
        for cap in self.problem.caps:
            term = (self.cell.transpose(0, 2, 1), cap.weights[self.periods])
            self.program.add_rows(-np.inf, with_tolerance(cap.caps), term)

    def _sequences(self, closed: Ints) -> None:
        for stay in self.problem.stays:
            span = self.cell[:, stay.first : stay.last + 1].transpose(0, 2, 1)
            possible = stay.stations & (span >= 0).all(axis=2)
            self.program.add_rows(-np.inf, np.where(possible, stay.last - stay.first, np.inf), (span, 1))
        for rule in self.problem.successions:
            origins = np.flatnonzero(rule.banned.any(axis=1))
            before, after = self.cell[:, rule.period, origins], self.cell[:, rule.period + 1]
            applies = (before >= 0) & self.problem.present[:, rule.period + 1, None]
            terms: list[Term] = [(before[:, :, None], 1), (after[:, None, :], rule.banned[origins])]
            if rule.name == "fixed_post":  # its holder may leave a post that closes
                terms.append((closed[None, rule.period + 1, origins, None], -1))
            self.program.add_rows(-np.inf, np.where(applies, 1, np.inf), *terms)


class Scores:
    """Goal levels as linear terms."""

    def __init__(self, question: Question, cells: Cells) -> None:
        self.question, self.cells, self.program = question, cells, cells.program
        self._counts: Ints | None = None
        self._peaks: dict[str, Ints] = {}

    def is_linear(self, level: Level) -> bool:
        peaks = self.question.problem.peaks
        costs = self.question.sums_in(level) + [peaks[name] for name in level if name in peaks]
        return not any(cost.by_day or any(pair.stations.any() for pair in cost.pairs) for cost in costs)

    def terms(self, level: Level) -> list[Term]:
        """Each has one axis."""
        terms = [term for cost in self.question.sums_in(level) for term in self._by_worker(cost)]
        terms += [
            (self._peak(name), weight) for name, weight in self.question.evaluator.peaks_in(level).items()
        ]
        pairs = (np.broadcast_arrays(*term) for term in terms)
        return [(variables.ravel(), weights.ravel()) for variables, weights in pairs]

    def _by_worker(self, cost: Cost) -> list[Term]:
        terms = [] if cost.cells is None else [self.cells.by_worker(cost.cells)]
        return terms if cost.by_periods_worked is None else [*terms, (self._worked(), cost.by_periods_worked)]

    def _worked(self) -> Ints:
        """[worker, n]: 1 where the worker works n periods."""
        if self._counts is None:
            problem, cell = self.question.problem, self.cells.cell
            self._counts = self.program.add_variables(np.ones((problem.workers, problem.periods + 1)))
            self.program.add_rows(1, 1, (self._counts, 1))
            working = cell[:, :, :-1].reshape(problem.workers, -1)
            self.program.add_rows(0, 0, (working, -1), (self._counts, np.arange(problem.periods + 1)))
            for dose in self.question.evaluator.limiting:
                # Whoever rests adds nothing to the crew's capacity. This is what bounds the crew.
                idle = dose.cells[:, :, -1].sum(axis=1)
                most = with_tolerance(dose.ceiling) - dose.brought
                unused = np.where(np.isfinite(most), most - idle, 0)[:, None]
                self.program.add_rows(
                    -np.inf, most, self.cells.by_worker(dose.cells), (self._counts[:, :1], unused)
                )
        return self._counts

    def _peak(self, name: str) -> Ints:
        if name not in self._peaks:
            problem = self.question.problem
            self._peaks[name] = top = self.program.add_variables([np.inf], whole=False)
            if name in problem.peaks:
                each = np.broadcast_to(top, (problem.workers, 1))
                self.program.add_rows(-np.inf, 0, (each, -1), *self._by_worker(problem.peaks[name]))
            for dose in self.question.evaluator.hazards if name == "peak" else ():
                assert dose.limit is not None
                shares = self.cells.by_worker(dose.cells / dose.limit[:, None, None])
                self.program.add_rows(-np.inf, -dose.brought / dose.limit, shares, (top, -1))
        return self._peaks[name]


def answer_by_cells(question: Question, most_cells: float = MOST_CELLS) -> None:
    """Where no plan is known yet, any will do."""
    problem, race = question.problem, question.race
    cells = Cells(problem, periods_are_alike(problem))
    scores = Scores(question, cells)
    optimising = race.best is not None
    if cells.program.variables > most_cells or (optimising and not scores.is_linear(question.level)):
        return
    cells.add_rules()
    for ceiling in question.ceilings:
        if scores.is_linear(ceiling.weights) and (terms := scores.terms(ceiling.weights)):
            cells.program.add_rows(-np.inf, ceiling.most, *terms)
    for term in scores.terms(question.level) if optimising else ():
        cells.program.add_cost(*term)
    effort = question.effort() if optimising else question.effort().until(lambda: race.best is not None)
    for _ in range(MOST_REFUSALS):
        to_beat = question.to_beat if optimising else math.inf
        solved = cells.program.solve(effort.within(race.seconds_left), to_beat)
        if optimising or solved.bound == math.inf:
            question.prove(min(solved.bound, to_beat))
        if solved.values is None or problem.rings:
            return
        days = cells.days(solved.values)
        race.offer(days)
        refused = np.flatnonzero(~question.evaluator.keeps_rules(whole_plan(days)))
        if not len(refused) or cells.repeats > 1 or effort.should_stop():
            return
        cells.rule_out(refused, days[refused])
