"""Turns pydantic's complaints into faults that a planner can act on."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from app.model.errors import Fault, InputError, Path

MOST_FAULTS = 200
CAUSES = {
    "missing": "is missing",
    "float_type": "must be a number",
    "finite_number": "must be an ordinary number",
    "int_type": "must be a whole number",
    "string_type": "must be text",
    "bool_type": "must be true or false",
    **dict.fromkeys(
        ("date_type", "date_parsing", "date_from_datetime_parsing"), "must be a date such as 2027-04-30"
    ),
    "tuple_type": "must be a list",
    "list_type": "must be a list",
    "dict_type": "must be a set of named values, {{…}}",
    "model_type": "must be a set of named values, {{…}}",
    "literal_error": "must be {expected}",
    "greater_than": "must be more than {gt:g}",
    "greater_than_equal": "must be at least {ge:g}",
    "less_than": "must be less than {lt:g}",
    "less_than_equal": "must be at most {le:g}",
    "too_short": "needs at least {min_length} in it",
    "too_long": "may hold at most {max_length}",
    "string_too_long": "may be at most {max_length} characters long",
    "value_error": "{error}",
}


@cache
def _adapter(shape: Any) -> TypeAdapter[Any]:
    return TypeAdapter(shape)


def validated(shape: Any, data: object, path: Path = (), owner: str = "") -> Any:
    """`data` as an instance of the type `shape`, or an `InputError` whose places start with `path`."""
    try:
        return _adapter(shape).validate_python(data)
    except ValidationError as error:
        faults: dict[Path, Fault] = {}
        for details in error.errors(include_url=False)[:MOST_FAULTS]:
            place, named = _locate(details, data)
            # A list whose only entry is wrong is not also "too short".
            if not any(known[: len(place)] == place for known in faults):
                faults[place] = Fault(path + place, _cause(details), owner or named)
        raise InputError(faults.values()) from None


def _locate(details: ErrorDetails, data: Any) -> tuple[Path, str]:
    """Follow the error's steps through the data, skipping those that only name a branch of a union."""
    place: list[str | int] = []
    owner = ""
    for step in details["loc"]:
        in_list = isinstance(data, list | tuple) and isinstance(step, int) and step < len(data)
        if in_list or (isinstance(data, dict) and step in data):
            place.append(step if isinstance(step, int) else step[:60])
            data = data[step]
            if in_list and isinstance(data, dict) and isinstance(data.get("name"), str):
                owner = owner or data["name"][:60]
    if details["type"] == "missing":
        place.append(details["loc"][-1])
    if details["type"] == "unknown_key":
        place.append(str(details["ctx"]["key"])[:60])
    return tuple(place), owner


def _cause(details: ErrorDetails) -> str:
    try:
        cause = CAUSES[details["type"]].format(**details.get("ctx", {}))
    except (KeyError, ValueError):
        cause = details["msg"].replace("Input should", "must")
    given = details["input"]
    if details["type"] != "missing" and isinstance(given, str | int | float | None):
        shown = f'"{given[:40]}"' if isinstance(given, str) else "empty" if given is None else str(given)[:40]
        return f"{cause.rstrip('.')} (it is {shown.encode(errors='replace').decode()})."
    return cause if cause.endswith((".", "?")) else f"{cause}."
