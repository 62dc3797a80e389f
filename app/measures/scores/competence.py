"""How well suited workers are: Asensio-Cuesta et al. 2019, Equation 1, counting places from 1."""

from collections import defaultdict

import numpy as np

from app.measures.arrays import Cost
from app.measures.measure import Score, worked
from app.measures.places import Places, every_period
from app.model import Day, Line, Station, Worker
from app.model.line import per_line


def competence_tiers(line: Line, station: Station) -> list[list[str]]:
    """Workers in groups of equal competence, best first. Those left out tie for last."""
    if station.competence_order is not None:
        return [[key] for key in station.competence_order]
    by_level = defaultdict(list)
    for worker in line.workers if station.helpful else ():
        if level := len(station.helpful & worker.held):
            by_level[level].append(worker.key)
    return [by_level[level] for level in sorted(by_level, reverse=True)]


@per_line
def worker_places(line: Line) -> dict[str, Places]:
    """For each station, the place of each worker in its competence order."""
    return {s.key: Places.of(competence_tiers(line, s), len(line.workers)) for s in line.stations}


def _of_day(line: Line, worker: Worker, day: Day) -> float:
    return sum(worker_places(line)[station.key][worker.key] for _, station in worked(day))


def _cost(line: Line) -> Cost:
    places = np.array([each.as_array(line.worker_index) for each in worker_places(line).values()])
    return Cost(cells=every_period(places.T, len(line.periods)))


SCORES = (Score("competence", "Skills", _of_day, _cost),)
