"""The days that each class of identical workers may work, with what each adds to the question's rows."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.solve.days import Listed
from app.solve.evaluate import Evaluator, Level
from app.solve.proof.day_list import DayList
from app.solve.proof.question import Question
from app.solve.twins import identical_workers, laid_out


@dataclass(frozen=True)
class Choices:
    """Columns: worker class `classes[i]` works the day numbered `days[i]`. Sorted by class."""

    classes: Ints
    days: Ints
    sums: Floats  # [the level, then each ceiling; column]
    loads: Floats  # [peak, column]

    def __len__(self) -> int:
        return len(self.days)

    def where(self, kept: Bools | Ints) -> "Choices":
        return Choices(self.classes[kept], self.days[kept], self.sums[:, kept], self.loads[:, kept])


def worker_classes(question: Question) -> Ints:
    """A peak that is weighed against other scores needs a row per worker: a class's row holds its mean load."""
    levels = [question.level, *(ceiling.weights for ceiling in question.ceilings)]
    if any(len(level) > 1 and question.evaluator.peaks_in(level) for level in levels):
        return np.arange(question.problem.workers)
    return identical_workers(question.problem)


class Columns:
    """`peak_weights[row, peak]` says what the highest load adds to the level and to each ceiling."""

    def __init__(self, question: Question, listed: DayList, class_of: Ints) -> None:
        self.question, self.listed, evaluator = question, listed, question.evaluator
        # A ceiling on one peak alone rules days out, and needs no row.
        self._caps = [ceiling for ceiling in question.ceilings if question.sole_peak(ceiling.weights)]
        self.ceilings = [ceiling for ceiling in question.ceilings if ceiling not in self._caps]
        self._rows: list[Level] = [question.level, *(ceiling.weights for ceiling in self.ceilings)]
        self.peaks = sorted({name for row in self._rows for name in evaluator.peaks_in(row)})
        self.peak_weights = np.array([[row.get(name, 0.0) for name in self.peaks] for row in self._rows])
        self.sole_peak = question.sole_peak(question.level) is not None and not self.peak_weights[1:].any()
        self.is_plain_sum = not self.peaks and not self.ceilings and "spread" not in question.level
        self.class_of, self.sizes = class_of, np.bincount(class_of)

    def choices(self) -> Choices | None:
        """None if the question closes first."""
        parts = []
        workers = np.unique(self.class_of, return_index=True)[1]
        shared = self._shared_pair_costs()
        for number, worker in enumerate(workers):
            if not self.question.is_open:
                return None
            parts.append(self._of_worker(number, worker, shared))
        classes, days, sums, loads = (np.concatenate(part, axis=-1) for part in zip(*parts, strict=True))
        return Choices(classes, days, sums, loads)

    @cached_property
    def _within_shared_rules(self) -> Bools:
        problem, days = self.question.problem, self.listed.days
        caps = [cap for cap in problem.caps if len(cap.caps) == 1]
        shared = replace(problem, allowed=np.ones_like(problem.allowed), doses=[], caps=caps, successions=[])
        return Evaluator(shared).keeps_rules(Listed(np.zeros(len(days), dtype=np.intp), days))

    @cached_property
    def _personal(self) -> Evaluator:
        """For all other rules."""
        problem = self.question.problem
        return Evaluator(replace(problem, stays=[], caps=[cap for cap in problem.caps if len(cap.caps) > 1]))

    def _shared_pair_costs(self) -> Floats:
        """Most of the work, and the same for everyone."""
        days = Listed(np.zeros(len(self.listed.days), dtype=np.intp), self.listed.days)
        shared = np.zeros((len(self._rows), len(self.listed.days)))
        for row, level in zip(shared, self._rows, strict=True):
            for cost in self.question.sums_in(level):
                row += self.question.evaluator.cost(cost.shared_pairs, days)
        return shared

    def _of_worker(self, number: int, worker: int, shared: Floats) -> tuple[Ints, Ints, Floats, Floats]:
        question, evaluator = self.question, self.question.evaluator
        numbers = self._possible(worker)
        days = Listed(np.full(len(numbers), worker), self.listed.days[numbers])
        kept = self._personal.keeps_rules(days)
        for cap in self._caps:
            ((name, weight),) = cap.weights.items()
            kept &= weight * evaluator.highest(name, days) <= cap.most
        numbers, days = numbers[kept], Listed(days.workers[kept], days.days[kept])
        sums = shared[:, numbers]
        for row, level in zip(sums, self._rows, strict=True):
            for cost in question.sums_in(level):
                row += evaluator.cost(cost.without_shared_pairs, days)
        loads = np.array([evaluator.highest(name, days) for name in self.peaks]).reshape(
            len(self.peaks), len(numbers)
        )
        return np.full(len(numbers), number, dtype=np.int16), numbers.astype(np.int32), sums, loads

    def _possible(self, worker: int) -> Ints:
        """A quick first sieve. Under cyclic rotation, only someone who is away all day is free outside a ring."""
        problem, listed = self.question.problem, self.listed
        possible = self._within_shared_rules.copy()
        for period in range(problem.periods):
            possible &= problem.allowed[worker, period].take(listed.days[:, period])
        if problem.rings:
            alone = np.bincount(listed.bundle_of)[listed.bundle_of] == 1
            possible &= (alone & (listed.days[:, 0] == problem.free)) != problem.present[worker].any()
        return np.flatnonzero(possible)

    def plan(self, classes: Ints, days: Ints) -> Ints:
        """From one column for each worker."""
        plan = np.empty((len(classes), self.listed.days.shape[1]), dtype=np.intp)
        plan[np.argsort(self.class_of, kind="stable")] = self.listed.days[
            days[np.argsort(classes, kind="stable")]
        ]
        return laid_out(self.question.problem, plan) if self.listed.in_any_order else plan
