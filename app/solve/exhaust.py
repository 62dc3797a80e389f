"""Every plan that some columns make, where few workers leave few. It settles goals that no integer program can."""

import numpy as np

from app.measures.arrays import Floats, Ints
from app.solve.columns import Choices, Columns
from app.solve.evaluate import Level

MOST_PARTIAL_PLANS = 300_000
MOST_TRIES = 60_000_000
TRIES_AT_ONCE = 1_000_000
PLANS_AT_ONCE = 20_000


def exhaust(columns: Columns, choices: Choices, extra: Floats, allowance: float, most_tries: float) -> bool:
    """Offer the best plan whose columns' `extra` adds up to at most `allowance`. False if there are too many."""
    fills, start, overflow = _counters(columns, choices)
    picked, filled, spent = np.zeros((1, 0), dtype=np.int32), start[None], np.zeros(1)
    tries = 0
    for number in np.argsort(np.bincount(choices.classes, minlength=len(columns.sizes)), kind="stable"):
        own = np.flatnonzero(choices.classes == number)
        for member in range(columns.sizes[number]):
            tries += len(picked) * len(own)
            if tries > min(most_tries, MOST_TRIES):
                return False
            grown: list[tuple[Ints, Ints]] = []
            step = max(1, TRIES_AT_ONCE // max(1, len(own)))
            for first in range(0, len(picked), step):
                rows = slice(first, first + step)
                fits = spent[rows, None] + extra[own] <= allowance
                if member:  # identical workers take their days in order
                    fits &= picked[rows, -1:] <= own
                for word, flags in enumerate(overflow):
                    fits &= (filled[rows, word, None] + fills[own, word]) & flags == 0
                parents, added = fits.nonzero()
                grown.append((first + parents, own[added]))
                if sum(len(part) for part, _ in grown) > MOST_PARTIAL_PLANS or not columns.question.is_open:
                    return False
            parents, added = map(np.concatenate, zip(*grown, strict=True))
            if not len(parents):
                return True
            picked = np.column_stack([picked[parents], added.astype(np.int32)])
            filled, spent = filled[parents] + fills[added], spent[parents] + extra[added]
    for first in range(0, len(picked), PLANS_AT_ONCE):
        _offer_best(columns, choices, picked[first : first + PLANS_AT_ONCE])
    return True


def _counters(columns: Columns, choices: Choices) -> tuple[Ints, Ints, Ints]:
    """A counter per place, packed into words. Each starts so high that one person too many sets its top bit."""
    most, places = columns.listed.most.astype(np.int64), columns.listed.places[choices.days]
    bits = max(int(most.max()), places.shape[1] if columns.listed.in_any_order else 1).bit_length()
    word, slot = np.divmod(np.arange(len(most)), 62 // (bits + 1))
    one = np.left_shift(1, slot * (bits + 1))
    fills, (start, overflow) = (
        np.zeros((len(choices), word[-1] + 1), np.int64),
        np.zeros((2, word[-1] + 1), np.int64),
    )
    np.add.at(fills, (np.arange(len(choices))[:, None], word[places]), one[places])
    np.add.at(start, word, (2**bits - 1 - most) * one)
    np.add.at(overflow, word, 2**bits * one)
    return fills, start, overflow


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
