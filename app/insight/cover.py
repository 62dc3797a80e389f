"""Who can take which station, and who could after training. Training never opens a station that health closes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from app.measures.arrays import Bools, Problem
from app.model import Line, Worker
from app.model.base import fold
from app.solve.evaluate import with_tolerance
from app.solve.problem import build_problem

MOST_SPARE_IN_THIN = 1  # with a crew of one: a station that depends on one or two people


@dataclass(frozen=True)
class Training:
    worker: int
    skills: tuple[str, ...]
    stations: tuple[int, ...]  # those that it opens


@dataclass(frozen=True)
class Cover:
    station: str
    crew: int
    workers: tuple[str, ...]  # who can take it
    trainable: int  # how many more could

    @property
    def is_thin(self) -> bool:
        return len(self.workers) - self.crew <= MOST_SPARE_IN_THIN


def cover_of(line: Line) -> list[Cover]:
    """The open stations, thinnest first."""
    line = line.changed(pins=())
    problem = build_problem(line)
    able = can_take(problem)
    spare = spare_people(problem, able)
    trainable = defaultdict(set)
    for training in possible_trainings(line, able):
        for station in training.stations:
            trainable[station].add(training.worker)
    return [
        Cover(
            station=line.stations[station].key,
            crew=int(problem.need[:, station].max()),
            workers=tuple(line.workers[w].key for w in np.flatnonzero(able[:, :, station].any(axis=1))),
            trainable=len(trainable[station]),
        )
        for station in sorted(spare, key=spare.__getitem__)
    ]


def can_take(problem: Problem) -> Bools:
    """[worker, period, station]: it is allowed, and that one period alone would break no limit."""
    able = problem.allowed.copy()
    for dose in problem.doses:
        if (dose.cells >= 0).all():  # not a least number of hours
            able &= dose.brought[:, None, None] + dose.cells <= with_tolerance(dose.ceiling)[:, None, None]
    for cap in problem.caps:
        able &= cap.weights[:, None] <= with_tolerance(cap.caps)[:, None, :]
    return able[:, :, :-1]


def spare_people(problem: Problem, able: Bools) -> dict[int, int]:
    """Station → how many more can take it than it needs, for the stations that are open."""
    spare = able.any(axis=1).sum(axis=0) - problem.need.max(axis=0)
    return {int(station): int(spare[station]) for station in np.flatnonzero(problem.need.any(axis=0))}


def possible_trainings(line: Line, able: Bools) -> list[Training]:
    """For each worker, each set of skills whose lack alone keeps them from a station."""
    every_skill = tuple({fold(s): s for station in line.stations for s in station.requires}.values())
    # Waived rules count here: nobody is to be trained for a station that only a sign-off would allow.
    schooled = line.changed(
        workers=tuple(worker.changed(skills=every_skill) for worker in line.workers),
        rules=line.rules.changed(unable_bars_station=True, high_bars_high=True),
        hazards={name: hazard.changed(enforce=True) for name, hazard in line.hazards.items()},
    )
    open_to = np.asarray(can_take(build_problem(schooled)).any(axis=1) & ~able.any(axis=1))
    found = []
    for index, worker in enumerate(line.workers):
        lacks = {int(s): line.stations[s].required - worker.held for s in np.flatnonzero(open_to[index])}
        for missing, first in {missing: station for station, missing in lacks.items() if missing}.items():
            skills = tuple(skill for skill in line.stations[first].requires if fold(skill) in missing)
            opened = tuple(station for station, needs in lacks.items() if needs and needs <= missing)
            found.append(Training(index, skills, opened))
    return found


def trained(line: Line, training: Training) -> Line:
    """The worker has the skills, and of the stations that need them may take only those that it opens."""
    worker = line.workers[training.worker]
    after = worker.changed(skills=(*worker.skills, *training.skills))
    closed = [
        station.key
        for index, station in enumerate(line.stations)
        if station.required <= after.held
        and station.required - worker.held
        and index not in training.stations
    ]
    workers: list[Worker] = list(line.workers)
    workers[training.worker] = after.changed(barred=(*worker.barred, *closed))
    return line.changed(workers=tuple(workers))


def unfilled_places(problem: Problem, able: Bools, trainings: Sequence[Training] = ()) -> int:
    """Over all periods, the places that stay empty however people are placed."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    able = able.copy()
    for training in trainings:
        able[training.worker][:, training.stations] |= problem.present[training.worker, :, None]
    unfilled = 0
    for period, need in enumerate(problem.need):
        places = csr_array(able[:, period].repeat(need, axis=1))
        unfilled += int((maximum_bipartite_matching(places, perm_type="row") < 0).sum())
    return unfilled
