"""Every plan that some columns make, where few workers or few rings leave few.

It is quicker than an integer program there, and it settles goals that are not linear.
"""

import numpy as np

from app.measures.arrays import Floats, Ints
from app.solve.evaluate import Level
from app.solve.proof.choices import Choices, Columns
from app.solve.proof.program import NONE

MOST_PARTIAL_PLANS = 400_000
MOST_TRIES = 150_000_000
TRIES_AT_ONCE = 200_000
PLANS_AT_ONCE = 20_000


class _TooMany(Exception):
    pass


def exhaust(columns: Columns, choices: Choices, extra: Floats, allowance: float, most_tries: float) -> bool:
    """Offer the best plan whose columns' `extra` adds up to at most `allowance`. False if there are too many."""
    try:
        bundles, of_bundles = _seatings(columns, choices, extra, allowance)
        picked = _Covers(columns, choices, bundles, of_bundles, allowance, min(most_tries, MOST_TRIES)).all()
    except _TooMany:
        return False
    for first in range(0, len(picked), PLANS_AT_ONCE):
        some = picked[first : first + PLANS_AT_ONCE]
        taken = bundles[some[some != NONE]]
        _offer_best(columns, choices, taken[taken != NONE].reshape(len(some), -1))
    return True


def _seatings(columns: Columns, choices: Choices, extra: Floats, allowance: float) -> tuple[Ints, Floats]:
    """Each way to give every day of a bundle a column, [way, seat], cheapest first, and the extra of each."""
    if not len(choices):
        return np.zeros((0, 1), dtype=np.intp), extra
    bundle_of, firsts = columns.listed.bundle_of, columns.listed.firsts
    by_day = np.argsort(choices.days, kind="stable")
    starts = np.searchsorted(choices.days[by_day], np.arange(len(bundle_of) + 1))
    least = np.full(len(bundle_of), np.inf)
    np.minimum.at(least, choices.days, extra)
    bundles = np.flatnonzero(
        (of_bundles := np.add.reduceat(least, firsts)) <= min(allowance, np.finfo(float).max)
    )
    sizes, spent = np.bincount(bundle_of)[bundles], of_bundles[bundles]
    days, ways = firsts[bundles], np.zeros((len(bundles), 0), dtype=np.intp)
    for seat in range(sizes.max(initial=1)):
        has_seat = seat < sizes
        day = np.where(has_seat, days + seat, days)
        counts = np.where(has_seat, starts[day + 1] - starts[day], 1)
        if counts.sum() > 10 * MOST_PARTIAL_PLANS:
            raise _TooMany
        parents = np.repeat(np.arange(len(ways)), counts)
        added = by_day[np.arange(len(parents)) + (starts[day] - np.cumsum(counts) + counts)[parents]]
        spent = spent[parents] + has_seat[parents] * (extra[added] - least[day[parents]])
        ways = np.column_stack([ways[parents], np.where(has_seat[parents], added, NONE)])
        alike = (choices.classes[ways] == choices.classes[added, None]) & (ways != NONE)
        kept = (spent <= allowance) & (alike.sum(axis=1) <= columns.sizes[choices.classes[added]])
        ways, spent, days, sizes = ways[kept], spent[kept], days[parents[kept]], sizes[parents[kept]]
    if len(ways) > MOST_PARTIAL_PLANS:
        raise _TooMany
    order = np.argsort(spent, kind="stable")
    return ways[order], spent[order]


