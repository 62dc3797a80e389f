"""DUET: cumulative damage to the hand and wrist from exertions (Gallagher et al.)."""

import math
from typing import Annotated

from pydantic import BeforeValidator, Field

from app.measures.hazard_kind import Easing, percent_easings
from app.measures.hazard_scale import Source
from app.measures.hazards.damage import DEFAULT_LIMIT_SOURCE, ROTATION_CAUTION, DamageKind
from app.measures.hazards.fields import MOST_SUBTASKS, number
from app.model import Station
from app.model.base import Record, whole

DAMAGE_BY_EFFORT = (
    2.6e-7, 4.5e-7, 1.37e-6, 4.13e-6, 1.262e-5, 3.801e-5, 1.1625e-4,
    3.5014e-4, 1.05374e-3, 3.22581e-3, 9.70874e-3,
)  # fmt: skip


class Exertion(Record):
    effort: Annotated[
        int,
        number("Effort", "0–10", "0 is extremely easy, 10 extremely hard.", ge=0, le=10),
        BeforeValidator(whole),
    ]
    per_hour: Annotated[float, number("Exertions an hour", ge=0, le=20_000)]


class Exertions(Record):
    exertions: Annotated[tuple[Exertion, ...], Field(title="Exertions", max_length=MOST_SUBTASKS)]


class Duet(DamageKind):
    kind = "duet"
    label = "Hand and wrist damage (DUET)"
    usual_name = "hands"
    summary = "Hand exertions by effort and number, as a probability of harm for the job."
    sources = (Source("DUET, Gallagher et al.", "second-hand"), DEFAULT_LIMIT_SOURCE)
    value_type = Exertions
    intercept, slope = 0.573, 0.747

    def per_hour(self, value: Exertions) -> float:
        return math.fsum(DAMAGE_BY_EFFORT[each.effort] * each.per_hour for each in value.exertions)

    def describe_value(self, value: Exertions) -> str:
        return (
            "; ".join(f"effort {e.effort}, {e.per_hour:g} an hour" for e in value.exertions) or "no exertions"
        )

    def easings(self, station: Station) -> list[Easing]:
        def fewer(value: Exertions, factor: float) -> Exertions:
            return value.changed(
                exertions=tuple(e.changed(per_hour=e.per_hour * factor) for e in value.exertions)
            )

        return percent_easings("with {} % fewer exertions", fewer)

    def method(self) -> list[str]:
        return [
            "Each exertion adds the damage of its effort, from 2.6 × 10⁻⁷ at 0 to 9.7 × 10⁻³ at 10. "
            "Probability = 1 ÷ (1 + exp(−(0.573 + 0.747 × log10 damage))).",
            "The probability describes the job. It is not a person's chance of injury.",
            ROTATION_CAUTION,
        ]


KINDS = (Duet,)
