"""Searching a pool: "plans with Ana on packing after lunch"."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from app.measures.arrays import Bools, Ints
from app.model import Line

MOST_CONDITIONS = 6


@dataclass(frozen=True)
class Condition:
    """The worker is at the station in at least one of the periods; or, if not `wanted`, in none."""

    worker: int
    station: int  # the number of stations means "free"
    periods: tuple[int, ...]
    wanted: bool = True

    def met_by(self, days: Ints) -> Bools:
        met: Bools = (days[..., self.periods] == self.station).any(axis=-1) == self.wanted
        return met


def times_of_day(line: Line) -> dict[str, tuple[str, tuple[int, ...]]]:
    """Name → (words, periods counted from 0). "The break" is the longest one."""
    every = tuple(range(len(line.periods)))
    times = {"any": ("at any time", every)}
    gaps = [later.start - earlier.end for earlier, later in pairwise(line.spans)]
    if any(gaps):
        resumed = gaps.index(max(gaps)) + 1
        times["before-break"] = (f"before the {line.periods[resumed - 1].end} break", every[:resumed])
        times["after-break"] = (f"after the {line.periods[resumed - 1].end} break", every[resumed:])
    return times | {str(n + 1): (f"in period {n + 1}, {line.periods[n].label}", (n,)) for n in every}


def matching_plans(plans: Ints, twins: Ints, conditions: Sequence[Condition]) -> Iterator[tuple[int, Ints]]:
    """Each plan that meets all the conditions, with its number.

    A pool holds a plan once however identical workers (equal `twins`) are named in it, so such workers may
    exchange their whole days to meet a condition.
    """
    named = sorted({condition.worker for condition in conditions})
    suits = np.ones((len(plans), len(named), len(twins)), dtype=bool)  # [plan, named worker, whose day]
    for condition in conditions:
        suits[:, named.index(condition.worker)] &= condition.met_by(plans) & (
            twins == twins[condition.worker]
        )
    for number in np.flatnonzero(np.all(suits.any(axis=2), axis=1)).tolist():
        # As many choices as there are named workers always leave one over. Their own day comes first.
        choices = [
            sorted(np.flatnonzero(row).tolist(), key=worker.__ne__)[: len(named)]
            for worker, row in zip(named, suits[number], strict=True)
        ]
        if (taken := _one_each(choices, ())) is not None:
            holders = list(range(len(twins)))
            for worker, source in zip(named, taken, strict=True):
                at = holders.index(source)
                holders[worker], holders[at] = holders[at], holders[worker]
            yield number, plans[number, holders]


def _one_each(choices: list[list[int]], taken: tuple[int, ...]) -> tuple[int, ...] | None:
    if len(taken) == len(choices):
        return taken
    tries = (_one_each(choices, (*taken, source)) for source in choices[len(taken)] if source not in taken)
    return next((found for found in tries if found is not None), None)


def condition_in_words(line: Line, condition: Condition) -> str:
    when = next(words for words, periods in times_of_day(line).values() if periods == condition.periods)
    where = (
        "free"
        if condition.station == len(line.stations)
        else f"at {line.label(line.stations[condition.station])}"
    )
    return (
        f"{line.label(line.workers[condition.worker])} is {'' if condition.wanted else 'not '}{where} {when}"
    )
