"""Sharing free periods across days. As within one day, it comes before the goal."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from app.measures.arrays import Cost, Ints
from app.solve.burdens import Shift


class FreePeriods:
    """Counts the free periods that each person has had beyond their share, which goes by time at work."""

    def __init__(self, shifts: Sequence[Shift], plans: Sequence[Ints]) -> None:
        self.shifts = shifts
        self._present = [shift.evaluator.problem.present.sum(axis=1) for shift in shifts]
        free = sum(int(self._free(day, plan).sum()) for day, plan in enumerate(plans))
        self._share = free / max(1, sum(int(present.sum()) for present in self._present))
        self._past = _beyond_share_in_history(shifts)

    def _free(self, day: int, plan: Ints) -> Ints:
        free: Ints = self._present[day] - (plan != self.shifts[day].evaluator.problem.free).sum(axis=1)
        return free

    def cost_of(self, day: int, plans: Sequence[Ints], counted: Iterable[int]) -> Cost:
        """How uneven a day would leave things, after the `counted` days."""
        beyond = defaultdict(float, self._past)
        for other in counted:
            extra = self._free(other, plans[other]) - self._share * self._present[other]
            for worker, periods in zip(self.shifts[other].line.workers, extra.tolist(), strict=True):
                beyond[worker.key] += periods
        present, line = self._present[day], self.shifts[day].line
        # In whole periods, so that people tie, and the goal chooses among them.
        ahead = np.floor([beyond[worker.key] for worker in line.workers] - self._share * present + 0.500001)
        free = present[:, None] - np.arange(len(line.periods) + 1)
        return Cost(by_periods_worked=(ahead[:, None] + free) ** 2)


def _beyond_share_in_history(shifts: Sequence[Shift]) -> dict[str, float]:
    histories = {w.key: w.history for s in shifts for w in s.line.workers if w.history and w.history.minutes}
    if not any(history.station_minutes for history in histories.values()):
        return {}
    free = {key: max(0.0, h.minutes - sum(h.station_minutes.values())) for key, h in histories.items()}
    share = sum(free.values()) / sum(history.minutes for history in histories.values())
    period = float(np.mean([span.scheduled_minutes for span in shifts[0].line.spans]))
    return {key: (free[key] - share * history.minutes) / period for key, history in histories.items()}
