"""Workers' wishes: Asensio-Cuesta et al. 2019, counting places from 1."""

import numpy as np

from app.measures.arrays import Cost
from app.measures.measure import Score, worked
from app.measures.places import Places, every_period
from app.model import Day, Line, Worker
from app.model.line import per_line


@per_line
def station_places(line: Line) -> dict[str, Places]:
    """For each worker, the place of each station in their ranking."""
    return {worker.key: Places.of(worker.tiers, len(line.stations)) for worker in line.workers}


def _of_day(line: Line, worker: Worker, day: Day) -> float:
    return sum(station_places(line)[worker.key][station.key] for _, station in worked(day))


def _cost(line: Line) -> Cost:
    places = np.array([each.as_array(line.station_index) for each in station_places(line).values()])
    return Cost(cells=every_period(places, len(line.periods)))


SCORES = (Score("preference", "Workers' wishes", _of_day, _cost),)
