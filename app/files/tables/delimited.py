"""CSV and pasted text."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from app.files.tables.limits import MOST_CELL_LENGTH, MOST_COLUMNS, excess
from app.files.tables.table import Place, Table, table_of
from app.model.errors import InputError

DELIMITERS = "\t;|,"  # the comma comes last, because names and numbers hold commas too
SAMPLE_ROWS = 40
Judge = Callable[[Table], tuple[int, ...]]  # the higher, the more a table looks like what is expected


def split_text(text: str, judge: Judge | None = None) -> Table:
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if text.lstrip().startswith("<"):
        raise InputError(
            "This is a web page or XML, not a table. Open it in a spreadsheet and save it as xlsx."
        )
    if declared := re.match(r'"?sep=([^\w\r\n"])"?[;,\t]*(?:\r\n?|\n)', text, re.IGNORECASE):
        return table_of("", _rows(text[declared.end() :], declared[1]))
    return table_of("", _rows(text, max(DELIMITERS, key=lambda mark: _merit(text[:200_000], mark, judge))))


def _merit(text: str, delimiter: str, judge: Judge | None) -> tuple[int, ...]:
    grid: list[tuple[int, list[str]]] = []
    with suppress(InputError):
        grid.extend(islice(_rows(text, delimiter, strict=False), SAMPLE_ROWS))
    split = sum(len(cells) > 1 for _, cells in grid)
    if not grid:  # past a limit at once: let the real reading say so
        return (1_000_000, text.count(delimiter))
    return (*(judge(table_of("", grid)) if judge else ()), split)


def _lines(text: str, delimiter: str) -> Iterator[str]:
    for line in io.StringIO(text, newline=""):
        if line.count(delimiter) > MOST_COLUMNS + MOST_CELL_LENGTH:  # before splitting it takes the memory
            raise InputError(f"The table has more than {MOST_COLUMNS:,} columns.")
        yield line


def _rows(text: str, delimiter: str, strict: bool = True) -> Iterator[tuple[int, list[str]]]:
    # A last line of its own shows whether a quotation mark was left open and swallowed the rows after it.
    reader = csv.reader(_lines(text + "\n\0", delimiter), delimiter=delimiter, skipinitialspace=True)
    number = total = 0
    try:
        for number, cells in enumerate(reader, 1):
            if cells == ["\0"]:
                continue
            if strict and cells and cells[-1].endswith("\n\0"):
                raise InputError(
                    [Place("", number, len(cells) - 1).fault("A quotation mark is never closed.")]
                )
            total += len(cells)
            if too_much := excess(number - 1, len(cells), total):
                raise InputError(f"The table {too_much}.")
            yield number, cells
    except csv.Error:
        cause = "A cell is too long. Is a quotation mark left open?"
        raise InputError([Place("", number + 1).fault(cause)]) from None
