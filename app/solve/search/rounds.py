"""The search: rounds of steps under noise that cools, level by level, for lines of any size."""

import math
from collections.abc import Callable

import numpy as np

from app.measures.arrays import Ints
from app.solve.days import whole_plan
from app.solve.evaluate import margin
from app.solve.race import Best, Race
from app.solve.search.handover import FreeWalk
from app.solve.search.prices import Prices, Terms
from app.solve.search.rings import RingWalk
from app.solve.search.weighing import Weighing, is_crew

FIRST_ROUND = 48  # steps. Short rounds give a good plan at once; long ones share the time that is left.
GROWTH = 5
LONG_FROM = 1 / 8  # of what is left
STEPS_PER_CELL = 100  # past this, another try gains more than slower cooling
MOST_LONG_ROUNDS = 4
QUENCH_FROM = 0.96  # of a round
IsDone = Callable[[], bool]


class Search:
    def __init__(self, race: Race, random: np.random.Generator) -> None:
        self.race, self.evaluator, self.problem = race, race.evaluator, race.evaluator.problem
        self.walk = (RingWalk if self.problem.rings else FreeWalk)(self.evaluator, random)
        self._cost_of_step = 0.0  # as a share of the whole run
        ceilings = (ceiling for ceiling in self.problem.ceilings if is_crew(ceiling.weights))
        self._most_crew = min((int(c.most / c.weights["crew"] + 1e-6) for c in ceilings), default=None)

    def begin(self, start: Ints | None = None) -> None:
        """A first plan, greedy on the first level. It is valid unless the rules are tight."""
        if start is not None:
            self.walk.resume(start)
        else:
            goal = self.evaluator.levels[0] if self.evaluator.levels else {}
            size = 1e4 * max(map(abs, goal.values()), default=1.0)
            terms = Terms(goal, size, 10 * size, least_overdose=0.1)
            terms.weights = {name: w for name, w in goal.items() if not self.evaluator.is_peak(name)}
            self.walk.begin(Prices(self.evaluator, terms, self.walk.days), lambda: self.race.is_over)
        if not self.race.is_over or self.evaluator.is_staffed(self.walk.days):
            self.race.offer(self.walk.plan())

    def run(self, until: float = 1.0) -> None:
        """`until` is a share of the race's time or iterations."""
        race, levels = self.race, self.evaluator.levels
        self._find_valid(until, self._most_crew, lambda: race.best is not None)
        while race.best and not self._is_past(until):
            for level in range(len(levels)):
                is_last = all(self._is_settled(later) for later in range(level + 1, len(levels)))
                share = 1.0 if is_last else 0.15 if level < self.evaluator.unlisted else 0.5
                self._improve(level, race.used + share * (until - race.used))

    def _is_past(self, until: float) -> bool:
        return self.race.is_over or self.race.used >= until - 1e-9

    def _is_settled(self, level: int) -> bool:
        best = self.race.best
        return best is not None and best.values[level] - self.race.bounds[level] <= 10 * margin(
            best.values[level]
        )

    def _find_valid(
        self, until: float, most_crew: int | None, is_done: IsDone, rounds: float = math.inf
    ) -> None:
        if is_done() or self._is_past(until):
            return
        weighing, steps = Weighing(self.evaluator, None, self.walk.days), FIRST_ROUND
        if most_crew is not None:
            self.walk.keep_crew_to(most_crew, weighing.prices)
        while rounds > 0 and not is_done() and not self._is_past(until):
            self._round(weighing, steps, until, is_done)
            rounds, steps = rounds - 1, int(steps * 1.5)
            if not is_done():
                self.walk.shuffle(weighing.prices)

    def _shrink_crew(self, until: float) -> None:
        """Send some people home and search until the plan is valid again: several while that is easy, then one."""
        race, leap = self.race, self.problem.workers // 16
        while (known := race.best) and not self._is_settled(0) and not self._is_past(until):
            self.walk.resume(known.days)
            fewer = self._crew(known.days) - max(1, leap)

            def is_done(known: Best = known) -> bool:
                return race.best is not known or self._is_settled(0)

            self._find_valid(until, fewer, is_done, rounds=1 if leap > 1 else math.inf)
            leap = leap if is_done() else leap // 2

    def _crew(self, days: Ints) -> int:
        return int((days != self.problem.free).any(axis=1).sum())

    def _improve(self, level: int, until: float) -> None:
        levels, steps = self.evaluator.levels, FIRST_ROUND
        if level == 0 and is_crew(levels[0]) and not self.problem.rings:
            self._shrink_crew(until)
        while self.race.best and not self._is_settled(level) and not self._is_past(until):
            days = self.race.best.days
            self.walk.resume(days)
            weighing = Weighing(self.evaluator, level, days)
            if most_crew := self._crew(days) if any(map(is_crew, levels[:level])) else self._most_crew:
                self.walk.keep_crew_to(most_crew, weighing.prices)
            left = until - self.race.used
            if steps * self._cost_of_step <= LONG_FROM * left:
                self._round(weighing, steps, until, lambda: self._is_settled(level))
                steps *= GROWTH
            else:
                enough = STEPS_PER_CELL * days.size * self._cost_of_step
                end = self.race.used + left / np.clip(left // enough, 1, MOST_LONG_ROUNDS)
                self._round(weighing, None, end, lambda: self._is_settled(level))

    def _round(self, weighing: Weighing, steps: int | None, until: float, is_done: IsDone) -> None:
        """Cool over so many steps, or over all that is left if that is less."""
        race, walk, taken, done = self.race, self.walk, 0, 0.0
        began = race.used
        while done < 1 and not race.is_over and not is_done():
            noise = weighing.follow(walk.days, done)
            advanced = walk.advance(weighing.prices, noise if done < QUENCH_FROM else noise / 1000)
            race.steps += advanced
            taken += advanced
            if race.would_improve(walk.days) and self.evaluator.keeps_rules(whole_plan(walk.days)).all():
                race.offer(walk.plan())
            race.tick()
            self._cost_of_step = (race.used - began) / taken
            # Looking one advance ahead leaves room for the quench, however few steps there is time for.
            by_time = (race.used - began) / max(until - began, 1e-9)
            progress = max(by_time, taken / steps if steps else 0.0)
            done = progress if progress >= 1 else min(progress * (1 + advanced / taken), 0.999)
