"""The two shapes that a score or a rule takes. Hazards have theirs in `hazard_kind.py`."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from app.measures.arrays import Cost, Problem
from app.model import Day, Finding, Line, Station, Worker

Days = list[tuple[Worker, Day]]


@dataclass(frozen=True)
class Score:
    """A sum over workers. `of_day` is the definition; `cost` says the same to the solver."""

    name: str
    label: str
    of_day: Callable[[Line, Worker, Day], float]
    cost: Callable[[Line], Cost]
    has_data: Callable[[Line], bool] = lambda line: True  # without data it is left out, not shown as 0
    higher_is_better: bool = False


@dataclass(frozen=True)
class Rule:
    """`broken` and `warnings` are the definition; `restrict` says the same to the solver."""

    name: str
    broken: Callable[[Line, Days], Iterable[Finding]]
    restrict: Callable[[Line, Problem], None]
    warnings: Callable[[Line, Days], Iterable[Finding]] = lambda line, days: ()


def worked(day: Day) -> Iterator[tuple[int, Station]]:
    """The periods of work, counted from 0, with their stations."""
    return ((period, station) for period, station in enumerate(day) if station is not None)


def changeovers(day: Day) -> Iterator[tuple[int, Station, Station]]:
    """Each period of work that directly follows another: (later period, station before, station after)."""
    for period, station in worked(day):
        before = day[period - 1] if period else None
        if before is not None:
            yield period, before, station
