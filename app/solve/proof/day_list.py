"""Every day that anyone might work, where there are few enough to list."""

from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Floats, Ints, Problem
from app.solve.ring_layout import RingLayout, ring_days
from app.solve.twins import periods_are_alike


@dataclass(frozen=True)
class DayList:
    """A plan is made of bundles of days: under cyclic rotation a ring's days, and otherwise single days.

    Where periods are alike, or rings make them so, a place stands for a station in all periods together.
    """

    days: Ints
    bundle_of: Ints  # [day]; a bundle's days lie together
    places: Ints  # [day, period]: the place that it fills
    least: Floats  # [place]
    most: Floats
    in_any_order: bool = False

    @property
    def firsts(self) -> Ints:
        return np.flatnonzero(np.diff(self.bundle_of, prepend=-1))


def list_days(problem: Problem, most: int) -> DayList | None:
    alike = periods_are_alike(problem)
    bundles = _rings(problem, most) if problem.rings else _single_days(problem, most, alike)
    if bundles is None:
        return None
    days = np.concatenate([part.reshape(-1, problem.periods) for part in bundles])
    sizes = np.concatenate([np.full(len(part), part.shape[1]) for part in bundles])
    spare = problem.workers - problem.need.sum(axis=1, keepdims=True)
    least, room = np.pad(problem.need, ((0, 0), (0, 1))), np.hstack([problem.room, spare])
    if problem.rings or alike:
        places, least, room = days, problem.periods * least.max(axis=0), problem.periods * room.min(axis=0)
    else:
        places = days + (problem.free + 1) * np.arange(problem.periods)
    bundle_of = np.repeat(np.arange(len(sizes)), sizes)
    return DayList(days, bundle_of, places, least.ravel().astype(float), room.ravel().astype(float), alike)


def _extended(paths: Ints, stations: Ints) -> Ints:
    return np.column_stack([np.repeat(paths, len(stations), axis=0), np.tile(stations, len(paths))])


def _single_days(problem: Problem, most: int, alike: bool) -> list[Ints] | None:
    days = np.zeros((1, 0), dtype=np.intp)
    usable = problem.allowed.max(axis=0)
    usable[:, -1] &= problem.workers > problem.need.sum(axis=1)
    for period in range(problem.periods):
        if len(days) * usable[period].sum() > (period + 1 if alike else 1.5) * most:
            return None
        days = _extended(days, np.flatnonzero(usable[period]))
        if alike and period:
            days = days[days[:, -2] <= days[:, -1]]
        for stay in (stay for stay in problem.stays if stay.last == period):
            days = days[~(stay.stations[days[:, -1]] & (days[:, stay.first :] == days[:, -1:]).all(axis=1))]
    return [days[:, None]] if len(days) <= most else None


def _rings(problem: Problem, most: int) -> list[Ints] | None:
    layout = RingLayout.of(problem)
    room = np.append(layout.room, layout.places - layout.need.sum())
    alone = np.unique(layout.posts).tolist() + [problem.free] * (len(layout.workers) < problem.workers)
    bundles = [ring_days(np.array(alone, dtype=np.intp)[:, None], problem.periods)]
    rings = np.zeros((1, 0), dtype=np.intp)
    for size in range(1, max(layout.sizes) + 1):
        if len(rings) * np.count_nonzero(room) > 1.5 * most:
            return None
        rings = _extended(rings, np.flatnonzero(room))
        newest = rings[:, -1:]
        # A ring is listed from its lowest station.
        rings = rings[(rings[:, 0] <= newest[:, 0]) & ((rings == newest).sum(axis=1) <= room[newest[:, 0]])]
        if size in layout.sizes:
            bundles.append(ring_days(rings, problem.periods))
    return bundles if sum(part.shape[0] * part.shape[1] for part in bundles) <= most else None
