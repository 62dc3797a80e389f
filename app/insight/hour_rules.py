"""Rules about time per station that every day in a collection follows (Carnahan et al. 2000, section 3.2).

A day is a vector of minutes per station. The rules are the least and the most at each station, the same for a
few sets of stations together, and conditional rules. A self-organising map clusters the days; a station whose
time is the same all through a cluster suggests a condition. What follows from a condition is then read from
all the days that meet it, so no rule is ever broken by the days that it came from.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations
from typing import TypeVar

import numpy as np

from app.measures.arrays import Bools, Floats, Ints
from app.model import Line
from app.model.base import Record

MOST_COMBINED_RULES = 3
MOST_CONDITIONAL_RULES = 2
MOST_CONSEQUENCES = 2
MOST_PAIRED_STATIONS = 20
LEAST_SUPPORT = 0.1  # share of the distinct days that must meet a condition
LEAST_SUPPORTING_DAYS = 4
LEAST_USE = 0.02  # share of the stray days that a combined rule must catch; a conditional one, a tenth
STRAY_DAYS = 2_000
UNSAFE_WEIGHT = 3  # of the unsafe strays together, against all strays
MAP_SIDE = 4
MAP_STEPS = 400


class Bound(Record):
    """Minutes at some stations together. None where the day's length or a simpler rule already says it."""

    stations: tuple[int, ...]
    least: int | None = None
    most: int | None = None

    def holds(self, minutes: Ints) -> Bools:
        total = minutes[..., self.stations].sum(axis=-1)
        within: Bools = (total >= (self.least or 0)) & (total <= (np.inf if self.most is None else self.most))
        return within


class Conditional(Record):
    """With exactly `minutes` at `station`, the bounds in `then` hold too."""

    station: int
    minutes: int
    then: tuple[Bound, ...]

    def holds(self, minutes: Ints) -> Bools:
        follows = np.logical_and.reduce([bound.holds(minutes) for bound in self.then])
        held: Bools = (minutes[..., self.station] != self.minutes) | follows
        return held


Rule = TypeVar("Rule", Bound, Conditional)


class HourRules(Record):
    single: tuple[Bound, ...]  # one for each station that is used at all; the others are not to be used
    combined: tuple[Bound, ...] = ()
    conditional: tuple[Conditional, ...] = ()

    @property
    def used(self) -> list[int]:
        return [bound.stations[0] for bound in self.single]

    def holds(self, minutes: Ints) -> Bools:
        held: Bools = minutes[..., self.used].sum(axis=-1) == minutes.sum(axis=-1)
        rules: list[Bound | Conditional] = [*self.single, *self.combined, *self.conditional]
        for rule in rules:
            held &= rule.holds(minutes)
        return held


def period_minutes(line: Line) -> Ints:
    return np.array([round(span.real_minutes) for span in line.spans], dtype=np.intp)


def least_and_most(vectors: Ints) -> HourRules:
    used = np.flatnonzero(vectors.any(axis=0)).tolist()
    return HourRules(single=tuple(_range_of(vectors, (station,)) for station in used))


def minutes_per_station(days: Ints, lengths: Ints, stations: int) -> Ints:
    """days[n, period] → minutes[n, station]. Free periods, numbered `stations`, are left out."""
    minutes = np.zeros((len(days), stations + 1), dtype=np.intp)
    np.add.at(minutes, (np.arange(len(days))[:, None], days), lengths)
    return minutes[:, :stations]


def derive_hour_rules(
    days: Ints,
    lengths: Ints,
    stations: int,
    heaviest_first: Sequence[Sequence[int]] = (),
    over_limit: Callable[[Ints], Bools] | None = None,
    seed: int = 0,
) -> HourRules:
    """`heaviest_first` orders the stations by each hazard: the heaviest few together are worth a rule."""
    # On a large line each worker sees few of the stations, so the work is done on those alone.
    seen = np.union1d(days, [stations])
    place = {station: number for number, station in enumerate(seen.tolist())}
    orders = [[place[station] for station in order if station in place] for order in heaviest_first]
    unsafe = over_limit and (lambda tried: over_limit(seen[tried]))
    rules = _derived(np.searchsorted(seen, days), lengths, len(seen) - 1, orders, unsafe, seed)

    def named(bounds: tuple[Bound, ...]) -> tuple[Bound, ...]:
        return tuple(bound.changed(stations=tuple(seen[list(bound.stations)].tolist())) for bound in bounds)

    conditional = (
        rule.changed(station=int(seen[rule.station]), then=named(rule.then)) for rule in rules.conditional
    )
    return HourRules(
        single=named(rules.single), combined=named(rules.combined), conditional=tuple(conditional)
    )


