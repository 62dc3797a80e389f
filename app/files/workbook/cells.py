"""One value as one cell, and back, losing nothing.

Text that would be misread (it has spaces at its ends, holds a separator, or is a word with a meaning here) is
written in double quotes, as in JSON. A value that does not fit its shape is written as JSON.
"""

import datetime as dt
import json
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from app.files.line_file import decode_json
from app.files.tables import spelling
from app.files.tables.spelling import Spelling, quoted, shown
from app.files.tables.table import Cell, Place, trimmed
from app.files.tables.writer import EXAMPLE, Value
from app.files.workbook.shapes import Shape
from app.model.base import fold
from app.model.errors import InputError, suggestion

EMPTY, NULL = "none", "null"
DASHES = ("-", "–", "—")
TOTALS = ("total", "totals", "grand total", "total:", "summe", "gesamt")
RULED_LINE = "-=_ "
_QUOTED = r'"(?:[^"\\]|\\.)*+"'


def in_quotes(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


def protected(text: str, separators: str = "") -> str:
    plain = (
        text == trimmed(text)
        and text.isprintable()
        and text.lower() not in ("", EMPTY, NULL, *DASHES, *TOTALS)
        and not text.startswith(('"', EXAMPLE))
        and text.strip(RULED_LINE)
        and not any(mark in text for mark in separators)
        and not spelling.is_failed_formula(text)
    )
    return text if plain else in_quotes(text)


def unprotected(text: str) -> str:
    if re.fullmatch(_QUOTED, text):
        with suppress(ValueError):
            return str(json.loads(text))
    return text if text.isprintable() else " ".join(text.split())


def pieces(text: str, separators: str) -> Iterator[tuple[str, str]]:
    """Each piece, with the separator after it. A quoted piece stays whole."""
    pattern = rf" *({_QUOTED}(?= *(?:[{separators}]|\Z))|[^{separators}]*) *([{separators}]|\Z)"
    for found in re.finditer(pattern, text):
        yield found[1].strip(), found[2]
        if not found[2]:
            return


def to_cell(shape: Shape, value: Any) -> Value:
    if value is None:
        return None if shape.required else NULL
    if (
        value in ([], {})
        and isinstance(value, list) == (shape.items is not None)
        and (shape.items or not shape.is_flat)
    ):
        return EMPTY
    if isinstance(value, bool) and shape.scalar == "flag":
        return value
    if type(value) in (int, float):
        # Workbooks keep 16 digits, and some numbers need 17.
        return value if float(f"{value:.16g}") == value else repr(value)
    if isinstance(value, str) and shape.scalar == "date":
        return dt.date.fromisoformat(value)
    if isinstance(value, str) and (shape.scalar in ("text", "clock") or shape.choices):
        return protected(value, "=" if shape.items else "")
    if isinstance(value, list) and shape.items and shape.is_flat:
        return _tie(value) if shape.scalar else "; ".join(map(_item, value))
    return json.dumps(value)


def _item(value: Any) -> str:
    return _tie(value) if isinstance(value, list) else protected(str(value), ";,=")


def _tie(values: list[Any]) -> str:
    return " = ".join(map(_item, values)) + " =" * (len(values) < 2)


@dataclass
class CellReader:
    spelling: Spelling
    find: Callable[[str, str], str | None]  # ("station" or "worker", what was typed) → its key

    def read(self, shape: Shape, cell: Cell, place: Place) -> Any:
        """The value of a cell that is not blank. Raises `ValueError` with the cause."""
        spelling.refuse_failed_formula(cell)
        text = shown(cell)
        if shape.choices:
            for value, label in shape.choices.items():
                if fold(text) in (fold(str(value)), fold(label)):
                    return value
        if (
            text.lower() == NULL
            and (shape.nullable or not shape.scalar)
            and text.lower() not in shape.choices
        ):
            return None
        if text.lower() == EMPTY and (shape.items or not shape.is_flat):
            return [] if shape.items else {}
        if shape.items and shape.is_flat:
            return self._list(shape, text, place)
        return self._scalar(shape, cell, place)

    def _scalar(self, shape: Shape, cell: Cell, place: Place) -> Any:
        if shape.scalar == "text":
            text = unprotected(shown(cell))
            if shape.choices and text == shown(cell):
                raise ValueError(f"{quoted(cell)} is not known here.{suggestion(text, shape.choices)}")
            return (shape.refers and self.find(shape.refers, text)) or text
        if shape.scalar == "flag":
            return spelling.flag(cell)
        if shape.scalar == "date":
            return self.spelling.date(cell, place).isoformat()
        if shape.scalar == "clock":
            return spelling.clock(cell)
        if isinstance(cell, str) and (cell[0] in '[{"' or cell in ("true", "false")):
            with suppress(InputError):
                return decode_json(cell.encode(errors="replace"))
        try:
            number = self.spelling.number(cell, place)
        except ValueError:
            if shape.choices:
                labels = ", ".join(dict.fromkeys(map(str, [*shape.choices, *shape.choices.values()])))
                raise ValueError(f"{quoted(cell)} is not one of: {labels}.") from None
            raise
        return int(number) if number.is_integer() and abs(number) < 2**53 else number

    def _list(self, shape: Shape, text: str, place: Place) -> Any:
        item = shape if shape.scalar else shape[0]  # a shape with both is a name, or a tie of names
        if shape.refers and (whole := self.find(shape.refers, text)) and not text.startswith('"'):
            return whole if shape.scalar else [whole]
        separators = "" if shape.scalar else ";\n" if re.search("[;\n]", text) else ","
        values: list[Any] = []
        tie: list[Any] | None = None
        for piece, after in pieces(text, separators + "=" * bool(item.items)):
            read = [self._scalar(item, piece, place)] if piece else []
            if after == "=" and tie is None:
                values.append(tie := [])
            (values if tie is None else tie).extend(read)
            tie = tie if after == "=" else None
        return values[0] if shape.scalar and values else values
