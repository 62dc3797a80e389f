"""Workbooks to download. Text always stays text: it never becomes a formula or a link."""

import datetime as dt
import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

from app.files.tables.limits import MOST_CELL_LENGTH
from app.model.errors import InputError

XLSX_MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Value = str | float | bool | dt.date | None
EXAMPLE = "e.g. "  # a row that starts so is shown in grey
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_NOTE_WIDTH = 130
_SPARE_ROWS = 500  # drop-down lists reach this far below the data
_HEADING = {
    "bold": True,
    "bg_color": "#1F3A4D",
    "font_color": "#FFFFFF",
    "text_wrap": True,
    "valign": "bottom",
}


@dataclass(frozen=True)
class Column:
    heading: str
    hint: str = ""  # shown when a cell of the column is selected
    choices: Sequence[str] = ()  # offered in a drop-down list
    text: bool = False  # what is typed here stays text, so that 007 keeps its zeros
    width: float | None = None


@dataclass
class Sheet:
    name: str
    columns: Sequence[Column | str]
    rows: Sequence[Sequence[Value]] = field(default_factory=list)
    title: str = ""
    notes: Sequence[str] = ()  # lines between the title and the headings
    frozen_columns: int = 1


def write_workbook(sheets: Iterable[Sheet]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(output, options) as book:
        # Numbers too stand on the left: on the right they seem to belong to the next heading.
        style = cache(lambda **properties: book.add_format({"align": "left"} | properties))
        taken: set[str] = set()
        for sheet in sheets:
            _fill(book.add_worksheet(_free_name(sheet.name, taken)), sheet, style)
    return output.getvalue()


def _free_name(wanted: str, taken: set[str]) -> str:
    """Excel allows 31 characters, none of []:*?/\\, and no two names alike."""
    printable = "".join(letter if letter.isprintable() else " " for letter in wanted)
    stem = re.sub(r"[\[\]:*?/\\]", " ", printable).encode("utf-16-le")[:62].decode("utf-16-le", "ignore")
    name = stem = stem.strip("' ") or "Sheet"
    number = 1
    while name.lower() in taken:
        number += 1
        name = f"{stem[:26]} {number}"
    taken.add(name.lower())
    return name


def _fill(page: Any, sheet: Sheet, style: Any) -> None:
    columns = [Column(column) if isinstance(column, str) else column for column in sheet.columns]
    if sheet.title:
        page.write_string(0, 0, sheet.title, style(bold=True, font_size=14))
    notes = [piece for note in sheet.notes for piece in textwrap.wrap(note, _NOTE_WIDTH)]
    for row, note in enumerate(notes, bool(sheet.title)):
        page.write_string(row, 0, note, style(font_color="#52606D"))
    top = bool(sheet.title) + len(notes)
    top += top > 0
    lines = 1
    for index, column in enumerate(columns):
        width = column.width or _width(column.heading, (row[index] for row in sheet.rows if index < len(row)))
        lines = max(lines, math.ceil(len(column.heading) * 1.25 / width))
        page.set_column(index, index, width, style(num_format="@") if column.text else style())
        page.write_string(top, index, column.heading, style(**_HEADING))
        _guide(page, column, (top + 1, index, top + len(sheet.rows) + _SPARE_ROWS, index))
    page.set_row(top, 15 * min(lines, 5) + 3)
    for row, values in enumerate(sheet.rows, top + 1):
        example = bool(values) and str(values[0]).startswith(EXAMPLE)
        look = partial(style, italic=True, font_color="#6B7580") if example else style
        for index, value in enumerate(values):
            if value is not None and value != "":
                _put(page, row, index, value, look, wrap=index < len(columns) and bool(columns[index].width))
    page.freeze_panes(top + 1, sheet.frozen_columns)
    page.repeat_rows(top)
    page.set_landscape()
    if len(columns) <= 30:
        page.fit_to_pages(1, 0)


def _width(heading: str, values: Iterable[Value]) -> float:
    longest = max(
        (len(f"{v:g}" if isinstance(v, float) else str(v)) for v in values if v is not None), default=0
    )
    longest_word = max(map(len, heading.split()), default=0)
    return min(60, max(longest + 2, longest_word + 3, len(heading) / 2.2, 10))


def _guide(page: Any, column: Column, area: tuple[int, int, int, int]) -> None:
    rule: dict[str, Any] = {"validate": "any", "input_message": column.hint[:255], "show_error": False}
    if column.choices and len(",".join(column.choices)) <= 255:
        rule |= {"validate": "list", "source": list(column.choices)}
    if column.hint or "source" in rule:
        page.data_validation(*area, rule)


def _put(page: Any, row: int, column: int, value: Value, style: Any, wrap: bool) -> None:
    if isinstance(value, bool):
        value = "yes" if value else "no"
    if isinstance(value, dt.datetime):
        page.write_datetime(row, column, value.replace(tzinfo=None), style(num_format="yyyy-mm-dd hh:mm"))
    elif isinstance(value, dt.date) and value.year > 1900:
        page.write_datetime(row, column, value, style(num_format="yyyy-mm-dd", valign="top"))
    elif isinstance(value, int | float) and math.isfinite(value):
        page.write_number(row, column, value, style(valign="top"))
    elif len(text := str(value)) > MOST_CELL_LENGTH:
        raise InputError(f"A cell would hold more than {MOST_CELL_LENGTH:,} characters, which Excel cannot.")
    else:
        # The prefix keeps it text even after someone edits the cell.
        look = style(
            num_format="@", quote_prefix=text.startswith(_FORMULA_START), text_wrap=wrap, valign="top"
        )
        page.write_string(row, column, text, look)
