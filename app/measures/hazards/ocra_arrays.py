"""The OCRA index for the solver: many days at once, and a sum that never overstates it."""

from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Floats, Ints
from app.measures.hazards.ocra_values import DURATION_BANDS

LONGEST_AVERAGED_STAY = 60
SLACK = 1e-6  # minutes are sums of floats, and must not slip over the edge of a band
TIE = 1e-12
PAIRS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class OcraArrays:
    """Each table is [period, station], and counts repetitive work only."""

    actions: Floats
    recommended: Floats  # actions, after the recovery multiplier and before the duration multiplier
    minutes: Floats
    durations: Floats  # by band; never rising
    whole_periods: bool  # no period is repetitive for only a part of its length

    def duration(self, minutes: Floats) -> Floats:
        return self.durations[np.searchsorted(DURATION_BANDS, minutes - SLACK)]

    def indices(self, workers: Ints, days: Ints) -> Floats:
        step = max(1, PAIRS_AT_ONCE // days.shape[1] ** 2)
        batches = [self._indices(days[first : first + step]) for first in range(0, len(days), step)]
        return np.concatenate(batches) if batches else np.zeros(0)

    def _indices(self, days: Ints) -> Floats:
        periods = np.arange(days.shape[1])
        amounts = np.stack(
            [table[periods, days] for table in (self.actions, self.recommended, self.minutes)], 2
        )
        actions, recommended, minutes = amounts.sum(axis=1).T
        whole_day = self.duration(minutes)
        average = actions / np.maximum(recommended * whole_day, TIE)

        stay = longest = amounts[:, 0, 2]
        for period in periods[1:]:
            stay = amounts[:, period, 2] + stay * (
                (days[:, period] == days[:, period - 1]) & (amounts[:, period, 2] > 0)
            )
            longest = np.maximum(longest, stay)

        # Each period carries the totals of its station's task.
        tasks = (days[:, :, None] == days[:, None, :]).astype(float) @ amounts
        ratio = tasks[..., 0] / np.maximum(tasks[..., 1], TIE)
        own_duration = self.duration(tasks[..., 2])
        own = ratio / own_duration
        mean = (ratio * amounts[..., 2]).sum(axis=1) / np.maximum(minutes * whole_day, TIE)
        if_first = own + (1 - whole_day[:, None] / own_duration) * mean[:, None]
        is_first = own >= own.max(axis=1, keepdims=True) * (1 - TIE)
        is_complex = longest > LONGEST_AVERAGED_STAY + SLACK
        indices: Floats = np.where(is_complex, (if_first * is_first).max(axis=1), average)
        return indices

    def relaxation(self) -> Floats:
        """Cells whose sum over any day is at most that day's index."""
        repetitive = self.minutes > 0
        if not repetitive.any():
            return np.zeros_like(self.minutes)
        rates = self.recommended / np.maximum(self.minutes, TIE)
        lengths = self._day_lengths()
        # A task's ratio × its minutes is at least its actions ÷ the station's highest recommended rate.
        cells: Floats = self.actions / np.maximum(rates.max(axis=0), TIE) * self._complex_factor(lengths)
        averaged = repetitive & (self.minutes <= LONGEST_AVERAGED_STAY + SLACK)
        if averaged.any():
            # The average weights each ratio by its recommended rate, so the part of a ratio above the lowest
            # counts at least rate ÷ highest rate times as much as in a mean over time.
            ratios = self.actions / np.maximum(self.recommended, TIE)
            lowest = ratios[averaged].min()
            counted = lowest + (ratios - lowest) * rates / rates[averaged].max()
            average = self.minutes * counted / (lengths * self.duration(lengths)).max()
            cells = np.where(averaged, np.minimum(cells, average), cells)
        return cells

    def _day_lengths(self) -> Floats:
        """The repetitive minutes that a day or a task can have, or else the ends of each duration band."""
        longest = self.minutes.max(axis=1)
        if self.whole_periods:
            sums = {0.0}
            for minutes in longest:
                sums |= {round(total + minutes, 9) for total in sums}
            return np.array(sorted(sums - {0.0}))
        edges = [edge + above for edge in (0, *DURATION_BANDS) for above in (SLACK / 2, SLACK * 1.01)]
        return np.array([edge for edge in edges if edge < longest.sum()] + [longest.sum()])

    def _complex_factor(self, lengths: Floats) -> float:
        """The least that the complex index can be, per unit of B = Σ each task's ratio × its minutes.

        The first task's own index is at least every other's, so it is at least B ÷ Σ minutes × duration
        multiplier. The second term of the index is B × (1 − day's multiplier ÷ first task's) ÷ day's minutes
        ÷ day's multiplier. This takes the least over the lengths of the day and of the first task.
        """
        day, first = lengths[:, None], np.minimum(lengths[None, :], lengths[:, None])
        own = 1 / (first * self.duration(first) + (day - first) * self.durations[0])
        added = (1 - self.duration(day) / self.duration(first)) / (day * self.duration(day))
        return float((own + added).min()) * (1 - SLACK)
