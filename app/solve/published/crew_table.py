"""The assignment table of Yaoyuenyong and Nanthavanij 2008, and the exchanges that are made in it."""

import numpy as np

from app.measures.arrays import Bools, Floats, Ints, Problem
from app.model.base import TOLERANCE

UNLIMITED = 1e6  # stands in for "no limit", in mean limits


class Workload:
    """The paper's h and l for each hazard, in units of its mean limit so that hazards can be compared."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.cells: list[Floats] = []
        limits, brought = [], []
        for dose in problem.doses:
            if dose.limit is not None and (limited := np.isfinite(dose.limit)).any():
                unit = dose.limit[limited].mean()
                self.cells.append(np.broadcast_to(dose.cells / unit, problem.allowed.shape))
                limits.append(np.where(limited, dose.limit / unit, UNLIMITED))
                # Who arrives over a limit is given no work, and must not make every table infeasible.
                brought.append(np.minimum(dose.brought / unit, limits[-1]))
        self.limits, self.brought = np.array(limits), np.array(brought)  # [hazard, worker]

    def of(self, workers: Ints | int, periods: Ints | int, stations: Ints | int) -> Floats:
        """[hazard, …]"""
        return np.array([cells[workers, periods, stations] for cells in self.cells])

    def heaviest_first(self) -> list[int]:
        free = self.problem.free
        weights = np.max([np.median(cells[:, :, :free], axis=0).mean(axis=0) for cells in self.cells], axis=0)
        return [int(station) for station in np.argsort(-weights, kind="stable")]


class Table:
    """Rows are the chosen workers, columns the periods."""

    def __init__(self, workload: Workload, workers: Ints) -> None:
        problem = workload.problem
        self.workload, self.workers, self.free = workload, workers, problem.free
        self.periods = np.arange(problem.periods)
        self.allowed = problem.allowed[workers]
        self.limits = workload.limits[:, workers]
        self.days = np.full((len(workers), problem.periods), problem.free, dtype=np.intp)
        self.sums = workload.brought[:, workers] + self._doses(self.days).sum(axis=2)
        self.vacant = problem.need.copy()
        pinned = ~self.allowed[:, :, -1] & (self.allowed.sum(axis=2) == 1)
        for row, period in zip(*pinned.nonzero(), strict=True):
            self.put(row, period, int(self.allowed[row, period].argmax()))

    def _doses(self, days: Ints) -> Floats:
        return self.workload.of(self.workers[:, None], self.periods, days)

    def put(self, row: int, period: int, station: int) -> None:
        worker, before = self.workers[row], self.days[row, period]
        self.sums[:, row] += self.workload.of(worker, period, station) - self.workload.of(
            worker, period, before
        )
        self.days[row, period] = station
        for changed, step in ((before, 1), (station, -1)):
            if changed != self.free:
                self.vacant[period, changed] += step

    def exchange(self, a: int, d: int, period: int) -> None:
        of_a, of_d = self.days[a, period], self.days[d, period]
        self.put(a, period, of_d)
        self.put(d, period, of_a)

    @property
    def slack(self) -> Floats:
        """The paper's l − s, for each row's tightest hazard."""
        return np.asarray((self.limits - self.sums).min(axis=0))

    @property
    def residual(self) -> Floats:
        """The paper's r = (l − s) ÷ l."""
        return np.asarray(1 - (self.sums / self.limits).max(axis=0))

    @property
    def feasible(self) -> bool:
        return bool((self.vacant <= 0).all() and (self.residual >= -TOLERANCE).all())

    def openings(self, station: int) -> Bools:
        """[row, period]: the worker is idle and may take the job, and the job still lacks someone."""
        return np.asarray(
            (self.days == self.free) & self.allowed[:, :, station] & (self.vacant[:, station] > 0)
        )

    def residual_with(self, station: int) -> Floats:
        """[row, period]: r if the worker took the job in that period."""
        added = self._doses(np.full_like(self.days, station)) - self._doses(self.days)
        return np.asarray(1 - ((self.sums[:, :, None] + added) / self.limits[:, :, None]).max(axis=0))

    def exchanges(self, a: int) -> tuple[Bools, Floats, Floats]:
        """For each (row d, period): whether a and d may exchange jobs, and then a's r and d's r."""
        days, own, periods = self.days, self.days[a], self.periods
        may = self.allowed[a, periods, days] & self.allowed[:, periods, own] & (days != own)
        held = self._doses(days)
        of_a = self.sums[:, a, None, None] - held[:, [a]] + self.workload.of(self.workers[a], periods, days)
        of_d = self.sums[:, :, None] - held + self._doses(own)
        return (
            may,
            1 - (of_a / self.limits[:, a, None, None]).max(axis=0),
            1 - (of_d / self.limits[:, :, None]).max(axis=0),
        )

    def make_room(self, station: int, period: int) -> bool:
        """Staff a place that no idle worker may take, by the shortest chain of moves within the period."""
        wanted_at: dict[int, tuple[int, int | None]] = {}  # row → (its new job, the row that left that job)
        queue: list[tuple[int, int | None]] = [(station, None)]
        for job, leaver in queue:
            for row in np.flatnonzero(self.allowed[:, period, job]).tolist():
                if row in wanted_at or self.days[row, period] == job:
                    continue
                wanted_at[row] = (job, leaver)
                if self.days[row, period] != self.free:
                    queue.append((self.days[row, period], row))
                    continue
                mover: int | None = row
                while mover is not None:
                    self.put(mover, period, wanted_at[mover][0])
                    mover = wanted_at[mover][1]
                return True
        return False

    def all_days(self) -> Ints:
        days = np.full((self.workload.problem.workers, len(self.periods)), self.free, dtype=np.intp)
        days[self.workers] = self.days
        return days

    def without_idle_rows(self) -> "Table":
        busy = (self.days != self.free).any(axis=1)
        if busy.all() or not busy.any():
            return self
        table = Table(self.workload, self.workers[busy])
        table.days, table.sums, table.vacant = self.days[busy], self.sums[:, busy], self.vacant
        return table
