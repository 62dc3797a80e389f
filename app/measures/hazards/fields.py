"""Typed fields that carry their label and unit, from which forms and workbook columns are made."""

from typing import Annotated, Any, Literal

from pydantic import Field

from app.model import Fault, InputError
from app.model.base import AnyCase
from app.model.errors import Path

KG_PER_POUND = 0.45359237
CM_PER_INCH = 2.54
MOST_SUBTASKS = 30

UnitSystem = Literal["metric", "us"]
# A field's unit is literal text, or one of these quantities, whose unit follows the hazard's `units`.
UNIT_NAMES = {"weight": {"metric": "kg", "us": "lb"}, "length": {"metric": "cm", "us": "in"}}
MOST = {"weight": {"metric": 150, "us": 330}, "length": {"metric": 150, "us": 60}}


def number(
    title: str, unit: str = "", hint: str | None = None, unconfirmed: bool = False, **bounds: Any
) -> Any:
    extra: dict[str, Any] = {"unit": unit, "unconfirmed": unconfirmed}
    return Field(title=title, description=hint, json_schema_extra=extra, strict=True, **bounds)


def choice(title: str, labels: dict[Any, str], hint: str | None = None) -> Any:
    extra: dict[str, Any] = {"labels": {str(value): label for value, label in labels.items()}}
    return Field(title=title, description=hint, json_schema_extra=extra)


Units = Annotated[
    UnitSystem, AnyCase, choice("Units", {"metric": "Metric: kg and cm", "us": "US: lb and in"})
]


def kilograms(weight: float, units: str) -> float:
    return weight * KG_PER_POUND if units == "us" else weight


def centimetres(length: float, units: str) -> float:
    return length * CM_PER_INCH if units == "us" else length


def refuse_implausible(amounts: list[tuple[Path, str, float | None]], units: str, owner: str) -> None:
    """Each amount is (path, quantity, value). What is plausible depends on the units, so types cannot say."""
    faults = [
        Fault(path, f"Must be at most {MOST[quantity][units]} {UNIT_NAMES[quantity][units]}.", owner)
        for path, quantity, value in amounts
        if value is not None and value > MOST[quantity][units]
    ]
    if faults:
        raise InputError(faults)
