"""Places in a list that may have ties and may be incomplete."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Floats


@dataclass(frozen=True)
class Places:
    """Places count from 1. Ties share their mean place, and so does everything that was not listed."""

    listed: dict[str, float]
    rest: float

    @classmethod
    def of(cls, tiers: Iterable[Sequence[str]], total: int) -> "Places":
        listed: dict[str, float] = {}
        for tier in tiers:
            listed |= dict.fromkeys(tier, len(listed) + (len(tier) + 1) / 2)
        return cls(listed, (len(listed) + 1 + total) / 2)

    def __getitem__(self, key: str) -> float:
        return self.listed.get(key, self.rest)

    def as_array(self, index: dict[str, int]) -> Floats:
        places = np.full(len(index), self.rest)
        places[[index[key] for key in self.listed]] = list(self.listed.values())
        return places


def every_period(by_station: Floats, periods: int) -> Floats:
    """[worker, station] → cost cells: the same in each period, and nothing when free."""
    padded = np.pad(by_station, ((0, 0), (0, 1)))
    return np.broadcast_to(padded[:, None, :], (len(padded), periods, padded.shape[1]))
