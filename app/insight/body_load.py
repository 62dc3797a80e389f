"""A plan's ergonomic scores for each worker and each body region."""

import statistics
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from app.measures import registry
from app.measures.scores.fatigue import fatigue_by_movement
from app.model import Line, Plan, Worker
from app.model.base import fold
from app.model.catalogue import OTHER_REGION

Loads = dict[str, dict[str, float]]  # worker key → region → score


@dataclass(frozen=True)
class Spread:
    mean: float
    sd: float | None  # of the sample; None for one worker
    highest: float

    @classmethod
    def of(cls, values: Iterable[float]) -> "Spread":
        numbers = list(values) or [0.0]
        return cls(
            statistics.fmean(numbers), statistics.stdev(numbers) if numbers[1:] else None, max(numbers)
        )


def crew_of(line: Line, plan: Plan) -> list[Worker]:
    """Someone who is free or away all day would only dilute the mean."""
    return [worker for worker in line.workers if any(plan[worker.key])]


def fatigue_by_region(line: Line, plan: Plan, crew: list[Worker], region_of: Mapping[str, str]) -> Loads:
    """`region_of` is by folded movement, and gives the regions their order."""
    demanded = {region_of.get(name, OTHER_REGION) for station in line.stations for name in station.demand}
    regions = [region for region in dict.fromkeys((*region_of.values(), OTHER_REGION)) if region in demanded]
    loads = {}
    for worker in crew:
        loads[worker.key] = own = dict.fromkeys(regions, 0.0)
        for movement, part in fatigue_by_movement(line, worker, line.day(plan, worker)).items():
            own[region_of.get(movement, OTHER_REGION)] += part
    return loads


def risk_by_type(line: Line, plan: Plan, crew: list[Worker]) -> Loads:
    """Risk never carries over from one type to another, so each can be scored on a line that has only it."""
    types = {fold(name): name for station in line.stations for name in station.risk}
    of_day = registry.scores()["risk"].of_day
    loads: Loads = defaultdict(dict)
    for key, name in types.items():
        stations = (
            s.changed(risk={n: v for n, v in s.risk.items() if fold(n) == key}) for s in line.stations
        )
        alone = line.changed(stations=tuple(stations))
        for worker in crew:
            loads[worker.key][name[:1].upper() + name[1:]] = of_day(alone, worker, alone.day(plan, worker))
    return dict(loads)


def totals(loads: Loads) -> dict[str, float]:
    return {key: sum(own.values()) for key, own in loads.items()}


def spread_by_region(loads: Loads) -> dict[str, Spread]:
    regions = next(iter(loads.values()), {})
    return {region: Spread.of(own[region] for own in loads.values()) for region in regions}
