"""Gathers the rows of one sheet, and the columns that they turn out to need."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any

from app.files.tables.limits import MOST_CELL_LENGTH
from app.files.tables.writer import EXAMPLE, Column, Sheet, Value
from app.files.workbook import layout
from app.files.workbook.cells import to_cell
from app.files.workbook.headings import at, heading_for
from app.files.workbook.shapes import EACH, Shape
from app.model.errors import Path

_WIDTHS = {"What it means": 80, "Value": 40}


def spread(shape: Shape, value: Any, path: Path = (), open_up: bool = False) -> Iterator[tuple[Path, Value]]:
    """The cells of a value. With `open_up`, a list gets a cell for each item even where one would do."""
    if isinstance(value, dict) and (value or not path):
        if shape.entries or all(key in (shape.fields or ()) for key in value):
            for key, entry in value.items():
                yield from spread(shape[key], entry, (*path, key))
            return
    elif isinstance(value, list) and value and shape.items and (open_up or not _fits_a_cell(shape, value)):
        for index, item in enumerate(value):
            yield from spread(shape.items, item, (*path, index))
        return
    yield path, to_cell(shape, value)


def _fits_a_cell(shape: Shape, items: list[Any]) -> bool:
    return shape.is_flat and len(str(to_cell(shape, items)).encode()) <= MOST_CELL_LENGTH


class Grid:
    def __init__(self, spec: layout.Spec, topic: str, body: Shape, left_out: Collection[str]) -> None:
        self.spec, self.topic, self.body = spec, topic, body
        self.leading = layout.leading(spec)
        shown = self.leading.without(*left_out).fields or {}
        self._leading = {key: _column(shape.title, shape, shape.hint) for key, shape in shown.items()}
        self._columns: dict[str, Column] = {}
        self._headings: dict[tuple[Shape, Path], str] = {}
        self._rows: list[dict[str, Value]] = []
        self.filled = False  # some row says more than whom it is about

    def _heading(self, body: Shape, path: Path) -> str:
        if (body, path) not in self._headings:
            heading = heading_for(body, path, self.leading)
            if body.items and len(path) == 1:
                heading = f"{'Choice' if self.spec.owner == 'workers' else 'Place'} {heading}"
            self._headings[body, path] = heading
            hints = (at(body, path[:length]).hint for length in range(len(path), -1, -1))
            self._columns.setdefault(heading, _column(heading, at(body, path), next(filter(None, hints), "")))
        return self._headings[body, path]

    @property
    def paths(self) -> list[Path]:
        return [path for _, path in self._headings]

    def offer(self, paths: Iterable[Path], first: bool = False) -> None:
        """Columns that are there even if no row fills them."""
        headings = [self._heading(self.body, path) for path in paths]
        if first:
            self._columns = {heading: self._columns[heading] for heading in headings} | self._columns

    def rename(self, headings: Mapping[Path, str]) -> None:
        for path, heading in headings.items():
            if old := self._headings.get((self.body, path)):
                self._headings[self.body, path] = heading
                self._columns = {
                    heading if key == old else key: Column(heading) if key == old else column
                    for key, column in self._columns.items()
                }

    def add(
        self,
        about: Mapping[str, Any],
        cells: Iterable[tuple[Path, Value]],
        by_heading: Mapping[str, Value] | None = None,
        body: Shape | None = None,
        lists_down: bool = False,
    ) -> None:
        """One row; or, with `lists_down`, one for each item of its lists."""
        start = {self.leading[key].title: to_cell(self.leading[key], value) for key, value in about.items()}
        rows = [start | dict(by_heading or {})]
        for path, value in cells:
            step = (
                next((n for n, step in enumerate(path) if isinstance(step, int)), None)
                if lists_down
                else None
            )
            down = 0 if step is None or step + 1 == len(path) else int(path[step])
            if step is not None and step + 1 < len(path):
                path = (*path[:step], EACH, *path[step + 1 :])
            rows.extend(dict(start) for _ in range(down + 1 - len(rows)))
            rows[down][self._heading(body or self.body, path)] = value
            self.filled = True
        self._rows += rows

    def sheet(self, examples: bool) -> Sheet:
        columns = [*self._leading.values(), *self._columns.values()]
        rows = [[row.get(column.heading) for column in columns] for row in self._rows]
        if examples:
            rows = [[f"{EXAMPLE}{row[0]}", *row[1:]] for row in rows]
        title = f"{self.spec.title}: {self.topic}" if self.topic else self.spec.title
        return Sheet(
            title.replace(":", "", 1),
            columns,
            rows,
            " ".join(title.split()),
            [self.spec.about, *self.spec.notes],
            frozen_columns=max(1, len(self._leading.keys() & {"id", "name"})),
        )


def _column(heading: str, shape: Shape, hint: str) -> Column:
    choices = (
        ["yes", "no"] if shape.scalar == "flag" and shape.title else [str(value) for value in shape.choices]
    )
    typed_as_text = shape.scalar in ("text", "clock") or shape.items is not None
    return Column(heading, hint, choices, typed_as_text, _WIDTHS.get(heading))
