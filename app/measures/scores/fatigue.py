"""Movement fatigue: Diego-Mas 2020, Equations 1–3, with time in mean period lengths.

Strain from a demanding period fades with clock time, whether that is spent working, free or on a break.
"""

from collections.abc import Mapping

import numpy as np

from app.measures.arrays import Cost, PairCost
from app.measures.measure import Score, worked
from app.model import Day, Line, Worker
from app.model.base import fold
from app.model.line import per_line


@per_line
def _weights(line: Line) -> dict[str, float]:
    return {fold(movement): weight for movement, weight in line.settings.fatigue.weights.items()}


@per_line
def _mean_minutes(line: Line) -> float:
    return sum(span.real_minutes for span in line.spans) / len(line.spans) or 1.0


def _length(line: Line, period: int) -> float:
    return line.spans[period].real_minutes / _mean_minutes(line)


def _remaining(line: Line, earlier: int, period: int) -> float:
    """How much of a unit of demand in the earlier period is still felt when `period` starts."""
    gap = (line.spans[period].start - line.spans[earlier].end) / _mean_minutes(line)
    return _length(line, earlier) / (1 + gap) / line.settings.fatigue.divisor


def fatigue_by_movement(line: Line, worker: Worker, day: Day) -> dict[str, float]:
    """Folded movement name → its part of the worker's fatigue."""
    threshold, weights = line.settings.fatigue.threshold, _weights(line)
    parts: dict[str, float] = {}
    for period, station in worked(day):
        before = [(held.demand, _remaining(line, earlier, period)) for earlier, held in worked(day[:period])]
        length = _length(line, period)
        for movement, demand in station.demand.items():
            state = float(worker.limitation.get(movement, 0))
            for demands, remaining in before:
                if demands.get(movement, 0) > threshold:
                    state += demands[movement] * remaining
            parts[movement] = parts.get(movement, 0) + weights.get(movement, 1) * state * demand * length
    return parts


def _cost(line: Line) -> Cost:
    movements = sorted({movement for station in line.stations for movement in station.demand})

    def row(values: Mapping[str, float]) -> list[float]:
        return [values.get(movement, 0.0) for movement in movements]

    demand = np.array([row(station.demand) for station in line.stations] + [row({})])
    limitation = np.array([row(worker.limitation) for worker in line.workers], dtype=float)
    weighted = demand * [_weights(line).get(movement, 1.0) for movement in movements]
    periods = range(len(line.periods))
    lengths = np.array([_length(line, period) for period in periods])
    remaining = np.array([[_remaining(line, h, r) if h < r else 0.0 for r in periods] for h in periods])
    straining = np.where(demand > line.settings.fatigue.threshold, demand, 0.0)
    return Cost(
        cells=(limitation @ weighted.T)[:, None, :] * lengths[:, None],
        pairs=(PairCost(remaining * lengths, straining @ weighted.T),),
    )


SCORES = (
    Score(
        "fatigue",
        "Fatigue",
        of_day=lambda line, worker, day: sum(fatigue_by_movement(line, worker, day).values()),
        cost=_cost,
        has_data=lambda line: any(station.assessed for station in line.stations),
    ),
)
