"""What is entered for the Job Severity Index, and the NIOSH multipliers that can reduce a capacity."""

from typing import Annotated, Literal, Self, get_args

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from app.measures.arrays import Floats
from app.measures.hazards import fields
from app.measures.hazards.fields import choice, number
from app.model.base import AnyCase, Record, Text, whole

Zone = Literal["floor_knuckle", "knuckle_shoulder", "shoulder_overhead"]
ZONES: tuple[Zone, ...] = get_args(Zone)
ZONE_NAMES = dict(
    zip(ZONES, ("Floor to knuckle", "Knuckle to shoulder", "Shoulder to overhead"), strict=True)
)
PERCENTILES = (50, 75, 90, 100)
SCENARIO_NAMES: dict[int | str, str] = {p: f"{p}th percentile" for p in PERCENTILES} | {
    "average": "Average of the four"
}

RATES = (0.2, 0.5, *range(1, 16))
FREQUENCY_MULTIPLIERS = {
    1: (1, 0.97, 0.94, 0.91, 0.88, 0.84, 0.80, 0.75, 0.70, 0.60, 0.52, 0.45, 0.41, 0.37, 0.34, 0.31, 0.28),
    2: (0.95, 0.92, 0.88, 0.84, 0.79, 0.72, 0.60, 0.50, 0.42, 0.35, 0.30, 0.26, 0.23, 0.21, 0, 0, 0),
    8: (0.85, 0.81, 0.75, 0.65, 0.55, 0.45, 0.35, 0.27, 0.22, 0.18, 0.15, 0.13, 0, 0, 0, 0, 0),
}
FASTEST_FROM_BELOW_75_CM = {1: 12, 2: 10, 8: 8}
NEAREST_CM, FARTHEST_CM = 25, 63


def frequency_multiplier(rate: Floats, spell_hours: int, zone: Zone) -> Floats:
    row = np.array(FREQUENCY_MULTIPLIERS[spell_hours], dtype=float)
    if zone == "floor_knuckle":
        row[np.array(RATES) > FASTEST_FROM_BELOW_75_CM[spell_hours]] = 0
    return np.asarray(np.interp(rate, RATES, row, right=0))


def horizontal_multiplier(centimetres: Floats) -> Floats:
    return np.where(centimetres > FARTHEST_CM, 0, NEAREST_CM / np.maximum(centimetres, NEAREST_CM))


class Subtask(Record):
    """Weight, rate and distance each spread evenly from their value up to their `_to`, if that is given."""

    zone: Annotated[Zone, AnyCase, choice("Lift", ZONE_NAMES)]
    weight: Annotated[float, number("Weight", "weight", ge=0)]
    weight_to: Annotated[float | None, number("Weight up to", "weight", ge=0)] = None
    rate: Annotated[float, number("Lifts a minute", ge=0, le=60)]
    rate_to: Annotated[float | None, number("Lifts a minute up to", ge=0, le=60)] = None
    distance: Annotated[float | None, number("Distance from the ankles", "length", ge=0)] = None
    distance_to: Annotated[float | None, number("Distance up to", "length", ge=0)] = None

    @field_validator("weight_to", "rate_to", "distance_to")
    @classmethod
    def _right_way_up(cls, high: float | None, info: ValidationInfo) -> float | None:
        low = info.data.get(str(info.field_name).removesuffix("_to"), 0)
        if high is not None and low is None:
            raise ValueError("needs the start of its range too")
        if high is not None and high < low:
            raise ValueError(f"must be at least {low:g}: the range is upside down")
        return high

    def range(self, quantity: str) -> tuple[float, float]:
        low, high = getattr(self, quantity) or 0, getattr(self, f"{quantity}_to")
        return low, low if high is None else high


class LiftingTask(Record):
    duty: Annotated[
        float, number("Share of the time spent lifting", "0–1", "50 minutes an hour is 0.833.", gt=0, le=1)
    ] = 1
    lifts: Annotated[tuple[Subtask, ...], Field(title="Lifts", max_length=fields.MOST_SUBTASKS)]


def _capacity(zone: Zone) -> object:
    return number(ZONE_NAMES[zone], "weight", ge=0.5)


class GroupCapacity(Record):
    floor_knuckle: Annotated[float, _capacity("floor_knuckle")]
    knuckle_shoulder: Annotated[float, _capacity("knuckle_shoulder")]
    shoulder_overhead: Annotated[float, _capacity("shoulder_overhead")]


class LiftingCapacity(Record):
    """A group's capacities, or the person's own, which replace the group's where both are given."""

    group: Annotated[Text | None, Field(title="Capacity group")] = None
    floor_knuckle: Annotated[float | None, _capacity("floor_knuckle")] = None
    knuckle_shoulder: Annotated[float | None, _capacity("knuckle_shoulder")] = None
    shoulder_overhead: Annotated[float | None, _capacity("shoulder_overhead")] = None
    # A person may serve on lines whose hazards differ in units.
    units: Annotated[fields.UnitSystem | None, AnyCase, Field(title="Units")] = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.group is None and any(getattr(self, zone) is None for zone in ZONES):
            raise ValueError("needs a capacity group, or a capacity for each of the three lifts")
        return self


class LiftingOptions(Record):
    units: fields.Units = "metric"
    percentile: Annotated[
        Literal[50, 75, 90, 100, "average"],
        AnyCase,
        choice(
            "Plan for demands at",
            SCENARIO_NAMES,
            "How far up its range each weight, rate and distance is taken.",
        ),
    ] = "average"
    capacities: Annotated[
        Literal["assessed", "base"],
        AnyCase,
        choice(
            "Capacities are",
            {"assessed": "Assessed for this work", "base": "Base values, reduced by the NIOSH multipliers"},
            "The reduction is Ergorota's adaptation. The limit of 1.5 was not validated with it.",
        ),
    ] = "assessed"
    spell_hours: Annotated[
        Literal[8, 2, 1],
        BeforeValidator(whole),
        choice(
            "Lifting spells last",
            {
                8: "Up to 8 hours",
                2: "Up to 2 hours, then light work for 0.3 times as long",
                1: "Up to 1 hour, then light work for as long again",
            },
            "Used with base values only. Plans are not checked for the light work: that is your statement.",
        ),
    ] = 8
    groups: Annotated[
        dict[Text, GroupCapacity], Field(title="Capacity groups", max_length=50, default_factory=dict)
    ]
