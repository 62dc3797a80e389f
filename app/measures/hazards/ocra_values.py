"""What is entered for the OCRA index."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from app.measures.hazards.fields import choice, number
from app.model.base import AnyCase, Record, whole

REFERENCE_ACTIONS_A_MINUTE = 30
MOST_ACTIONS_A_MINUTE = 300
RECOVERY_BY_HOURS_WITHOUT = (1, 0.9, 0.8, 0.7, 0.6, 0.45, 0.25, 0.1)
DURATION_BANDS = (120, 180, 240, 300, 360, 420, 480)  # repetitive minutes, up to and including
MULTIPLIERS = ("force", "posture", "repetitiveness", "additional")


def _duration(minutes: str) -> object:
    return number(f"Duration multiplier, {minutes} minutes", unconfirmed=True, ge=0.1, le=4)


class OcraOptions(Record):
    arm: Annotated[Literal["left", "right"], AnyCase, choice("Arm", {"left": "Left", "right": "Right"})]
    hours_without_recovery: Annotated[
        int,
        number(
            "Hours without recovery", "0–7", "Hours of the shift that lack an adequate break.", ge=0, le=7
        ),
        BeforeValidator(whole),
    ]
    duration_120: Annotated[float, _duration("up to 120")] = 2
    duration_180: Annotated[float, _duration("up to 180")] = 1.7
    duration_240: Annotated[float, _duration("up to 240")] = 1.5
    duration_300: Annotated[float, _duration("up to 300")] = 1.3
    duration_360: Annotated[float, _duration("up to 360")] = 1.2
    duration_420: Annotated[float, _duration("up to 420")] = 1.1
    duration_480: Annotated[float, _duration("up to 480")] = 1
    duration_more: Annotated[float, _duration("over 480")] = 0.5

    @property
    def durations(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in type(self).model_fields if key.startswith("duration_")}

    @property
    def recovery(self) -> float:
        return RECOVERY_BY_HOURS_WITHOUT[self.hours_without_recovery]


def _multiplier(title: str) -> object:
    return number(f"{title} multiplier", "0.01–1", ge=0.01, le=1)


class ArmWork(Record):
    """One arm at one station. With no actions the work is not repetitive, and needs no multipliers."""

    actions: Annotated[
        float, number("Technical actions in a cycle", hint="0 for work that is not repetitive.", ge=0, le=1e5)
    ]
    cycle_seconds: Annotated[float, number("Cycle time", "s", ge=0.1, le=28_800)] = Field(
        60, validate_default=True
    )
    force: Annotated[float | None, _multiplier("Force")] = Field(None, validate_default=True)
    posture: Annotated[float | None, _multiplier("Posture")] = Field(None, validate_default=True)
    repetitiveness: Annotated[float | None, _multiplier("Repetitiveness")] = Field(
        None, validate_default=True
    )
    additional: Annotated[float | None, _multiplier("Additional factors")] = Field(
        None, validate_default=True
    )

    @field_validator("cycle_seconds")
    @classmethod
    def _humanly_possible(cls, seconds: float, info: ValidationInfo) -> float:
        if info.data.get("actions", 0) * 60 / seconds > MOST_ACTIONS_A_MINUTE:
            raise ValueError(f"gives more than {MOST_ACTIONS_A_MINUTE} actions a minute, which no arm can do")
        return seconds

    @field_validator(*MULTIPLIERS)
    @classmethod
    def _assessed(cls, multiplier: float | None, info: ValidationInfo) -> float | None:
        if multiplier is None and info.data.get("actions"):
            raise ValueError("is needed for repetitive work; 1 means that this factor is absent")
        return multiplier

    @property
    def actions_a_minute(self) -> float:
        return self.actions * 60 / self.cycle_seconds

    @property
    def recommended_a_minute(self) -> float:
        """Before the recovery and duration multipliers."""
        recommended = float(REFERENCE_ACTIONS_A_MINUTE if self.actions else 0)
        for name in MULTIPLIERS:
            recommended *= getattr(self, name) or 1
        return recommended
