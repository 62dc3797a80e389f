"""The linear program over days, solved by column generation. Its duals bound every plan, and every day in one."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.sparse import coo_array

from app.measures.arrays import Floats, Ints
from app.solve.proof.choices import Choices, Columns
from app.solve.proof.program import new_highs
from app.solve.proof.ring_pricing import RingPricing

NEW_COLUMNS = 200  # in a round
MOST_ROUNDS = 400
SMOOTHING = 0.7  # toward the best duals so far (Wentges 1997), which keeps them from swinging


@dataclass(frozen=True)
class Priced:
    """No plan is below `bound` plus the `extra` of its columns. `in_bundle` is the least with a column's ring."""

    bound: float
    duals: Floats
    extra: Floats
    in_bundle: Floats


class Rows:
    """In order: places, classes, ceilings, and for each peak a row per class that holds its loads under it."""

    def __init__(self, columns: Columns) -> None:
        self.columns, listed, classes = columns, columns.listed, len(columns.sizes)
        self.classes = len(listed.least)
        self.ceilings = self.classes + classes
        self.peaks = self.ceilings + len(columns.ceilings)
        limits = [ceiling.most for ceiling in columns.ceilings] + [0.0] * (classes * len(columns.peaks))
        self.least = np.concatenate([listed.least, columns.sizes, np.full(len(limits), -np.inf)])
        self.most = np.concatenate([listed.most, columns.sizes, limits])
        self.of_peaks = np.zeros((len(columns.peaks), len(self.most)))  # [peak, row]
        self.of_peaks[:, self.ceilings : self.peaks] = columns.peak_weights[1:].T
        self.of_peaks[:, self.peaks :] = -np.kron(np.eye(len(columns.peaks)), columns.sizes)

    def entries(self, choices: Choices) -> tuple[Ints, Floats]:
        """(rows, weights), each [column, entry]"""
        places, classes = self.columns.listed.places[choices.days], choices.classes.astype(np.intp)[:, None]
        ceilings = np.broadcast_to(
            np.arange(self.ceilings, self.peaks), (len(choices), self.peaks - self.ceilings)
        )
        peaks = self.peaks + classes + len(self.columns.sizes) * np.arange(len(self.columns.peaks))
        weights = [np.ones((len(choices), places.shape[1] + 1)), choices.sums[1:].T, choices.loads.T]
        return np.hstack([places, self.classes + classes, ceilings, peaks]), np.hstack(weights)


