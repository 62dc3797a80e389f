"""The day without rotation, which a plan's figures are set against."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.measures.check import check
from app.model import Line, Plan

KEY = "without_rotation"


@dataclass(frozen=True)
class Unrotated:
    plan: Plan
    scores: Mapping[str, float]  # line totals


def unrotated(line: Line) -> Unrotated | None:
    """None where the stations cannot be staffed with everyone keeping one."""
    from app.solve.baseline import without_rotation  # SciPy loads only where a plan is made

    plan = without_rotation(line)
    return None if plan is None else Unrotated(plan, check(line, plan).scores)


def comparison_data(line: Line) -> dict[str, Any]:
    """For a job's output, so that no page has to work it out."""
    found = unrotated(line)
    return {
        KEY: found and {"days": {key: list(day) for key, day in found.plan.items()}, "scores": found.scores}
    }


def from_data(data: Mapping[str, Any]) -> Unrotated | None:
    stored = data[KEY]
    return (
        Unrotated({key: tuple(day) for key, day in stored["days"].items()}, stored["scores"])
        if stored
        else None
    )
