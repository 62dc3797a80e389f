"""The work toward a proof: bounds, exact methods, and the verdict that no plan exists."""

import math

from app.measures.arrays import Problem
from app.solve.proof.bounds import quick_bound
from app.solve.proof.cells import answer_by_cells
from app.solve.proof.columns import answer_by_columns
from app.solve.proof.question import Question
from app.solve.proof.staffing import first_shortage
from app.solve.proof.tolls import answer_by_tolls
from app.solve.race import Race
from app.solve.ring_layout import ring_is_possible


def is_plainly_impossible(problem: Problem) -> bool:
    return (
        not problem.allowed.any(axis=2).all()
        or first_shortage(problem) is not None
        or (problem.rings is not None and not ring_is_possible(problem))
    )


class Proof:
    def __init__(self, race: Race) -> None:
        self.race = race

    def bound_quickly(self) -> None:
        race = self.race
        for number, level in enumerate(race.evaluator.levels):
            race.raise_bound(number, quick_bound(race.evaluator, level, lambda: race.is_over))

    def run(self) -> None:
        """Level by level, as far as the methods reach."""
        race = self.race
        while not race.is_over:
            number, had_plan = race.open_level, race.best is not None
            answers = dict.fromkeys(race.evaluator.possible_usual_free(), -math.inf)
            for method in (answer_by_columns, answer_by_cells, answer_by_tolls):
                for usual_free in answers:
                    if not race.is_over and (question := Question(race, number, usual_free, answers)).is_open:
                        method(question)
            if race.open_level == number and had_plan == (race.best is not None):
                return
