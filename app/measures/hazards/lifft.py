"""LiFFT: cumulative damage to the low back from lifting (Gallagher et al.)."""

import math
from typing import Annotated, Any

from pydantic import Field

from app.measures.hazard_kind import Easing, percent_easings
from app.measures.hazard_scale import Source
from app.measures.hazards import fields
from app.measures.hazards.damage import DEFAULT_LIMIT_SOURCE, ROTATION_CAUTION, DamageKind
from app.measures.hazards.fields import number
from app.model import Station
from app.model.base import Record
from app.model.errors import Path

INCHES_PER_FOOT = 12


class LifftOptions(Record):
    units: fields.Units = "metric"


class Lift(Record):
    weight: Annotated[float, number("Weight", "weight", ge=0)]
    distance: Annotated[float, number("Distance from hip to load", "length", gt=0)]
    per_hour: Annotated[float, number("Lifts an hour", ge=0, le=3600)]


class Lifts(Record):
    lifts: Annotated[tuple[Lift, ...], Field(title="Lifts", max_length=fields.MOST_SUBTASKS)]


class Lifft(DamageKind):
    kind = "lifft"
    label = "Low-back damage (LiFFT)"
    usual_name = "low back"
    summary = "Lifts by weight, reach and number, as the chance that the day is a high-risk job."
    sources = (Source("LiFFT, Gallagher et al.", "second-hand"), DEFAULT_LIMIT_SOURCE)
    options_type = LifftOptions
    value_type = Lifts
    intercept, slope = 1.7229, 1.0239

    def read(self, given: object, path: Path, owner: str = "") -> Any:
        value = super().read(given, path, owner)
        amounts: list[tuple[Path, str, float | None]] = [
            ((*path, "lifts", index, key), quantity, getattr(lift, key))
            for index, lift in enumerate(value.lifts)
            for key, quantity in (("weight", "weight"), ("distance", "length"))
        ]
        fields.refuse_implausible(amounts, self.options.units, owner)
        return value

    def damage(self, lift: Lift) -> float:
        """Of one lift. At 1 the tissue has failed, so more has no meaning."""
        pounds = fields.kilograms(lift.weight, self.options.units) / fields.KG_PER_POUND
        feet = fields.centimetres(lift.distance, self.options.units) / fields.CM_PER_INCH / INCHES_PER_FOOT
        return math.pow(10, min(0, -5.816362 + 0.02228784 * pounds * feet))

    def per_hour(self, value: Lifts) -> float:
        return math.fsum(self.damage(lift) * lift.per_hour for lift in value.lifts)

    def unacceptable(self, value: Lifts) -> str | None:
        if any(lift.per_hour and self.damage(lift) >= 1 for lift in value.lifts):
            return "a single lift there reaches the full damage that LiFFT models"
        return None

    def describe_value(self, value: Lifts) -> str:
        weight, length = (
            fields.UNIT_NAMES[quantity][self.options.units] for quantity in ("weight", "length")
        )
        lifts = (
            f"{lift.weight:g} {weight} at {lift.distance:g} {length}, {lift.per_hour:g} an hour"
            for lift in value.lifts
        )
        return "; ".join(lifts) or "no lifting"

    def easings(self, station: Station) -> list[Easing]:
        def lighter(value: Lifts, factor: float) -> Lifts:
            return value.changed(
                lifts=tuple(lift.changed(weight=lift.weight * factor) for lift in value.lifts)
            )

        return percent_easings("with loads {} % lighter", lighter)

    def method(self) -> list[str]:
        return [
            "Damage of a lift = 10^(−5.816362 + 0.02228784 × pounds × feet from hip to load), added over the "
            "day. Probability = 1 ÷ (1 + exp(−(1.7229 + 1.0239 × log10 damage))).",
            "The probability is the chance that the day's work is a high-risk job. It is not a person's "
            "chance of injury.",
            ROTATION_CAUTION,
        ]


KINDS = (Lifft,)
