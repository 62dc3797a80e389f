"""Hand-arm vibration, in the exposure points of Britain's Health and Safety Executive."""

import math
from typing import Annotated

from pydantic import model_validator

from app.measures.hazard_kind import Easing, SummedKind, percent_easings
from app.measures.hazard_scale import Source
from app.measures.hazards.fields import number
from app.model import Day, Station, Worker
from app.model.base import Record

ACTION_POINTS = 100
ACTION_VALUE = 2.5  # m/s² over eight hours


class Vibration(Record):
    acceleration: Annotated[float, number("Vibration", "m/s²", "0 where no tool vibrates.", ge=0, le=100)]
    contact: Annotated[
        float,
        number(
            "Share of the time in contact", "0–1", "Trigger time: 0.25 is 15 minutes an hour.", ge=0, le=1
        ),
    ] = 1

    @model_validator(mode="before")
    @classmethod
    def _bare_number(cls, given: object) -> object:
        return given if isinstance(given, dict) else {"acceleration": given}


class HandArmVibration(SummedKind):
    kind = "vibration"
    label = "Hand-arm vibration"
    usual_name = "vibration"
    summary = "Vibrating tools, as exposure points and A(8)."
    sources = (Source("Health and Safety Executive, exposure points for hand-arm vibration", "public"),)
    value_type = Vibration
    default_limit = 400.0
    most_limit = 1600
    limit_meaning = "A vibration limit is in points: 100 is the action value, 400 the limit value."
    limit_hint = "Leave it empty for the limit value, 5. The action value is 2.5."
    figure_unit = "m/s² A(8)"
    share_of = "the points allowed"
    reading_hint = "Bars and shares show exposure points, which grow with the square of A(8)."

    def per_hour(self, value: Vibration) -> float:
        return 2 * value.acceleration**2 * value.contact

    def figure(self, dose: float) -> float:
        return ACTION_VALUE * math.sqrt(dose / ACTION_POINTS)

    def dose_for(self, figure: float) -> float:
        return ACTION_POINTS * (figure / ACTION_VALUE) ** 2

    def describe_value(self, value: Vibration) -> str:
        if not self.per_hour(value):
            return "no vibration"
        return f"{value.acceleration:g} m/s² for {100 * value.contact:.3g} % of the time"

    def thresholds(self) -> list[tuple[str, float]]:
        return [("Action value", ACTION_POINTS)]

    def details(self, worker: Worker, day: Day) -> dict[str, str]:
        return {"Points": f"{self.dose(worker, day) + worker.doses.get(self.name, 0):.0f}"}

    def easings(self, station: Station) -> list[Easing]:
        return percent_easings(
            "with a tool that vibrates {} % less",
            lambda value, factor: value.changed(acceleration=value.acceleration * factor),
        )

    def method(self) -> list[str]:
        return [
            "Points = Σ 2 × acceleration² × hours of tool contact; A(8) = 2.5 × √(points ÷ 100). The action "
            "value is 100 points (2.5 m/s²) and the limit value 400 points (5 m/s²).",
            "Whole-body vibration, shocks, grip force and cold are not modelled.",
        ]


KINDS = (HandArmVibration,)
