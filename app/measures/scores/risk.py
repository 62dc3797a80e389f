"""GS-Rot's ergonomic fitness: Asensio-Cuesta et al. 2019. Later periods weigh more, and risk carries over."""

import numpy as np

from app.measures.arrays import Cost, PairCost
from app.measures.measure import Score, changeovers, worked
from app.model import Day, Line
from app.model.base import fold
from app.model.line import per_line

LEVELS = ("low", "medium", "high")


@per_line
def _levels(line: Line) -> dict[str, dict[str, str]]:
    return {s.key: {fold(kind): level for kind, level in s.risk.items()} for s in line.stations}


def _carried(line: Line, before: str | None, after: str | None) -> float:
    return float(getattr(line.settings.risk, f"{before}_to_{after}", 0))


def risk_of_periods(line: Line, day: Day) -> float:
    return sum(
        float(getattr(line.settings.risk, level)) * line.spans[period].hours * (period + 1)
        for period, station in worked(day)
        for level in station.risk.values()
    )


def risk_carried_over(line: Line, day: Day) -> float:
    levels = _levels(line)
    return sum(
        _carried(line, levels[before.key].get(kind), level)
        for _, before, after in changeovers(day)
        for kind, level in levels[after.key].items()
    )


def _cost(line: Line) -> Cost:
    by_station = [*_levels(line).values(), {}]
    kinds = sorted({kind for levels in by_station for kind in levels})
    has = {
        level: np.array([[levels.get(kind) == level for kind in kinds] for levels in by_station], dtype=float)
        for level in LEVELS
    }
    size = np.sum([getattr(line.settings.risk, level) * has[level].sum(axis=1) for level in LEVELS], axis=0)
    carried = np.zeros((len(by_station), len(by_station)))
    for before in LEVELS[1:]:
        for after in LEVELS[1:]:
            carried += _carried(line, before, after) * (has[before] @ has[after].T)
    weight = np.array([span.hours * (period + 1) for period, span in enumerate(line.spans)])
    return Cost(cells=np.outer(weight, size)[None], pairs=(PairCost(np.eye(len(weight), k=1), carried),))


SCORES = (
    Score(
        "risk",
        "Ergonomic risk",
        of_day=lambda line, worker, day: risk_of_periods(line, day) + risk_carried_over(line, day),
        cost=_cost,
        has_data=lambda line: any(station.risk for station in line.stations),
    ),
)
