"""The numeric problem: all that a solver sees of a line.

Axes are always (worker, period, station). The station axis has one entry more than the line has stations:
the last, `free`, stands for being free or away. An array that is the same for all workers has a worker axis
of length 1. A plan is an integer array `days[worker, period]` of station numbers.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]
DayFunction = Callable[[Ints, Ints], Floats]  # (workers[n], days[n, period]) → values[n]


@dataclass(frozen=True)
class PairCost:
    """For periods h < r spent at stations a and b: `periods[h, r] × stations[a, b]`, × `workers[w]` if set."""

    periods: Floats
    stations: Floats
    workers: Floats | None = None


@dataclass(frozen=True)
class Cost:
    """A score that is a sum over workers' days."""

    cells: Floats | None = None
    pairs: tuple[PairCost, ...] = ()
    by_periods_worked: Floats | None = None  # [worker, 0 … periods]
    by_day: DayFunction | None = None  # anything else; it leaves large lines without a bound

    @property
    def shared_pairs(self) -> "Cost":
        """The costs of pairs of periods that are the same for every worker."""
        return Cost(pairs=tuple(pair for pair in self.pairs if pair.workers is None))

    @property
    def without_shared_pairs(self) -> "Cost":
        return replace(self, pairs=tuple(pair for pair in self.pairs if pair.workers is not None))


@dataclass(frozen=True)
class Dose:
    """A sum over a worker's day that must stay at or under `ceiling`, and counts toward `peak` by `limit`.

    A dose that is no plain sum sets `exact`, which then gives the day's dose without what was `brought`.
    `cells` must then be a true relaxation, never summing to more than `exact`: zeros will do.
    """

    name: str
    cells: Floats
    brought: Floats  # [worker]
    ceiling: Floats  # [worker]; infinite where it is no hard rule
    limit: Floats | None = None  # [worker]; None for a rule that is no hazard, infinite for no limit
    exact: DayFunction | None = None


@dataclass(frozen=True)
class StationCap:
    """At each station, the `weights` of a worker's periods there add up to at most `caps[worker, station]`."""

    name: str
    weights: Floats  # [period]
    caps: Floats  # [worker or 1, station]; infinite for none


@dataclass(frozen=True)
class Stay:
    """Nobody spends all of the periods `first` … `last` at one of the `stations`."""

    first: int
    last: int
    stations: Bools


@dataclass(frozen=True)
class Succession:
    """Who is present in `period` and in the next must not go from a to b where `banned[a, b]`."""

    name: str
    period: int
    banned: Bools


@dataclass(frozen=True)
class Rings:
    """Cyclic rotation. `fixed` stations stand outside the rings."""

    size: int
    fixed: Bools


@dataclass(frozen=True)
class Ceiling:
    """A weighted sum of scores that a plan must keep at or under `most`."""

    weights: dict[str, float]
    most: float


@dataclass
class Problem:
    allowed: Bools
    present: Bools  # [worker, period]
    need: Ints  # [period, station], without the free entry
    room: Ints  # the same, for the most people
    doses: list[Dose] = field(default_factory=list)
    caps: list[StationCap] = field(default_factory=list)
    stays: list[Stay] = field(default_factory=list)
    successions: list[Succession] = field(default_factory=list)
    rings: Rings | None = None

    # The goal names scores: one of `costs` (summed over workers), one of `peaks` (the highest worker's),
    # or "peak" and "spread", which come from the doses.
    goal: list[dict[str, float]] = field(default_factory=list)
    costs: dict[str, Cost] = field(default_factory=dict)
    peaks: dict[str, Cost] = field(default_factory=dict)
    ceilings: list[Ceiling] = field(default_factory=list)
    share_free_periods: bool = False  # the unlisted first level

    @property
    def workers(self) -> int:
        return int(self.allowed.shape[0])

    @property
    def periods(self) -> int:
        return int(self.allowed.shape[1])

    @property
    def free(self) -> int:
        """The station number that means "free", which is also the number of stations."""
        return int(self.allowed.shape[2]) - 1