class _Covers:
    """Builds all plans at once, class by class. A bundle joins when the first of its classes has its turn."""

    def __init__(
        self, columns: Columns, choices: Choices, bundles: Ints, extra: Floats, allowance: float, tries: float
    ) -> None:
        self._columns, self._extra, self._allowance, self._tries_left = columns, extra, allowance, tries
        self._classes = np.where(bundles == NONE, NONE, choices.classes[bundles])
        # A counter for each place and class, packed into words. One too many sets a counter's top bit.
        most = np.append(columns.listed.most, columns.sizes).astype(np.int64)
        places = np.column_stack(
            [columns.listed.places[choices.days], len(columns.listed.most) + choices.classes.astype(np.intp)]
        )
        shared = columns.listed.in_any_order or columns.question.problem.rings
        self._bits = max(int(most.max()), places.shape[1] * bundles.shape[1] if shared else 1).bit_length()
        self._word, slot = np.divmod(np.arange(len(most)), 62 // (self._bits + 1))
        self._one = np.left_shift(1, slot * (self._bits + 1))
        fills = np.zeros((len(choices) + 1, self._word[-1] + 1), dtype=np.int64)  # the last row is for NONE
        np.add.at(fills, (np.arange(len(choices))[:, None], self._word[places]), self._one[places])
        self._fills = fills[bundles].sum(axis=1)
        self._empty, self._overflow = np.zeros((2, fills.shape[1]), dtype=np.int64)
        np.add.at(self._empty, self._word, (2**self._bits - 1 - most) * self._one)
        np.add.at(self._overflow, self._word, 2**self._bits * self._one)

    def all(self) -> Ints:
        """[plan, turn] → a bundle or NONE"""
        sizes, classes = self._columns.sizes, self._classes
        picked, filled, spent = np.zeros((1, 0), dtype=np.intp), self._empty[None], np.zeros(1)
        waiting = np.ones(len(classes), dtype=bool)
        if self._columns.is_plain_sum:  # of rings with the same places and people, only the cheapest matters
            order = np.lexsort(self._fills.T)
            waiting[order[1:]] = np.diff(self._fills[order], axis=0).any(axis=1)
        for number in np.argsort(np.bincount(classes[classes != NONE], minlength=len(sizes)), kind="stable"):
            own = np.flatnonzero(waiting & (classes == number).any(axis=1))
            waiting[own] = False
            counter = len(self._columns.listed.most) + number
            for member in range(sizes[number]):
                is_full = (filled[:, self._word[counter]] + self._one[counter]) & self._overflow[
                    self._word[counter]
                ] != 0
                full, others = np.flatnonzero(is_full), np.flatnonzero(~is_full)
                earliest = (
                    picked[:, -1] if member else np.zeros(len(picked), np.intp)
                )  # identical workers go in order
                parents, added = self._extensions(
                    others[np.argsort(spent[others])], own, filled, spent, earliest
                )
                filled = np.vstack([filled[full], filled[parents] + self._fills[added]])
                spent = np.append(spent[full], spent[parents] + self._extra[added])
                turn = np.append(np.full(len(full), NONE), added)
                picked = np.column_stack([picked[np.append(full, parents)], turn])
        return picked

    def _extensions(
        self, plans: Ints, own: Ints, filled: Ints, spent: Floats, earliest: Ints
    ) -> tuple[Ints, Ints]:
        """The pairs of a partial plan and a bundle that fit together. Both come cheapest first."""
        extra, fills = self._extra[own], self._fills[own].T.copy()
        affordable = np.searchsorted(extra, self._allowance - spent[plans], side="right")
        self._tries_left -= affordable.sum()
        parents, added, first, found = [plans[:0]], [own[:0]], 0, 0
        while first < len(plans) and (count := affordable[first]):
            if self._tries_left < 0 or found > MOST_PARTIAL_PLANS or not self._columns.question.is_open:
                raise _TooMany
            rows = plans[first : first + max(1, TRIES_AT_ONCE // count)]
            first += len(rows)
            left, right = ((filled[rows, :1] + fills[0, :count]) & self._overflow[0] == 0).nonzero()
            left = rows[left]
            fits = (spent[left] + extra[right] <= self._allowance) & (earliest[left] <= own[right])
            for word in range(1, len(fills)):
                fits &= (filled[left, word] + fills[word, right]) & self._overflow[word] == 0
            parents.append(left[fits])
            added.append(own[right[fits]])
            found += len(added[-1])
        return np.concatenate(parents), np.concatenate(added)


def _offer_best(columns: Columns, choices: Choices, picked: Ints) -> None:
    question, listed = columns.question, columns.listed
    picked = np.sort(picked, axis=1)[:, np.argsort(np.argsort(columns.class_of, kind="stable"))]
    plans, places = listed.days[choices.days[picked]], listed.places[choices.days[picked]]
    offsets = len(listed.least) * np.arange(len(plans))[:, None, None]
    counts = np.bincount((places + offsets).ravel(), minlength=len(plans) * len(listed.least))
    valid = (counts.reshape(len(plans), -1) >= listed.least).all(axis=1)

    def values(level: Level) -> Floats:
        parts = (weight * question.evaluator.scores(name, plans) for name, weight in level.items())
        return sum(parts, np.zeros(len(plans)))

    for ceiling in question.ceilings:
        valid &= values(ceiling.weights) <= ceiling.most
    if valid.any():
        best = picked[np.where(valid, values(question.level), np.inf).argmin()]
        question.race.offer(columns.plan(choices.classes[best], choices.days[best]))
