"""Cyclic rotation: at each changeover, everyone moves one place along their ring.

Those who are away all day and the holders of fixed posts stand outside the rings.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import TypeVar

import numpy as np

from app.measures.arrays import Problem, Rings
from app.measures.measure import Days, Rule
from app.model import Finding, Group, Line
from app.wording import listed

Place = TypeVar("Place", bound=Hashable)
Path = tuple[Place, ...]
MOST_TRIES = 200_000  # only large crews in very few periods make the rings hard to tell apart


def ring_sizes(places: int, wanted: int) -> list[int]:
    """The sizes a ring may have: `wanted` where that divides, else one more or fewer, else the nearest."""
    if places % wanted == 0:
        return [wanted]
    for slack in range(1, wanted + places):
        smallest, largest = max(2, wanted - slack), wanted + slack
        if -(-places // largest) * smallest <= places:
            return list(range(smallest, min(largest, places) + 1))
    return []


def wanted_ring_size(line: Line) -> int:
    return line.rules.ring_size or max(2, len(line.periods))


def _rings_through(
    start: Path[Place],
    left: Counter[Path[Place]],
    after: dict[Path[Place], list[Path[Place]]],
    sizes: list[int],
) -> Iterator[list[Path[Place]]]:
    """The closed chains from `start` in which each day is the one before it, moved on by a period."""

    def extend(chain: list[Path[Place]], size: int) -> Iterator[list[Path[Place]]]:
        options = after.get(chain[-1][1:], [])
        if len(chain) == size:
            yield from [chain] if start in options else []
            return
        for path in options:
            if left[path] > chain.count(path):
                yield from extend([*chain, path], size)

    for size in sizes:
        yield from extend([start], size)


def split_into_rings(paths: list[Path[Place]], sizes: list[int]) -> list[list[Path[Place]]] | None:
    left = Counter(paths)
    after = defaultdict(list)
    for path in left:
        after[path[:-1]].append(path)
    rings: list[list[Path[Place]]] = []
    choices: list[Iterator[list[Path[Place]]]] = []
    dead_ends: set[tuple[int, ...]] = set()
    for _ in range(MOST_TRIES):
        if len(choices) == len(rings):
            start = next((path for path, count in left.items() if count), None)
            if start is None:
                return rings
            known = tuple(left.values()) in dead_ends
            choices.append(iter(()) if known else _rings_through(start, left, after, sizes))
        if ring := next(choices[-1], None):
            rings.append(ring)
            left.subtract(ring)
        elif rings:
            dead_ends.add(tuple(left.values()))
            choices.pop()
            left.update(rings.pop())
        else:
            break
    return None


def _linked(paths: dict[str, Path[str | None]]) -> list[list[str]]:
    """Workers in sets such that no ring can reach from one set into another."""
    touching = defaultdict(list)
    for key, path in paths.items():
        touching[path[:-1]].append(key)
        touching[path[1:]].append(key)
    sets, seen = [], set()
    for first in paths:
        if first not in seen:
            seen.add(first)
            members = [first]
            for key in members:
                for other in touching.pop(paths[key][:-1], []) + touching.pop(paths[key][1:], []):
                    if other not in seen:
                        seen.add(other)
                        members.append(other)
            sets.append(members)
    return sets


def find_groups(line: Line, days: Days) -> tuple[list[Group], list[list[str]]]:
    """The rings of a plan, and the sets of workers whose days form none."""
    paths = {
        worker.key: tuple(station.key if station else None for station in day)
        for worker, day in days
        if len(set(worker.away)) < len(day) and not all(s and s.fixed_post and s is day[0] for s in day)
    }
    wanted = wanted_ring_size(line)
    sizes = sorted(ring_sizes(len(paths), wanted), key=lambda size: abs(size - wanted))
    groups, strays = [], []
    for members in _linked(paths):
        on_post = any(key and line.station(key).fixed_post for member in members for key in paths[member])
        rings = None if on_post else split_into_rings([paths[member] for member in members], sizes)
        if rings is None:
            strays.append(members)
        waiting = defaultdict(list)
        for member in reversed(members):
            waiting[paths[member]].append(member)
        for ring in rings or ():
            seated = tuple(waiting[path].pop() for path in ring)
            groups.append(Group(stations=tuple(path[0] for path in ring), workers=seated))
    return groups, strays


def _broken(line: Line, days: Days) -> Iterator[Finding]:
    for members in find_groups(line, days)[1] if line.rules.rotation == "cyclic" else ():
        names = listed(line.label(line.worker(key)) for key in members)
        message = (
            f"The days of {names} do not form rings of {wanted_ring_size(line)} places that turn by one."
        )
        yield Finding(rule="rotation", message=message, worker=members[0])


def _restrict(line: Line, problem: Problem) -> None:
    if line.rules.rotation == "cyclic":
        fixed = np.array([station.fixed_post for station in line.stations] + [False])
        problem.rings = Rings(wanted_ring_size(line), fixed)


RULES = (Rule("rotation", _broken, _restrict),)