def _derived(
    days: Ints,
    lengths: Ints,
    stations: int,
    heaviest_first: Sequence[Sequence[int]],
    over_limit: Callable[[Ints], Bools] | None,
    seed: int,
) -> HourRules:
    random = np.random.default_rng(seed)
    vectors = np.unique(minutes_per_station(days, lengths, stations), axis=0)
    simple = least_and_most(vectors)
    single, used = simple.single, np.array(simple.used, dtype=np.intp)

    # Further rules earn their place by catching days that the simple ones let through, above all unsafe ones.
    shape = (STRAY_DAYS // 2, len(lengths))
    tried = np.concatenate([random.choice(days.ravel(), shape), random.choice(np.unique(days), shape)])
    tried = tried[simple.holds(minutes_per_station(tried, lengths, stations))]
    if over_limit and len(unsafe := tried[over_limit(tried)]):
        tried = np.concatenate([tried, random.choice(unsafe, UNSAFE_WEIGHT * len(tried))])
    strays = minutes_per_station(tried, lengths, stations)
    enough = max(1.0, LEAST_USE * len(strays))
    sets = _station_sets(vectors, used, heaviest_first)
    combined, strays = _most_useful(
        [_range_of(vectors, each) for each in sets], strays, MOST_COMBINED_RULES, enough
    )
    candidates = [
        rule
        for station, minutes in _conditions(vectors, used, seed)
        if (rule := _consequences(vectors, station, minutes, single, strays))
    ]
    conditional, _ = _most_useful(candidates, strays, MOST_CONDITIONAL_RULES, max(1.0, enough / 10))
    return HourRules(single=single, combined=tuple(combined), conditional=tuple(conditional))


def _range_of(vectors: Ints, stations: tuple[int, ...]) -> Bound:
    totals = vectors[:, stations].sum(axis=1)
    return Bound.model_construct(stations=stations, least=int(totals.min()) or None, most=int(totals.max()))


def _station_sets(
    vectors: Ints, used: Ints, heaviest_first: Sequence[Sequence[int]]
) -> list[tuple[int, ...]]:
    sets: list[tuple[int, ...]] = []
    for order in heaviest_first:
        heavy = [station for station in order if vectors[:, station].any()][:MOST_PAIRED_STATIONS]
        sets += [tuple(sorted(heavy[:size])) for size in range(2, len(heavy))]
    commonest = used[np.argsort(-vectors[:, used].sum(axis=0), kind="stable")[:MOST_PAIRED_STATIONS]]
    return sets + list(combinations(sorted(commonest.tolist()), 2))


def _most_useful(candidates: list[Rule], strays: Ints, most: int, enough: float) -> tuple[list[Rule], Ints]:
    """Greedily, the rules that catch the most strays; and the strays that none of them catches."""
    if not candidates:
        return [], strays
    catches = np.array([~rule.holds(strays) for rule in candidates])
    loose = np.ones(len(strays), dtype=bool)
    chosen: list[Rule] = []
    while len(chosen) < most:
        caught = catches[:, loose].sum(axis=1)
        if caught.max() < enough:
            break
        chosen.append(candidates[caught.argmax()])
        loose &= ~catches[caught.argmax()]
    return chosen, strays[loose]


def clusters(vectors: Floats, seed: int) -> Ints:
    """The node of a Kohonen map that each vector falls on."""
    from minisom import MiniSom

    side = min(MAP_SIDE, max(2, round((len(vectors) / 3) ** 0.5)))
    kohonen = MiniSom(side, side, vectors.shape[1], sigma=1.0, learning_rate=0.5, random_seed=seed % 2**32)
    kohonen.random_weights_init(vectors)
    kohonen.train(vectors, MAP_STEPS, random_order=True)
    nodes = kohonen.get_weights().reshape(side * side, -1)
    nearest: Ints = ((vectors[:, None] - nodes) ** 2).sum(axis=2).argmin(axis=1)
    return nearest


def _conditions(vectors: Ints, used: Ints, seed: int) -> Iterator[tuple[int, int]]:
    support = max(LEAST_SUPPORTING_DAYS, LEAST_SUPPORT * len(vectors))
    if len(vectors) <= support:
        return
    node = clusters(vectors[:, used] / 60, seed)
    found: set[tuple[int, int]] = set()
    for members in (vectors[node == each] for each in np.unique(node)):
        if len(members) > 1:
            steady = used[np.ptp(members[:, used], axis=0) == 0]
            found |= {(int(station), int(members[0, station])) for station in steady}
    for station, minutes in sorted(found):
        if support <= (vectors[:, station] == minutes).sum() <= len(vectors) - support:
            yield station, minutes


def _consequences(
    vectors: Ints, station: int, minutes: int, single: tuple[Bound, ...], strays: Ints
) -> Conditional | None:
    meeting = vectors[vectors[:, station] == minutes]
    lowest, highest = meeting.min(axis=0).tolist(), meeting.max(axis=0).tolist()
    tighter = []
    for bound in single:
        (other,) = bound.stations
        least = lowest[other] if lowest[other] > (bound.least or 0) else None
        most = highest[other] if highest[other] != bound.most else None
        if other != station and (least is not None or most is not None):
            tighter.append(Bound.model_construct(stations=(other,), least=least, most=most))
    then, _ = _most_useful(tighter, strays[strays[:, station] == minutes], MOST_CONSEQUENCES, 1)
    return Conditional(station=station, minutes=minutes, then=tuple(then)) if then else None
