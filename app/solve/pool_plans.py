"""The distinct plans that a search has met, and the choice of the most different among them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from app.measures.arrays import Floats, Ints

Hashes = NDArray[np.uint64]
ROUNDING = 1e-10  # relative: sums of the same terms in another order differ by less
FEATURE_BITS = 20
CELLS_COMPARED = 96


def _mixed(numbers: Ints | Hashes) -> Hashes:
    """The finaliser of SplitMix64."""
    bits = numbers.astype(np.uint64) + np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        bits = (bits ^ (bits >> np.uint64(shift))) * np.uint64(factor)
    return np.asarray(bits ^ (bits >> np.uint64(31)))


def fingerprints(plans: Ints, twins: Ints) -> list[int]:
    """Equal for plans that differ only in which of some identical workers has which day."""
    days = _mixed(twins)
    for period in range(plans.shape[2]):
        days = _mixed(days + plans[:, :, period].astype(np.uint64))
    prints: list[int] = days.sum(axis=1).tolist()
    return prints


class Collection:
    """Keeps what is within `within` of the best on every listed level, and no worse on the unlisted one.

    When it is full, it drops half of the plans and then keeps only half as many of the new ones, so that it
    stays a sample of the whole search.
    """

    def __init__(
        self, twins: Ints, within: float, unlisted: int, room: int, random: np.random.Generator
    ) -> None:
        self.twins, self.within, self.unlisted, self.room, self.random = twins, within, unlisted, room, random
        self.kept: dict[int, tuple[NDArray[np.int16], tuple[float, ...]]] = {}
        self.best = self.ceiling = np.zeros(0)
        self.best_print = 0
        self.share_kept = 1.0
        self.additions = 0

    def __len__(self) -> int:
        return len(self.kept)

    def add(self, states: Ints, plans: Ints, values: Floats) -> None:
        """The plans must be valid. `states` are whatever the search needs to get back to them."""
        if not len(plans):
            return
        leader = np.lexsort(values.T[::-1])[0]
        wanted = self.random.random(len(plans)) < self.share_kept
        if self._beats_best(values[leader]):
            self._set_best(values[leader], fingerprints(plans[[leader]], self.twins)[0])
            wanted[leader] = True
        chosen = np.flatnonzero(wanted & (values <= self.ceiling).all(axis=1))
        for number, mark in zip(chosen.tolist(), fingerprints(plans[chosen], self.twins), strict=True):
            if mark not in self.kept:
                self.kept[mark] = states[number].astype(np.int16), tuple(values[number].tolist())
                self.additions += 1
        if len(self) > self.room:
            stays = self.random.permutation(len(self)) % 2
            pairs = zip(self.kept.items(), stays, strict=True)
            self.kept = {mark: plan for (mark, plan), stay in pairs if stay or mark == self.best_print}
            self.share_kept /= 2

    def _beats_best(self, values: Floats) -> bool:
        if not len(self.best):
            return True
        differs = np.flatnonzero(np.abs(values - self.best) > ROUNDING * np.maximum(np.abs(self.best), 1e-2))
        return bool(len(differs) and values[differs[0]] < self.best[differs[0]])

    def _set_best(self, values: Floats, mark: int) -> None:
        self.best, self.best_print = values.copy(), mark
        shares = np.where(np.arange(len(values)) < self.unlisted, 0, self.within)
        self.ceiling = values + shares * np.abs(values) + ROUNDING * np.maximum(np.abs(values), 1e-2)
        ceiling, before = self.ceiling.tolist(), len(self)
        self.kept = {m: plan for m, plan in self.kept.items() if all(map(float.__le__, plan[1], ceiling))}
        if before:
            self.share_kept = min(1.0, self.share_kept * before / max(1, len(self)))

    def some_states(self, count: int) -> Ints:
        plans = list(self.kept.values())
        return np.array([plans[n][0] for n in self.random.integers(len(plans), size=count)], dtype=np.intp)

    def contents(self) -> tuple[Ints, Floats]:
        """States and values, the best first."""
        marks = sorted(self.kept, key=lambda mark: (mark != self.best_print, self.kept[mark][1]))
        states, values = zip(*(self.kept[mark] for mark in marks), strict=True)
        return np.array(states, dtype=np.intp), np.array(values)


def most_different_first(plans: Ints, twins: Ints, random: np.random.Generator) -> Iterator[int]:
    """The first plan, then each time the one that is farthest from all those taken.

    Distance is the number of steps (kind of worker, period, station, next station) that one plan has and the
    other lacks, so renaming identical workers adds nothing to it. Large plans are compared on a sample of cells.
    """
    count, _, periods = plans.shape
    steps = _mixed(twins[:, None] * periods + np.arange(periods))
    steps = _mixed(steps + ((plans << 16) + np.roll(plans, -1, axis=2)).astype(np.uint64))
    features = (steps >> np.uint64(64 - FEATURE_BITS)).astype(np.intp).reshape(count, -1)
    compared = np.ascontiguousarray(features[:, random.permutation(features.shape[1])[:CELLS_COMPARED]])
    held, most_shared = np.zeros(2**FEATURE_BITS, dtype=np.uint8), np.zeros(count, dtype=np.intp)
    for _ in range(count):
        taken = int(most_shared.argmin())
        yield taken
        held[features[taken]] = 1
        np.maximum(most_shared, held.take(compared).sum(axis=1, dtype=np.intp), out=most_shared)
        held[features[taken]] = 0
        most_shared[taken] = CELLS_COMPARED + 1
