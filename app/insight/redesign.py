"""Stations that rotation cannot make safe, and reductions that would be enough, found by solving again."""

import math
from collections.abc import Iterator, Mapping
from functools import partial

from app.insight.trials import best_plan, first_that_works
from app.measures.hazard_kind import Easing, HazardKind
from app.measures.registry import hazards_of
from app.model import Day, Line, Plan, Station
from app.model.base import Record, exceeds
from app.solve.budget import Budget
from app.solve.what_if import Target, eased

MOST_CANDIDATES = 8
SHARE_OF_A_TRIAL = 0.04


class Redesign(Record):
    station: str
    hazard: str
    reason: str = ""  # why rotation cannot make it safe
    reduction: str | None = None  # follows the station's name; None where none that was tried is enough
    is_enough: bool = True  # False where it only makes the station bearable, and a plan needs more


def _day_at(line: Line, station: Station, periods: list[int]) -> Day:
    return tuple(station if period in periods else None for period in range(len(line.periods)))


def _open_periods(line: Line, station: Station) -> list[int]:
    return [period for period in range(len(line.periods)) if station.places(period)[0]]


def _why_not(hazard: HazardKind, station: Station) -> str | None:
    line, periods = hazard.line, _open_periods(hazard.line, station)
    if reason := next(filter(None, (hazard.beyond_rotation(station, period) for period in periods)), None):
        return reason
    workers = [worker for worker in line.workers if hazard.knows(worker)]
    for stay in [periods] if station.fixed_post and periods else [[period] for period in periods]:
        day = _day_at(line, station, stay)
        if workers and all(exceeds(hazard.dose(w, day), hazard.limit(w)) for w in workers):
            if station.fixed_post:
                return "it is a fixed post, and a day there is over everyone's limit"
            return f"one period there ({line.periods[stay[0]].label}) is already over everyone's limit"
    return None


def beyond_rotation(line: Line) -> dict[Target, str]:
    """Where even the shortest stay is too much for everyone, with the reason. It needs no solver."""
    reasons = {
        (station.key, name): _why_not(hazard, station)
        for station in line.stations
        for name, hazard in hazards_of(line).items()
    }
    return {target: reason for target, reason in reasons.items() if reason}


def _ladder(line: Line, target: Target) -> list[Easing]:
    return hazards_of(line)[target[1]].easings(line.station(target[0]))


def _people(plan: Plan) -> int:
    return sum(map(any, plan.values()))


def _has_plan(line: Line, easings: Mapping[Target, Easing], to_beat: Plan | None, budget: Budget) -> bool:
    """With `to_beat`, one that needs fewer people."""
    if budget.is_over:
        return False
    most_people = _people(to_beat) - 1 if to_beat else None
    trial = best_plan(eased(line, easings), None, budget.of_whole(SHARE_OF_A_TRIAL), most_people, to_beat)
    return trial.plan is not None


def _bearable_from(line: Line, target: Target) -> list[Easing]:
    """The reductions that are strong enough for someone to stand the shortest stay."""
    key, name = target
    alone = line.changed(stations=(line.station(key),), hazards={name: line.hazards[name]})
    ladder = _ladder(line, target)

    def bearable(step: int) -> bool:
        changed = eased(alone, {target: ladder[step]})
        return not _why_not(hazards_of(changed)[name], changed.stations[0])

    return ladder[first_that_works(len(ladder), bearable) :]


def _enough_together(
    line: Line, ladders: dict[Target, list[Easing]], budget: Budget
) -> dict[Target, int] | None:
    """All go down their ladders in step until there is a plan. Then each goes back up as far as it can."""

    def works(steps: dict[Target, int]) -> bool:
        return _has_plan(
            line, {target: ladders[target][step] for target, step in steps.items()}, None, budget
        )

    def in_step(step: int) -> dict[Target, int]:
        return {target: min(step, len(ladder) - 1) for target, ladder in ladders.items()}

    longest = max(map(len, ladders.values()))
    if not all(ladders.values()) or not works(in_step(longest)):
        return None
    steps = in_step(first_that_works(longest - 1, lambda step: works(in_step(step))))

    def works_with(target: Target, step: int) -> bool:
        return works(steps | {target: step})

    for target in ladders if len(ladders) > 1 else ():
        steps[target] = first_that_works(steps[target], partial(works_with, target))
    return steps


def redesign_first(line: Line, budget: Budget) -> tuple[Redesign, ...]:
    """With reductions that, all together, let the present crew keep these limits, enforced or not."""
    reasons = beyond_rotation(line)
    if not reasons:
        return ()
    enforced = {name: line.hazards[name].changed(enforce=True) for _, name in reasons}
    line = line.changed(hazards=line.hazards | enforced)
    ladders = {target: _bearable_from(line, target) for target in reasons}
    steps = _enough_together(line, ladders, budget)
    return tuple(
        Redesign(
            station=target[0],
            hazard=target[1],
            reason=reasons[target],
            reduction=ladder[steps[target] if steps else 0].text if ladder else None,
            is_enough=steps is not None,
        )
        for target, ladder in ladders.items()
    )


def _candidates(line: Line) -> Iterator[Target]:
    """The stations that use up most of the crew's allowance first."""
    loads = {}
    for name, hazard in hazards_of(line).items():
        middling = sorted(line.workers, key=hazard.limit)[len(line.workers) // 2]
        if hazard.enforce and math.isfinite(limit := hazard.limit(middling)):
            for station in line.stations:
                day = _day_at(line, station, _open_periods(line, station))
                loads[station.key, name] = station.crew * hazard.dose(middling, day) / limit
    return (target for target in sorted(loads, key=lambda target: -loads[target]) if loads[target] > 0)


def places_at_once(line: Line) -> int:
    return max(sum(s.places(period)[0] for s in line.stations) for period in range(len(line.periods)))


def worthwhile_reductions(line: Line, to_beat: Plan | None, budget: Budget) -> tuple[Redesign, ...]:
    """Reductions at one station that each give a plan with fewer people than `to_beat`, or else any plan."""
    if to_beat and _people(to_beat) <= places_at_once(line):
        return ()

    def works(target: Target, step: int) -> bool:
        return _has_plan(line, {target: _ladder(line, target)[step]}, to_beat, budget)

    found = []
    for target in list(_candidates(line))[:MOST_CANDIDATES]:
        ladder = _ladder(line, target)
        if ladder and works(target, len(ladder) - 1):
            step = first_that_works(len(ladder) - 1, partial(works, target))
            found.append(Redesign(station=target[0], hazard=target[1], reduction=ladder[step].text))
    return tuple(found)


def reductions_together(line: Line, budget: Budget) -> tuple[Redesign, ...]:
    """Reductions at several stations that give a plan only all together."""
    as_it_is = Easing("", lambda value: value)
    targets = list(_candidates(line))[: 2 * MOST_CANDIDATES]
    # The lightest come first, so they are the first to be let off.
    ladders = {target: [as_it_is, *_ladder(line, target)] for target in reversed(targets)}
    steps = (_enough_together(line, ladders, budget) if ladders else None) or {}
    return tuple(
        Redesign(station=target[0], hazard=target[1], reduction=ladders[target][steps[target]].text)
        for target in targets
        if steps.get(target)
    )
