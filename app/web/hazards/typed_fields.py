"""Form fields made from the types of a kind of hazard, so that a new kind needs no page of its own."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, get_args, get_origin

from pydantic.fields import FieldInfo

from app.measures.hazard_scale import HazardScale
from app.measures.hazards.fields import UNIT_NAMES
from app.model import InputError
from app.model.base import Record
from app.web.forms import Form

BARE = "value"  # the field of a measurement that is a plain number


@dataclass(frozen=True)
class TypedField:
    key: str
    label: str
    hint: str
    unit: str
    is_number: bool
    choices: tuple[tuple[str, str], ...]
    default: Any
    unconfirmed: bool

    def read(self, form: Form, name: str) -> Any:
        if self.choices:
            chosen = form.choice(name, dict(self.choices), required=False)
            return int(chosen) if chosen and chosen.isdecimal() else chosen
        if not self.is_number:
            return form.text(name) or None
        number = form.number(name)
        return int(number) if number is not None and number.is_integer() else number


def _typed(key: str, info: FieldInfo, units: str) -> TypedField:
    extra: dict[str, Any] = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    unit = extra.get("unit", "")
    return TypedField(
        key=key,
        label=info.title or key,
        hint=info.description or "",
        unit=UNIT_NAMES[unit].get(units, "") if unit in UNIT_NAMES else unit,
        is_number="unit" in extra,
        choices=tuple(extra.get("labels", {}).items()),
        default=None if info.is_required() else info.default,
        unconfirmed=extra.get("unconfirmed", False),
    )


def fields_of(record: type[Record], units: str = "") -> list[TypedField]:
    """The plain fields. Lists and named sets of records are left to the page."""
    plain = ((k, i) for k, i in record.model_fields.items() if get_origin(i.annotation) not in (tuple, dict))
    return [_typed(key, info, units) for key, info in plain]


def units_of(scale: HazardScale) -> str:
    return getattr(scale.options, "units", "")


def read_fields(form: Form, fields: Iterable[TypedField], prefix: str = "") -> dict[str, Any]:
    """Those that are filled in."""
    values = {field.key: field.read(form, prefix + field.key) for field in fields}
    return {key: value for key, value in values.items() if value is not None}


def fill_fields(form: Form, values: Mapping[str, Any], prefix: str = "") -> None:
    for key, value in values.items():
        form.put(prefix + key, value)


def reject_under(form: Form, error: InputError, prefix: str, otherwise: str) -> None:
    """Put each fault beside the field that its path names after `prefix`, or else beside `otherwise`."""
    for fault in error.faults:
        name = prefix + ".".join(map(str, fault.path))
        cause = "fill this in" if fault.cause.startswith("is missing") else fault.cause
        form.reject(name if name in form.values else otherwise, cause)


class ValueShape:
    """A station's value: a number, or a record of plain fields with at most one list of rows."""

    def __init__(self, scale: HazardScale) -> None:
        shape, units = scale.value_type, units_of(scale)
        self.is_bare = not isinstance(shape, type)
        self.rows_key, self.row_fields = "", []
        if self.is_bare:
            self.fields = [_typed(BARE, FieldInfo.from_annotation(shape), units)]
            return
        self.fields = fields_of(shape, units)
        for key, info in shape.model_fields.items():
            if get_origin(info.annotation) is tuple:
                self.rows_key, self.row_fields = key, fields_of(get_args(info.annotation)[0], units)

    def as_fields(self, value: Any) -> dict[str, Any]:
        """A stored value by the keys of `fields`. A bare number stands for the first."""
        if not isinstance(value, dict):
            return {self.fields[0].key: value}
        return {field.key: value[field.key] for field in self.fields if field.key in value}

    def from_fields(self, typed: dict[str, Any]) -> Any:
        return typed.get(BARE) if self.is_bare else typed
