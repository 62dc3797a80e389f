"""A sheet as it was read, and places in it."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.model.errors import Fault

Cell = str | float | bool  # "" is blank; dates and times arrive as ISO text
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u2060"


class Row(NamedTuple):
    number: int  # as the spreadsheet shows it, from 1
    cells: tuple[Cell, ...]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows of a sheet that hold anything. CSV and pasted text have no sheet name."""

    name: str
    rows: tuple[Row, ...]


def trimmed(text: str) -> str:
    return unicodedata.normalize("NFC", text.strip().strip(_INVISIBLE).strip())


def table_of(name: str, grid: Iterable[tuple[int, Sequence[Cell]]]) -> Table:
    rows = []
    for number, given in grid:
        cells = [trimmed(cell) if isinstance(cell, str) else cell for cell in given]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
    return Table(name, tuple(rows))


def column_letters(column: int) -> str:
    """0 is A, 26 is AA."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True, slots=True)
class Place:
    sheet: str = ""
    row: int | None = None
    column: int | None = None  # from 0
    heading: str = ""

    @property
    def column_name(self) -> str:
        letters = "" if self.column is None else column_letters(self.column)
        return f"{letters} ({self.heading})" if letters and self.heading else letters or self.heading

    def __str__(self) -> str:
        parts = (
            self.sheet and f'sheet "{self.sheet}"',
            self.row and f"row {self.row}",
            self.column_name and f"column {self.column_name}",
        )
        text = ", ".join(part for part in parts if part)
        return text[:1].upper() + text[1:]

    def fault(self, cause: str) -> "CellFault":
        return CellFault((), cause, cell=self)


@dataclass(frozen=True)
class CellFault(Fault):
    """A fault told by sheet, row and column."""

    cell: Place = Place()

    @property
    def place(self) -> str:
        return str(self.cell)
