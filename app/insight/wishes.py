"""The analysis of the GS-Rot tool (Asensio-Cuesta et al. 2019, section 3), for any plan."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.measures.scores.competence import competence_tiers
from app.measures.scores.risk import risk_carried_over, risk_of_periods
from app.model import Line, Plan
from app.solve.problem import days_from_plan
from app.solve.published.matching_lists import MatchingLists, bound_to_a_station


@dataclass(frozen=True)
class PlaceFigures:
    """How high in their lists the plan's pairs stand. Only periods of work count."""

    counts: dict[int, int]  # choice, from 1 → periods. A tie counts at the best place that it shares
    unlisted: int  # periods in which the list does not name the pair, or there is no list
    by_chance: dict[int, float]  # the `counts` to expect if the same lists were met at random
    by_worker: dict[str, float]  # sums of places, as the score counts them
    by_station: dict[str, float]

    @property
    def total(self) -> float:
        return sum(self.by_worker.values())

    @property
    def periods(self) -> int:
        return sum(self.counts.values()) + self.unlisted

    def top(self, choices: int) -> float:
        """The share of periods within the first `choices`."""
        return sum(n for choice, n in self.counts.items() if choice <= choices) / max(1, self.periods)

    def top_by_chance(self, choices: int) -> float:
        return sum(n for choice, n in self.by_chance.items() if choice <= choices) / max(1, self.periods)


@dataclass(frozen=True)
class Stability:
    """A worker and a station block a matching when each would rather have the other."""

    blocking: int  # pairs, by the lists as they were given
    blocking_with_rotation: int  # pairs, once those already matched that day are at the end of both lists
    example: tuple[str, str] | None  # worker and station; one that blocks with rotation too, if there is one


@dataclass(frozen=True)
class WishAnalysis:
    preference: PlaceFigures
    competence: PlaceFigures
    exposure_risk: dict[str, float]  # worker → level × hours × period number
    carried_risk: dict[str, float]  # worker → carry-over between periods
    stability: tuple[Stability, ...]  # one for each period
    empty_places: int  # over all periods

    @cached_property
    def risk_by_worker(self) -> dict[str, float]:
        return {key: risk + self.carried_risk[key] for key, risk in self.exposure_risk.items()}

    @property
    def highest_risk(self) -> float:
        return max(self.risk_by_worker.values())

    @property
    def carry_over(self) -> float:
        return sum(self.carried_risk.values())

    @property
    def risk(self) -> float:
        return sum(self.risk_by_worker.values())

    @property
    def total(self) -> float:
        """The paper's E."""
        return self.preference.total + self.competence.total + self.risk


def analyse_wishes(line: Line, plan: Plan) -> WishAnalysis:
    lists, days = MatchingLists(line), days_from_plan(line, plan)
    by_worker = {worker.key: line.day(plan, worker) for worker in line.workers}
    ranked = [_choices(worker.tiers) for worker in line.workers]
    suited = [_choices(competence_tiers(line, station)) for station in line.stations]
    workers, periods = np.nonzero(days < len(line.stations))
    pairs = list(zip(workers.tolist(), days[workers, periods].tolist(), strict=True))
    crews = np.array([np.bincount(column, minlength=len(line.stations) + 1)[:-1] for column in days.T])
    return WishAnalysis(
        preference=_figures(
            line,
            lists.wish,
            pairs,
            [ranked[w].get(line.stations[s].key) for w, s in pairs],
            _by_chance(ranked, Counter(w for w, _ in pairs), len(line.stations)),
        ),
        competence=_figures(
            line,
            lists.skill,
            pairs,
            [suited[s].get(line.workers[w].key) for w, s in pairs],
            _by_chance(suited, Counter(s for _, s in pairs), len(line.workers)),
        ),
        exposure_risk={key: risk_of_periods(line, day) for key, day in by_worker.items()},
        carried_risk={key: risk_carried_over(line, day) for key, day in by_worker.items()},
        stability=tuple(_stability(line, lists, days, period) for period in range(len(line.periods))),
        empty_places=int(np.maximum(lists.problem.need - crews, 0).sum()),
    )


def _choices(tiers: Iterable[Sequence[str]]) -> dict[str, int]:
    choices: dict[str, int] = {}
    for tier in tiers:
        choices |= dict.fromkeys(tier, len(choices) + 1)
    return choices


def _by_chance(lists: list[dict[str, int]], periods: Counter[int], candidates: int) -> dict[int, float]:
    """A short list has few places to hit, and a tie has several at one choice."""
    hits: Counter[int] = Counter()
    for owner, worked in periods.items():
        hits.update({choice: n * worked for choice, n in Counter(lists[owner].values()).items()})
    return {choice: n / candidates for choice, n in hits.items()}


def _figures(
    line: Line,
    places: Floats,
    pairs: list[tuple[int, int]],
    choices: list[int | None],
    by_chance: dict[int, float],
) -> PlaceFigures:
    by_worker = dict.fromkeys(line.worker_index, 0.0)
    by_station = dict.fromkeys(line.station_index, 0.0)
    for worker, station in pairs:
        by_worker[line.workers[worker].key] += float(places[worker, station])
        by_station[line.stations[station].key] += float(places[worker, station])
    counts = Counter(sorted(choice for choice in choices if choice is not None))
    return PlaceFigures(dict(counts), choices.count(None), by_chance, by_worker, by_station)


def _blocking(wish: Floats, skill: Floats, may: Bools, stations: Ints, need: Ints) -> Bools:
    """[worker, station]. Any station is better than none, and anyone is better than an empty place."""
    free, workers = len(need), np.arange(len(stations))
    own = np.column_stack([wish, np.full(len(wish), np.inf)])[workers, stations]
    movable = (stations < free) & ~bound_to_a_station(may)
    weakest = np.full(free, -np.inf)
    np.maximum.at(weakest, stations[movable], skill[workers[movable], stations[movable]])
    weakest[np.bincount(stations, minlength=free + 1)[:free] < need] = np.inf
    return may[:, :free] & (wish < own[:, None]) & (skill < weakest)


def _stability(line: Line, lists: MatchingLists, days: Ints, period: int) -> Stability:
    may, moved = lists.open_cells(days[:, :period]), lists.demotions(days[:, :period])
    stations, need = days[:, period], lists.problem.need[period]
    plain = _blocking(lists.wish, lists.skill, may, stations, need)
    rotating = _blocking(lists.wish + moved, lists.skill + moved, may, stations, need)
    example = None
    if plain.any():
        shown = plain & rotating if (plain & rotating).any() else plain
        worker, station = divmod(int(np.where(shown, lists.wish, np.inf).argmin()), len(need))
        example = (line.workers[worker].key, line.stations[station].key)
    return Stability(int(plain.sum()), int(rotating.sum()), example)
