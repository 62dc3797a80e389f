"""What the search and the proof share while they run: the clock, the best plan and the bounds."""

import math
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass

from app.measures.arrays import Ints
from app.model.result import Status
from app.solve.evaluate import Evaluator, margin
from app.solve.options import Options, Progress

REPORT_SECONDS = 0.25


@dataclass(frozen=True)
class Outcome:
    """`values` and `bounds` follow the goal's levels. A bound holds for plans that are best on earlier levels."""

    status: Status
    days: Ints | None = None
    values: tuple[float, ...] = ()
    bounds: tuple[float | None, ...] = ()


@dataclass(frozen=True)
class Best:
    days: Ints
    values: tuple[float, ...]


def is_better(values: Sequence[float], than: Sequence[float]) -> bool:
    for new, old in zip(values, than, strict=True):
        if abs(new - old) > margin(old) / 10:
            return new < old
    return False


class Race:
    def __init__(self, evaluator: Evaluator, options: Options) -> None:
        self.evaluator, self.options = evaluator, options
        self.seconds = options.time_limit()
        self.steps = 0
        self.best: Best | None = None
        self.bounds = [-math.inf] * len(evaluator.levels)
        self.impossible = False
        self.called_off = False
        self._started = self._reported = time.monotonic()
        self._lock = threading.Lock()

    @property
    def seconds_left(self) -> float:
        return math.inf if self.seconds is None else self._started + self.seconds - time.monotonic()

    @property
    def used(self) -> float:
        """The share of the time, or of the iterations, that is gone."""
        by_clock = 0.0 if self.seconds is None else 1 - self.seconds_left / max(self.seconds, 1e-9)
        iterations = self.options.iterations
        return max(by_clock, 0.0 if iterations is None else self.steps / max(1, iterations))

    @property
    def open_level(self) -> int:
        """The first level that is not proven, or the number of levels when all are."""
        if (best := self.best) is None:
            return 0
        pairs = enumerate(zip(best.values, self.bounds, strict=True))
        return next(
            (n for n, (value, bound) in pairs if value - bound > 10 * margin(value)), len(self.bounds)
        )

    @property
    def is_decided(self) -> bool:
        return self.impossible or (self.best is not None and self.open_level == len(self.bounds))

    @property
    def is_over(self) -> bool:
        """Running out of iterations ends the search alone, so it does not count here."""
        return self.called_off or self.is_decided or self.seconds_left <= 0 or self.options.should_stop()

    def would_improve(self, days: Ints) -> bool:
        return self.best is None or is_better(self.evaluator.values(days), self.best.values)

    def offer(self, days: Ints) -> bool:
        """Keep the plan if it is valid and the best so far."""
        if not self.evaluator.is_valid(days):
            return False
        with self._lock:
            if improves := self.would_improve(days):
                self.best = Best(days.copy(), self.evaluator.values(days))
                self._report()
        return improves

    def raise_bound(self, level: int, bound: float) -> None:
        with self._lock:
            self.bounds[level] = max(self.bounds[level], float(bound))

    def tick(self) -> None:
        if time.monotonic() - self._reported > REPORT_SECONDS:
            with self._lock:
                self._report()

    def _report(self) -> None:
        self._reported = time.monotonic()
        objective = self.best.values[self.evaluator.unlisted :] if self.best else None
        message = "Improving the plan" if self.best else "Looking for a plan that keeps every rule"
        self.options.on_progress(Progress(min(1.0, self.used), message, objective))

    def outcome(self) -> Outcome:
        if self.best is None:
            return Outcome("infeasible" if self.impossible else "unknown")
        skipped, proven = self.evaluator.unlisted, self.open_level
        bounds = [
            value if level < proven else min(bound, value) if math.isfinite(bound) else None
            for level, (value, bound) in enumerate(zip(self.best.values, self.bounds, strict=True))
        ]
        status: Status = "optimal" if proven == len(bounds) else "feasible"
        return Outcome(status, self.best.days, self.best.values[skipped:], tuple(bounds[skipped:]))
