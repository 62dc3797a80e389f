"""The cheapest way to seat each listed ring, with nobody in two seats, for all rings at once."""

import numpy as np

from app.measures.arrays import Floats, Ints
from app.solve.assignment import assign
from app.solve.proof.choices import Choices, Columns

LARGEST_SEATED = 6  # the work doubles with each seat, so in larger rings one worker may be priced in several
UNFIT = 1e30


class RingPricing:
    def __init__(self, columns: Columns, choices: Choices) -> None:
        self._class_sizes, self._bundle_of = columns.sizes, columns.listed.bundle_of
        self._firsts = columns.listed.firsts
        self.ring_sizes = np.diff(self._firsts, append=len(self._bundle_of))
        self._cell = choices.classes.astype(np.intp) * len(self._bundle_of) + choices.days
        self._prices = np.full((len(columns.sizes), len(self._bundle_of)), UNFIT)

    def price(self, by_column: Floats) -> tuple[Floats, Floats]:
        """The least that each ring costs, and the least that it costs with each column in it."""
        self._prices.ravel()[self._cell] = by_column
        of_rings, of_other_seats = np.empty(len(self._firsts)), np.empty(len(self._bundle_of))
        for size in np.unique(self.ring_sizes):
            rings = np.flatnonzero(self.ring_sizes == size)
            days = slice(self._firsts[rings[0]], self._firsts[rings[-1]] + size)
            of_rings[rings], others = self._seat(self._prices[:, days].reshape(-1, len(rings), size))
            of_other_seats[days] = others.ravel()
        days_of_columns = self._cell % len(self._bundle_of)
        with_column = np.maximum(
            by_column + of_other_seats[days_of_columns], of_rings[self._bundle_of][days_of_columns]
        )
        return _unfit_as_infinite(of_rings), _unfit_as_infinite(with_column)

    def _seat(self, prices: Floats) -> tuple[Floats, Floats]:
        """From [class, ring, seat] to the least for all seats of a ring, and for all but each one."""
        size = prices.shape[2]
        if size > LARGEST_SEATED:
            lowest = prices.min(axis=0)
            return lowest.sum(axis=1), lowest @ (1 - np.eye(size))
        best = np.full((2**size, prices.shape[1]), UNFIT)  # by the set of seats filled
        best[0] = 0
        for of_class, members in zip(prices, self._class_sizes, strict=True):
            seats = np.ascontiguousarray(of_class.T)
            for _ in range(min(members, size)):
                for filled in range(2**size - 1, 0, -1):
                    for seat in (seat for seat in range(size) if filled >> seat & 1):
                        np.minimum(best[filled], best[filled ^ 1 << seat] + seats[seat], out=best[filled])
        return best[-1], best[2**size - 1 - 2 ** np.arange(size)].T

    def seated(self, ring: int) -> Ints:
        """The columns behind the ring's last price."""
        size = self.ring_sizes[ring]
        days = self._firsts[ring] + np.arange(size)
        copies = np.minimum(self._class_sizes, size) if size <= LARGEST_SEATED else size
        classes = np.repeat(np.arange(len(self._prices)), copies)
        prices = self._prices[:, days][classes].T
        fit = prices < UNFIT
        holders = classes[assign(np.where(fit, prices, prices[fit].max() + size * np.ptp(prices[fit]) + 1))]
        return np.asarray(np.searchsorted(self._cell, holders * len(self._bundle_of) + days))


def _unfit_as_infinite(prices: Floats) -> Floats:
    return np.where(prices > UNFIT / 2, np.inf, prices)
