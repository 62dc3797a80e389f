"""A line as it would be after a change that a planner could make."""

from collections.abc import Mapping
from functools import partial
from itertools import count, islice
from typing import Any

from app.measures.hazard_kind import Easing, HazardKind
from app.measures.measurements import with_each_value
from app.measures.registry import hazards_of
from app.model import Line, Station, Worker
from app.model.base import Record

Target = tuple[str, str]  # a station's key, and a hazard's name


def with_limits(line: Line, *, enforced: bool) -> Line:
    return line.changed(hazards={name: each.changed(enforce=enforced) for name, each in line.hazards.items()})


def with_newcomers(line: Line, number: int) -> Line:
    """Each has every skill and no limitation, and the crew's median where personal limits are needed."""
    limits: dict[str, Any] = {}
    capacities: dict[str, Any] = {}
    for name, hazard in hazards_of(line).items():
        limit, capacity = hazard.typical_person()
        limits |= {} if limit is None else {name: limit}
        capacities |= {} if capacity is None else {name: capacity}
    skills = tuple({skill: None for station in line.stations for skill in station.requires})
    names = (name for index in count(1) if (name := f"Newcomer {index}") not in line.worker_index)
    added = [
        Worker(name=n, skills=skills, limits=limits, hazard_capacity=capacities)
        for n in islice(names, number)
    ]
    return line.changed(workers=(*line.workers, *added))


def with_closed_all_day(line: Line, closed: list[Station]) -> Line:
    keys = {station.key for station in closed}
    return line.changed(
        stations=tuple(s.changed(crew=0, max_crew=None) if s.key in keys else s for s in line.stations),
        pins=tuple(pin for pin in line.pins if pin.station not in keys),
    )


def with_training(line: Line, worker: Worker, station: Station) -> Line:
    trained = worker.changed(skills=tuple(dict.fromkeys((*worker.skills, *station.requires))))
    return line.changed(workers=tuple(trained if each.key == worker.key else each for each in line.workers))


def eased(line: Line, easings: Mapping[Target, Easing]) -> Line:
    stations = {station.key: station for station in line.stations}
    for (key, name), easing in easings.items():
        exposure = stations[key].exposure
        change = partial(_eased_value, hazards_of(line)[name], easing)
        stations[key] = stations[key].changed(
            exposure=exposure | {name: with_each_value(exposure[name], change)}
        )
    return line.changed(stations=tuple(stations.values()))


def _eased_value(hazard: HazardKind, easing: Easing, given: Any) -> Any:
    value = easing.apply(hazard.read(given, ()))
    return value.model_dump(mode="json") if isinstance(value, Record) else value
