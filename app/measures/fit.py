"""Botti, Mora and Calzavara 2017: 43 items, each scored 1, 2, 3 or 6 for stations and for workers.

Scores follow from a line's movements, limitations and skills, so that no fact is entered twice.
"""

import math
from collections.abc import Iterable, Iterator, Mapping

from app.model import Fault, Line, Station, Worker
from app.model.base import fold
from app.model.errors import Path, suggestion
from app.model.line import per_line

CATEGORIES = {
    "movements": "Movements",
    "functional": "Functional capacities and senses",
    "technical": "Competencies and technical skills",
    "relational": "Relational skills and mental capacities",
}
# Table 1.
_ITEMS = {
    "movements": "arm abduction, arm extension, arm flexion, elbow flexion, neck extension, neck flexion, "
    "neck turning, neck lateralization, pinching, trunk extension, trunk flexion, trunk rotation",
    "functional": "lifting power, push power, pull power, standing, walking, sitting, "
    "exerting force while standing, exerting force in movement, visual acuity at long distances, "
    "visual acuity at short distances, hearing, precision work, flexibility and reaching, grasping and "
    "holding, bending, balance, responsiveness, aerobic capacity, touch and sensitivity perception",
    "technical": "computing capacity, using assembly tools, driving forklift truck, writing, using keyboard, "
    "using mouse, previous experience in the same task",
    "relational": "reasoning, responsibility, taking complex decisions, initiative and autonomy, "
    "previous contacts with experts",
}
ITEMS = {category: tuple(names.split(", ")) for category, names in _ITEMS.items()}
_PAPERS_SPELLINGS = {
    fold(theirs): fold(ours)
    for theirs, ours in {
        "pinching with the fingers": "pinching",
        "ability to perform precision work": "precision work",
        "responsiveness (reaction time)": "responsiveness",
        "previous experiences in the same task": "previous experience in the same task",
        "initiative/autonomy": "initiative and autonomy",
    }.items()
}
_CATEGORY_OF = {fold(name): category for category, names in ITEMS.items() for name in names}

NOT_NEEDED, HELPFUL, VERY_HIGH = 1, 3, 6
UNABLE, NORMAL = 1, 6
DEMAND_BY_MOVEMENT_SCORE = (1, 2, 3, 6)
CAPACITY_BY_LIMITATION = (6, 3, 2, 1)


def item_key(name: str) -> str:
    return _PAPERS_SPELLINGS.get(fold(name), fold(name))


def item_score_from_frequency(per_minute: float) -> int:
    """Table 2. A value on the edge of two bands takes the higher."""
    return 6 if per_minute > 30 else 3 if per_minute >= 15 else 2 if per_minute >= 5 else 1


def _among_items(names: Iterable[str]) -> set[str]:
    return {item_key(name) for name in names} & _CATEGORY_OF.keys()


def demands_of(station: Station) -> dict[str, int]:
    """Item → score, where the station says anything. A typed score wins, then a frequency."""
    scores = dict.fromkeys(_among_items(station.skills), HELPFUL)
    scores |= dict.fromkeys(_among_items(station.requires), VERY_HIGH)
    for name, score in (station.movements or {}).items():
        scores[item_key(name)] = DEMAND_BY_MOVEMENT_SCORE[math.ceil(score)]
    scores |= {
        item_key(name): item_score_from_frequency(rate) for name, rate in (station.frequencies or {}).items()
    }
    return scores | {item_key(name): score for name, score in station.demands.items()}


def capacities_of(worker: Worker, required: Iterable[str] = ()) -> dict[str, int]:
    """Item → score, where anything is known. The lowest holds, so that a new limitation always counts.

    `required` are the items that some station requires as a skill: who lacks that skill is unable.
    """
    unable = (set(required) - _among_items(worker.skills)) | _among_items(worker.cannot)
    facts = [
        *((item_key(name), CAPACITY_BY_LIMITATION[level]) for name, level in worker.limitations.items()),
        *((item_key(name), score) for name, score in worker.capacities.items()),
        *((item, UNABLE) for item in unable),
    ]
    return dict(sorted(facts, key=lambda fact: -fact[1]))


@per_line
def station_demands(line: Line) -> dict[str, dict[str, int]]:
    return {station.key: demands_of(station) for station in line.stations}


@per_line
def worker_capacities(line: Line) -> dict[str, dict[str, int]]:
    required = _among_items({skill for station in line.stations for skill in station.requires})
    return {worker.key: capacities_of(worker, required) for worker in line.workers}


@per_line
def movement_names(line: Line) -> dict[str, str]:
    """Item → name: the paper's twelve movements, and the further ones that the line's stations list."""
    names = {fold(name): name for name in ITEMS["movements"]}
    for station in line.stations:
        for name in (*(station.movements or ()), *(station.frequencies or ())):
            if item_key(name) not in _CATEGORY_OF:
                names.setdefault(item_key(name), name)
    return names


@per_line
def line_items(line: Line) -> dict[str, str]:
    """Item → category."""
    return _CATEGORY_OF | dict.fromkeys(movement_names(line), "movements")


@per_line
def item_weights(line: Line) -> dict[str, float]:
    weights = dict(line.settings.fit)
    return {item: weights[category] / sum(weights.values()) for item, category in line_items(line).items()}


@per_line
def movement_demands(line: Line) -> dict[str, tuple[int, ...]]:
    """Each station's scores for the movements, in one order."""
    movements = movement_names(line)
    return {
        key: tuple(own.get(m, NOT_NEEDED) for m in movements) for key, own in station_demands(line).items()
    }


def has_data(line: Line) -> bool:
    return any(station_demands(line).values())


def faults(line: Line) -> Iterator[Fault]:
    """Scores for items that do not exist: a typo would silently drop them."""

    def unknown(path: Path, scores: Mapping[str, int], owner: str) -> Iterator[Fault]:
        for name in scores:
            if item_key(name) not in line_items(line):
                known = [
                    *(item for items in ITEMS.values() for item in items),
                    *movement_names(line).values(),
                ]
                yield Fault((*path, name), f"there is no such item.{suggestion(name, known)}", owner)

    for index, station in enumerate(line.stations):
        yield from unknown(("stations", index, "demands"), station.demands, station.name)
    for index, worker in enumerate(line.workers):
        yield from unknown(("workers", index, "capacities"), worker.capacities, worker.name)