class Relaxation:
    def __init__(self, columns: Columns, choices: Choices) -> None:
        self.columns, self.choices, self.rows = columns, choices, Rows(columns)
        self._starts = np.searchsorted(choices.classes, np.arange(len(columns.sizes) + 1))
        self._places = np.ascontiguousarray(columns.listed.places.T)
        self.highest_loads = choices.loads.max(axis=1, initial=0)
        self.worst = float(
            columns.sizes.sum() * np.abs(choices.sums[0]).max(initial=0)
            + columns.peak_weights[0] @ self.highest_loads
        )

    def solve(self) -> Priced | None:
        """The best duals found before the question closes. Tells it each bound on the way."""
        question, highs = self.columns.question, self._master()
        duals, best = np.zeros(len(self.rows.most)), None
        for _ in range(MOST_ROUNDS):
            if not question.is_open:
                return None
            # Smoothed duals first; the master's own if those bring nothing that it can use.
            for trial in (
                [duals] if best is None else [SMOOTHING * best.duals + (1 - SMOOTHING) * duals, duals]
            ):
                priced, picks, bundles = self._price(trial)
                if best is None or priced.bound > best.bound:
                    best = priced
                if added := self._add(highs, picks, bundles, duals if highs.getBasis().valid else None):
                    break
            assert best is not None
            question.prove(self.sharpened(best.bound))
            if not added:
                break
            highs.setOptionValue("time_limit", highs.getRunTime() + max(question.race.seconds_left, 1e-3))
            highs.run()
            if not highs.getSolution().dual_valid:
                break
            duals = np.array(highs.getSolution().row_dual)
            if self.sharpened(best.bound) >= highs.getObjectiveValue() - 1e-9 * self.worst:
                break
        return best

    def sharpened(self, bound: float) -> float:
        if bound > self.worst * 1.001 + 1e-3:
            return math.inf
        return (
            math.ceil(bound / self.grain - 1e-6) * self.grain
            if self.grain and math.isfinite(bound)
            else bound
        )

    @cached_property
    def grain(self) -> float:
        """What every value of the level is a multiple of, or 0."""
        costs = self.choices.sums[0]
        if self.columns.peak_weights[0].any() or "spread" in self.columns.question.level:
            return 0.0
        whole = (
            grain for grain in (1.0, 0.5) if not (costs[:100] % grain).any() and not (costs % grain).any()
        )
        return next(whole, 0.0)

    def _master(self) -> Any:
        """It starts with dear stand-ins that can meet any row, so that it always has a solution."""
        highs, rows = new_highs(math.inf), self.rows
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_strategy", 4)  # primal, which goes on from the last basis
        count, nothing = len(rows.most), np.zeros(0, dtype=np.int32)
        highs.addRows(count, rows.least, rows.most, 0, nothing, nothing, np.zeros(0))
        stand_ins = np.diag(np.where(np.isfinite(rows.least), 1.0, -1.0))
        costs = np.append(self.columns.peak_weights[0], np.full(count, 20 * (self.worst + 1)))
        _add_columns(highs, costs, coo_array(np.vstack([rows.of_peaks, stand_ins]).T))
        return highs

    def _price(self, duals: Floats) -> tuple[Priced, Ints, Ints]:
        """Also the most promising columns, with a number for the bundle of each."""
        rows, choices, sizes = self.rows, self.choices, self.columns.sizes
        duals = np.where(np.isfinite(rows.least), duals, np.minimum(duals, 0))
        by_day = duals.take(self._places).sum(axis=0)
        extra = choices.sums[0] - by_day.take(choices.days)
        for dual, sums in zip(duals[rows.ceilings : rows.peaks], choices.sums[1:], strict=True):
            extra -= dual * sums
        for dual, loads in zip(duals[rows.peaks :].reshape(-1, len(sizes)), choices.loads, strict=True):
            extra -= np.repeat(dual, np.diff(self._starts)) * loads
        of_classes = duals[rows.classes : rows.ceilings]
        price = self._price_rings if self.columns.question.problem.rings else self._price_days
        picks, bundles, in_bundle = price(extra, of_classes)
        peak_costs = self.columns.peak_weights[0] - rows.of_peaks @ duals
        bound = (
            duals @ np.where(duals > 0, rows.least, rows.most)
            + np.minimum(peak_costs, 0) @ self.highest_loads
        )
        return Priced(float(bound) if len(picks) else math.inf, duals, extra, in_bundle), picks, bundles

    def _price_days(self, extra: Floats, of_classes: Floats) -> tuple[Ints, Ints, Floats]:
        """Moves each class's dual to where its cheapest day costs nothing extra."""
        wanted, picks = max(3, NEW_COLUMNS // len(of_classes)), []
        for number, (start, end) in enumerate(pairwise(self._starts)):
            own = extra[start:end]
            of_classes[number] = own.min()
            own -= of_classes[number]
            picks.append(start + cheapest(own, wanted))
        return np.concatenate(picks), np.arange(sum(map(len, picks))), extra

    def _price_rings(self, extra: Floats, of_classes: Floats) -> tuple[Ints, Ints, Floats]:
        """Moves all classes' duals alike, to where the cheapest ring costs nothing extra."""
        rings = self._rings
        extra -= of_classes.take(self.choices.classes)
        of_rings, in_ring = rings.price(extra)
        best = cheapest(of_rings, NEW_COLUMNS // 2)
        best = best[np.isfinite(of_rings[best])]
        if not len(best):
            return best, best, in_ring
        shift = (of_rings / rings.ring_sizes).min()
        of_classes += shift
        extra -= shift
        in_ring -= (shift * rings.ring_sizes)[self.columns.listed.bundle_of].take(self.choices.days)
        picks = np.concatenate([rings.seated(ring) for ring in best])
        return picks, np.repeat(np.arange(len(best)), rings.ring_sizes[best]), in_ring

    @cached_property
    def _rings(self) -> RingPricing:
        return RingPricing(self.columns, self.choices)

    def _add(self, highs: Any, picks: Ints, bundles: Ints, duals: Floats | None) -> bool:
        """Add the bundles that would improve the master."""
        if not len(picks):
            return False
        picked = self.choices.where(picks)
        rows, weights = self.rows.entries(picked)
        costs = np.bincount(bundles, picked.sums[0]).astype(float)
        where = (rows.ravel(), np.repeat(bundles, rows.shape[1]))
        matrix = coo_array((weights.ravel(), where), shape=(len(self.rows.most), len(costs))).tocsc()
        useful = np.arange(len(costs)) if duals is None else np.flatnonzero(costs - duals @ matrix < -2e-7)
        _add_columns(highs, costs[useful], matrix[:, useful])
        return bool(len(useful))


def cheapest(values: Floats, count: int) -> Ints:
    """Where the lowest is in each of `count` stretches: quicker than the lowest overall, and more varied."""
    if len(values) <= count:
        return np.arange(len(values))
    length = len(values) // count
    found = values[: length * count].reshape(count, length).argmin(axis=1) + length * np.arange(count)
    return np.union1d(found, values.argmin())


def _add_columns(highs: Any, costs: Floats, matrix: Any) -> None:
    matrix, count = matrix.tocsc(), len(costs)
    highs.addCols(
        count,
        costs,
        np.zeros(count),
        np.full(count, np.inf),
        matrix.nnz,
        matrix.indptr[:-1],
        matrix.indices,
        matrix.data,
    )
