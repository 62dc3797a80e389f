"""GS-Rot (Asensio-Cuesta et al. 2019): one Gale-Shapley matching of workers to stations for each period."""

import heapq
from functools import partial

import numpy as np
from pydantic import Field

from app.measures.arrays import Bools, Floats, Ints
from app.model import Line, Result
from app.model.base import Record
from app.solve.options import Options, Progress
from app.solve.problem import plan_from_days
from app.solve.published.matching_lists import MatchingLists, bound_to_a_station
from app.solve.published.parameters import read_parameters
from app.solve.results import result_for

TIE_BREAK = 0.4  # less than the distance between two places in a list


class GsParameters(Record):
    rotation: bool | None = Field(
        None,
        title="Rotate",
        description="A station already worked goes to the end of the lists. "
        "By default on where the line limits stays or visits.",
    )


def deferred_acceptance(
    asking: Floats, answering: Floats, may: Bools, quota: Ints, room: Ints
) -> list[tuple[int, int]]:
    """The stable pairs that are best for the proposers. All matrices are [proposer, receiver]."""
    lists = [iter(order[row[order]].tolist()) for order, row in zip(asking.argsort(axis=1), may, strict=True)]
    held: list[list[tuple[float, int]]] = [[] for _ in room]
    waiting = np.repeat(np.arange(len(quota)), quota).tolist()
    while waiting:
        proposer = waiting.pop()
        receiver = next(lists[proposer], None)
        if receiver is not None:
            heapq.heappush(held[receiver], (-answering[proposer, receiver], proposer))
            if len(held[receiver]) > room[receiver]:
                waiting.append(heapq.heappop(held[receiver])[1])
    return [(proposer, receiver) for receiver, offers in enumerate(held) for _, proposer in offers]


def _seat(
    stations: Ints,
    seeking: Bools,
    wish: Floats,
    skill: Floats,
    may: Bools,
    crews: Ints,
    workers_propose: bool,
) -> None:
    """Fill what is left of `crews` with the `seeking` workers who have no station yet."""
    free = len(crews)
    one_each = (seeking & (stations == free)).astype(np.intp)
    vacant = np.maximum(crews - np.bincount(stations, minlength=free + 1)[:free], 0)
    may = may[:, :free] & (one_each > 0)[:, None] & (vacant > 0)
    if workers_propose:
        pairs = deferred_acceptance(wish, skill, may, one_each, vacant)
    else:
        pairs = [(w, s) for s, w in deferred_acceptance(skill.T, wish.T, may.T, vacant, one_each)]
    for worker, station in pairs:
        stations[worker] = station


def plan_by_matching(line: Line, options: Options, workers_propose: bool) -> Result:
    rotation = read_parameters(GsParameters, options).rotation
    if rotation is None:
        rotation = line.rules.max_visits is not None or line.rules.max_stay_minutes is not None
    lists = MatchingLists(line)
    problem, random = lists.problem, np.random.default_rng(options.seed)
    wish = lists.wish + TIE_BREAK * random.random(lists.wish.shape)
    skill = lists.skill + TIE_BREAK * random.random(lists.skill.shape)
    days = np.full((problem.workers, problem.periods), problem.free, dtype=np.intp)
    for period in range(problem.periods):
        options.on_progress(Progress(period / problem.periods, f"Matching period {period + 1}"))
        stations, may = days[:, period], lists.open_cells(days[:, :period])
        moved = lists.demotions(days[:, :period]) if rotation else 0.0
        bound = bound_to_a_station(may)
        stations[bound] = may[bound].argmax(axis=1)
        _seat(stations, ~bound, wish + moved, skill + moved, may, problem.need[period], workers_propose)
        # Spare people take extra places only where the rules do not let them be free.
        _seat(stations, ~may[:, -1], wish + moved, skill + moved, may, problem.room[period], workers_propose)
    return result_for(line, plan_from_days(line, days), options.method)


METHODS = {
    "gs-preferences": partial(plan_by_matching, workers_propose=True),
    "gs-competence": partial(plan_by_matching, workers_propose=False),
}
PARAMETERS = dict.fromkeys(METHODS, GsParameters)
