"""Reading a form: each reader returns a value, or notes an error beside its field and returns None."""

import datetime as dt
import hashlib
import json
import re
import unicodedata
from collections.abc import Callable, Collection, Mapping
from typing import Annotated

from fastapi import Depends, Request
from starlette.datastructures import ImmutableMultiDict

from app.model import InputError
from app.model.errors import Path
from app.model.limits import MOST_TEXT_LENGTH
from app.model.periods import clock_minutes, clock_text

MOST_FIELDS = 50_000  # a skills grid is far beyond Starlette's default of 1,000
DECIMAL = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)(e[+-]?[0-9]{1,2})?", re.IGNORECASE)
THOUSANDS_OR_DECIMALS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")


def _as_typed(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else ""
    if isinstance(value, float):
        return f"{value:.12g}"
    return "" if value is None else str(value)


class Form:
    """Made from what was posted, or from stored values to fill an edit page. A list is several values."""

    def __init__(self, values: Mapping[str, object] | None = None) -> None:
        self.errors: dict[str, str] = {}
        self.general_errors: list[str] = []
        self.values: dict[str, list[str]] = {}
        if isinstance(values, ImmutableMultiDict):
            for name, value in values.multi_items():
                if isinstance(value, str):
                    self.values.setdefault(name, []).append(value)
        else:
            for name, value in (values or {}).items():
                self.put(name, value)

    @property
    def ok(self) -> bool:
        return not self.errors and not self.general_errors

    def put(self, name: str, value: object) -> None:
        several = value if isinstance(value, list | tuple | set | frozenset) else [value]
        self.values[name] = [_as_typed(one) for one in several]

    def value(self, name: str) -> str:
        return next(iter(self.many(name)), "")

    def many(self, name: str) -> list[str]:
        return self.values.get(name, [])

    def has(self, name: str, value: object) -> bool:
        return _as_typed(value) in self.many(name)

    def flag(self, name: str) -> bool:
        return self.value(name).lower() not in ("", "0", "off", "false", "no")

    def reject(self, name: str | None, message: str) -> None:
        """Note an error beside a field, or with None above the form. A field shows its first error."""
        message = message[:1].upper() + message[1:] + ("" if message.endswith((".", "?", "!")) else ".")
        if name is None:
            self.general_errors.append(message)
        else:
            self.errors.setdefault(name, message)

    def add_faults(self, error: InputError, field_for: Callable[[Path], str | None] | None = None) -> None:
        """By default a fault goes to the longest end of its path, joined by dots, that names a field."""
        for fault in error.faults:
            name = (field_for or self._field_for)(fault.path)
            if name is not None:
                self.reject(name, fault.cause)
            else:
                self.reject(None, f"{fault.owner}: {fault.cause}" if fault.owner else fault.cause)

    def _field_for(self, path: Path) -> str | None:
        ends = (".".join(map(str, path[start:])) for start in range(len(path)))
        return next((name for name in ends if name in self.values), None)

    def text(
        self, name: str, *, required: bool = False, longest: int = MOST_TEXT_LENGTH, lines: bool = False
    ) -> str:
        """Trimmed, and "" where empty or wrong. With `lines`, line breaks and tabs are kept."""
        text = self.value(name).strip().replace("\r\n", "\n")
        if not text and required:
            self.reject(name, "Fill this in.")
        elif len(text) > longest:
            self.reject(name, f"Use at most {longest} characters; this has {len(text)}.")
        elif any(unicodedata.category(c) in ("Cc", "Cs") and not (lines and c in "\n\t") for c in text):
            self.reject(name, "Remove the line breaks or other control characters.")
        else:
            return text
        return ""

    def number(
        self, name: str, *, required: bool = False, least: float = -1e9, most: float = 1e9
    ) -> float | None:
        """With a decimal point or a decimal comma."""
        text = "".join(self.text(name, required=required).replace("−", "-").split())
        if not text:
            return None
        if not DECIMAL.fullmatch(text):
            self.reject(name, "Enter a number, such as 12 or 7.5.")
            return None
        value = float(text.replace(",", "."))
        if THOUSANDS_OR_DECIMALS.fullmatch(text) and least <= value * 1000 <= most:
            self.reject(name, f"{text} can be read in two ways. Write {value * 1000:.0f} or {value:g}.")
        elif value < least:
            self.reject(name, f"Enter {least:.12g} or more.")
        elif value > most:
            self.reject(name, f"Enter {most:.12g} or less.")
        else:
            return value
        return None

    def integer(
        self, name: str, *, required: bool = False, least: int = 0, most: int = 1_000_000_000
    ) -> int | None:
        value = self.number(name, required=required, least=least, most=most)
        if value is not None and not value.is_integer():
            self.reject(name, "Enter a whole number.")
            return None
        return None if value is None else int(value)

    def date(self, name: str, *, required: bool = False) -> dt.date | None:
        text = self.text(name, required=required)
        if not text:
            return None
        try:
            date = dt.date.fromisoformat(text)
        except ValueError:
            self.reject(name, "Enter a date as year-month-day, such as 2027-03-31.")
            return None
        if not 1970 <= date.year < 2200:
            self.reject(name, "Enter a year from 1970 to 2199.")
            return None
        return date

    def clock(self, name: str, *, required: bool = False) -> str | None:
        """A time of day as "HH:MM"."""
        text = self.text(name, required=required)
        try:
            return clock_text(clock_minutes(text.replace(".", ":"))) if text else None
        except ValueError:
            self.reject(name, "Enter a time of day, such as 08:00 or 22:30.")
            return None

    def choice(self, name: str, choices: Collection[str], *, required: bool = True) -> str | None:
        value = self.value(name)
        if value in choices:
            return value
        if value or required:
            self.reject(name, "Choose one of those offered.")
        return None


async def _posted(request: Request) -> Form:
    return Form(await request.form(max_fields=MOST_FIELDS))


Posted = Annotated[Form, Depends(_posted)]


def fingerprint(stored: object) -> str:
    """Short enough for a hidden field, by which a form tells whether what it showed has changed."""
    return hashlib.sha256(json.dumps(stored, sort_keys=True, default=str).encode()).hexdigest()[:16]
