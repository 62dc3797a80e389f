"""One goal level, as put to an exact method: is there a better plan that gives up nothing on earlier levels?"""

import math

from app.measures.arrays import Ceiling, Cost
from app.solve.evaluate import Level, margin
from app.solve.proof.program import Effort
from app.solve.race import Race

NODES_PER_ITERATION = 0.2
COLUMNS_PER_ITERATION = 1_000
COLUMNS_PER_SECOND = 2_000_000


class Question:
    """The unlisted level is a sum only once the usual number of free periods is chosen.

    So a level is asked once for each such number, and its bound is the lowest of their `answers`.
    """

    def __init__(self, race: Race, number: int, usual_free: int, answers: dict[int, float]) -> None:
        self.race, self.evaluator, self.problem = race, race.evaluator, race.evaluator.problem
        self._number, self._usual_free, self._answers = number, usual_free, answers
        levels = self.evaluator.levels
        self.level: Level = levels[number] if levels else {}
        reached = race.best.values[:number] if race.best else ()
        self.ceilings = [Ceiling(c.weights, c.most + margin(c.most) / 100) for c in self.problem.ceilings]
        self.ceilings += [
            Ceiling(dict(levels[n]), value + margin(value) / 10) for n, value in enumerate(reached)
        ]

    def sums_in(self, level: Level) -> list[Cost]:
        return self.evaluator.sums_in(level, self._usual_free)

    def sole_peak(self, level: Level) -> str | None:
        """The score, where the level is one peak and nothing else."""
        return next(iter(self.evaluator.peaks_in(level)), None) if len(level) == 1 else None

    @property
    def to_beat(self) -> float:
        """A plan must come under this to be an improvement."""
        if (best := self.race.best) is None:
            return math.inf
        value = best.values[self._number] if best.values else 0.0
        return value - 5 * margin(value)

    @property
    def bound(self) -> float:
        shared = self.race.bounds[self._number] if self.race.best and self.race.bounds else -math.inf
        return max(shared, self._answers[self._usual_free])

    @property
    def is_open(self) -> bool:
        return not self.race.is_over and self.bound < self.to_beat

    def prove(self, bound: float) -> None:
        self._answers[self._usual_free] = max(self._answers[self._usual_free], bound)
        lowest = min(self._answers.values())
        if lowest == math.inf and self.race.best is None:
            self.race.impossible = True
        elif self.race.bounds:
            self.race.raise_bound(self._number, lowest)

    @property
    def columns_affordable(self) -> float:
        """How large a method's tables may be, if it is to finish in the time or iterations given."""
        if (iterations := self.race.options.iterations) is not None:
            return COLUMNS_PER_ITERATION * iterations
        return COLUMNS_PER_SECOND * (self.race.seconds_left + 0.05)

    def effort(self) -> Effort:
        iterations = self.race.options.iterations
        nodes = None if iterations is None else int(10 + NODES_PER_ITERATION * iterations)
        return Effort(self.race.seconds_left, nodes, lambda: not self.is_open)
