"""Where stations stand in a drawing of the floor."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.model import Station

Point = tuple[float, float]
BOX_WIDTH, BOX_HEIGHT = 112.0, 38.0
USUAL_WIDTH, USUAL_HEIGHT = 900.0, 520.0
MOST_WIDTH = MOST_HEIGHT = 1150.0  # beyond this, names would be too small to read
MARGIN_X, MARGIN_Y = BOX_WIDTH / 2 + 24, BOX_HEIGHT / 2 + 44


@dataclass(frozen=True)
class Floor:
    width: float
    height: float
    points: dict[str, Point]
    metre: float | None  # its length in the drawing; None where the arrangement is made up


def _in_rows(count: int) -> list[Point]:
    """A snake, so that neighbours in the list stay neighbours. Odd rows are offset to keep arrows apart."""
    columns = max(2, math.ceil(math.sqrt(count)))
    spots = []
    for index in range(count):
        row, column = divmod(index, columns)
        spots.append((columns - 0.7 - column if row % 2 else float(column), row * 0.62))
    return spots


def _scale_without_overlap(spots: np.ndarray) -> float:
    apart = np.abs(spots[:, None] - spots[None])[np.triu_indices(len(spots), k=1)]
    boxes_apart = (apart / (BOX_WIDTH + 14, BOX_HEIGHT + 14)).max(axis=1)
    return 1 / max(float(boxes_apart.min(initial=math.inf)), 1e-9)


def lay_out_floor(stations: Sequence[Station], *, true_to_scale: bool = True) -> Floor | None:
    """True to scale where every station has a position of its own, and in rows otherwise.

    None where there is no room to name every station.
    """
    given = [(s.position.x, s.position.y) for s in stations if s.position]
    to_scale = true_to_scale and len(given) == len(stations) and len(set(given)) > 1
    spots = np.array(given if to_scale else _in_rows(len(stations)))
    spots -= spots.min(axis=0)
    across, down = np.maximum(spots.max(axis=0), 1e-6)

    def fitting(width: float, height: float) -> float:
        return float(min((width - 2 * MARGIN_X) / across, (height - 2 * MARGIN_Y) / down))

    needed = _scale_without_overlap(spots) if len(spots) <= 300 else math.inf
    if needed > fitting(MOST_WIDTH, MOST_HEIGHT):
        return None
    scale = fitting(USUAL_WIDTH, USUAL_HEIGHT)
    scale = max(scale if to_scale else min(scale, 260.0), needed)
    width = max(USUAL_WIDTH, across * scale + 2 * MARGIN_X)
    left = (width - across * scale) / 2
    points = {
        station.key: (float(left + x * scale), float(MARGIN_Y + y * scale))
        for station, (x, y) in zip(stations, spots, strict=True)
    }
    return Floor(float(width), float(down * scale + 2 * MARGIN_Y), points, scale if to_scale else None)
