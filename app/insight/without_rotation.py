"""The day without rotation, which a plan's figures are set against."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.insight.exposure import same_people_without_rotation
from app.measures.check import check
from app.model import Line, Plan

KEY = "without_rotation"


@dataclass(frozen=True)
class Unrotated:
    plan: Plan
    scores: Mapping[str, float]  # line totals


def unrotated(line: Line, plan: Plan) -> Unrotated | None:
    """None where the plan's people cannot staff the stations with each keeping one."""
    days = same_people_without_rotation(line, plan)
    return None if days is None else Unrotated(days, check(line, days).scores)


def comparison_data(line: Line, plan: Plan) -> dict[str, Any]:
    """For a job's output, so that no page has to work it out."""
    found = unrotated(line, plan)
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
