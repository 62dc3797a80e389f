"""When stations are worked in a pool: by period, as sequences, and as templates (Carnahan et al. 2000)."""

import math
from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Ints

OPEN = -1  # a template's cell that varies
MOST_BRANCHES = 3


def frequency_table(days: Ints, stations: int) -> Ints:
    """Table 6: [period, station] → how many of the distinct days have it. The last column is "free"."""
    distinct = np.unique(days, axis=0)
    return np.array([np.bincount(column, minlength=stations + 1) for column in distinct.T])


@dataclass(frozen=True)
class Branch:
    """A step in the tree of sequences, and how many distinct days lie behind it."""

    period: int
    station: int
    days: int
    then: tuple["Branch", ...]
    others: int  # days that go on in a way that was pruned


def sequence_tree(days: Ints, leaves: int = 8) -> tuple[Branch, ...]:
    """Section 3.4, pruned to about `leaves` sequences. Branches that keep the most options come first."""
    return _branches(np.unique(days, axis=0), 0, leaves)


def _branches(days: Ints, period: int, leaves: int) -> tuple[Branch, ...]:
    if period == days.shape[1]:
        return ()
    stations, counts = np.unique(days[:, period], return_counts=True)
    kept = np.argsort(-counts, kind="stable")[: min(leaves, MOST_BRANCHES + (period == 0))]
    branches = []
    for place, index in enumerate(kept):
        share = leaves // len(kept) + (place < leaves % len(kept))
        then = _branches(days[days[:, period] == stations[index]], period + 1, share)
        others = int(counts[index]) - sum(branch.days for branch in then) if then else 0
        branches.append(Branch(period, int(stations[index]), int(counts[index]), then, others))
    return tuple(branches)


@dataclass
class Template:
    cells: Ints  # [worker, period] → the station that all its plans share, or OPEN
    plans: list[int]


def templates(plans: Ints) -> list[Template]:
    """Appendix 2: each plan joins the first cluster that it shares a third of the cells with. Largest first.

    Sharing a third with the nearest member alone would chain a whole pool into one cluster with nothing in
    common, so that third must be shared with every member, as it is in the paper's Table 7.
    """
    threshold = math.ceil(plans[0].size / 3)
    shared = np.empty_like(plans)
    members: list[list[int]] = []
    for number, plan in enumerate(plans):
        near = np.flatnonzero((shared[: len(members)] == plan).sum(axis=(1, 2)) >= threshold)
        if len(near):
            shared[near[0], shared[near[0]] != plan] = OPEN
            members[near[0]].append(number)
        else:
            shared[len(members)] = plan
            members.append([number])
    found = [Template(shared[index], numbers) for index, numbers in enumerate(members) if len(numbers) > 1]
    return sorted(found, key=lambda template: -len(template.plans))
