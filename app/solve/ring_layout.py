"""What cyclic rotation leaves to decide: which places go into rings, of what sizes, for whom."""

from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Ints, Problem
from app.measures.rules.cyclic import ring_sizes


@dataclass(frozen=True)
class RingLayout:
    """A ring brings the same number of people to a station in every period, so one `need` holds all day."""

    workers: Ints  # all but those who are away all day
    posts: Ints  # a station for each place at a fixed post
    need: Ints  # [station], 0 at fixed posts
    room: Ints
    sizes: list[int]
    wanted: int

    @classmethod
    def of(cls, problem: Problem) -> "RingLayout":
        assert problem.rings is not None
        fixed, workers = problem.rings.fixed[:-1], np.flatnonzero(problem.present.any(axis=1))
        need, room = problem.need.max(axis=0), problem.room.min(axis=0)
        posts = np.repeat(np.flatnonzero(fixed), need[fixed])
        sizes = ring_sizes(max(0, len(workers) - len(posts)), problem.rings.size)
        return cls(workers, posts, need * ~fixed, room * ~fixed, sizes, problem.rings.size)

    @property
    def places(self) -> int:
        """In all rings together, free places included."""
        return len(self.workers) - len(self.posts)

    def split(self, random: np.random.Generator | None = None) -> list[int]:
        """Ring sizes that add up to the places: at random, or else as near the wanted size as can be."""
        strays = [0.0] + [np.inf] * self.places
        last = [0] * (self.places + 1)
        for total in range(1, self.places + 1):
            for size in (size for size in self.sizes if size <= total):
                stray = strays[total - size] + (random.random() if random else abs(size - self.wanted)) * size
                if stray < strays[total]:
                    strays[total], last[total] = stray, size
        sizes, left = [], self.places
        while left:
            sizes.append(last[left])
            left -= last[left]
        return sizes


def ring_is_possible(problem: Problem) -> bool:
    layout = RingLayout.of(problem)
    steady = bool((problem.need.max(axis=0) <= problem.room.min(axis=0)).all())
    return steady and layout.places >= layout.need.sum() and bool(layout.sizes)


def ring_days(rings: Ints, periods: int) -> Ints:
    """[ring, place] → [ring, seat, period]: seat i starts at place i."""
    size = rings.shape[1]
    return rings[:, (np.arange(size)[:, None] + np.arange(periods)) % size]
