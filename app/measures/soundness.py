"""Whether a line can be scored and planned at all."""

from collections.abc import Iterator
from itertools import islice

from app.measures import fit, registry
from app.model import Fault, InputError, Line
from app.model.consistency import inconsistencies, unknown
from app.model.dated import change_faults
from app.model.errors import MOST_FAULTS_SHOWN


def require_sound(line: Line) -> Line:
    """The line itself, or an `InputError`."""
    if faults := _faults(line) or list(islice(change_faults(line, _faults), 5 * MOST_FAULTS_SHOWN)):
        raise InputError(faults)
    return line


def _faults(line: Line) -> list[Fault]:
    """Each stage relies on the one before it."""
    for stage in (inconsistencies, _name_faults, fit.faults, _hazard_faults):
        if faults := list(islice(stage(line), 5 * MOST_FAULTS_SHOWN)):
            return faults
    return []


def _name_faults(line: Line) -> Iterator[Fault]:
    for name, hazard in line.hazards.items():
        yield from unknown(
            ("hazards", name, "kind"), "kind of hazard", [hazard.kind], registry.hazard_kinds()
        )
    for index, level in enumerate(line.goal):
        yield from unknown(("goal", index), "score", level, registry.score_labels())
        if not level:
            yield Fault(("goal", index), "names no score.")
        for score, weight in level.items():
            if weight < 0 and score in registry.WHOLE_PLAN_SCORES:
                yield Fault(("goal", index, score), "a negative weight would plan for the most harm.")
    if "walking" in line.goal_scores:
        for index, station in enumerate(line.stations):
            if station.position is None:
                yield Fault(
                    ("stations", index, "position"), "is needed to plan for short walks.", station.name
                )


def _hazard_faults(line: Line) -> Iterator[Fault]:
    for hazard in registry.hazards_of(line).values():
        yield from hazard.faults()
