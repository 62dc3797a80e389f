"""Line-file data that is put together cell by cell, remembering where each value came from."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from app.files.tables.questions import Dialogue
from app.files.tables.spelling import Spelling
from app.files.tables.table import Place, Row
from app.files.workbook.binding import Bound
from app.files.workbook.cells import DASHES, CellReader
from app.files.workbook.contents import Data
from app.files.workbook.headings import at
from app.files.workbook.roster import Roster
from app.files.workbook.shapes import EACH, Shape
from app.model.errors import Fault, InputError, Path

MOST_FAULTS = 100


class Draft:
    def __init__(self, base: Data, spelling: Spelling, dialogue: Dialogue) -> None:
        """The base's stations and workers are known from the start, by name alone."""
        self.base, self.dialogue = base, dialogue
        self.data: Data = {
            owner: [
                {key: part[key] for key in ("name", "id") if part.get(key)} for part in base.get(owner, ())
            ]
            for owner in ("stations", "workers")
        }
        self.rosters = {owner: Roster(owner[:-1], self.data[owner]) for owner in ("stations", "workers")}
        self.cells = CellReader(spelling, lambda noun, text: self.rosters[f"{noun}s"].key(text))
        self.places: dict[Path, Place] = {}
        self.faults: list[Fault] = []
        self._slots: dict[Path, dict[object, int]] = defaultdict(dict)

    @contextmanager
    def reading(self, place: Place) -> Iterator[None]:
        """A `ValueError` within is a fault of this place, and reading goes on after it."""
        try:
            yield
        except ValueError as error:
            self.faults.append(place.fault(str(error)))
            if len(self.faults) >= MOST_FAULTS:
                raise InputError(self.faults) from None

    def slot(self, path: Path, mark: object) -> int:
        """The index in a list of the item that this mark stands for. Lists have no gaps."""
        return self._slots[path].setdefault(mark, len(self._slots[path]))

    def put(self, path: Path, value: Any, place: Place) -> None:
        holder: Any = self.data
        for depth, step in enumerate(path, 1):
            fits = isinstance(holder, list if isinstance(step, int) else dict)
            if not fits:
                raise ValueError(f"This is already given in another form: see {self._earlier(path[:depth])}.")
            if isinstance(step, int):
                holder.extend([None] * (step + 1 - len(holder)))
            known = holder[step] if isinstance(step, int) else holder.get(step)
            if known is None:
                known = holder[step] = (
                    value if depth == len(path) else [] if isinstance(path[depth], int) else {}
                )
                self.places[path[:depth]] = place if depth == len(path) else Place(place.sheet, place.row)
            holder = known
        if holder != value:
            raise ValueError(f"Another value is already given for this: see {self._earlier(path)}.")

    def _earlier(self, path: Path) -> str:
        place = str(
            next((self.places[path[:n]] for n in range(len(path), 0, -1) if path[:n] in self.places), "")
        )
        return place[:1].lower() + place[1:]

    def fill(self, table: Bound, row: Row, body: Shape, root: Path, skipping: int = 0) -> None:
        """Put a row's cells under `root`. `skipping` leading steps of each column's path are in `root` already."""
        for column, path in table.paths(body):
            self.fill_cell(table, row, column, body, path, root, skipping)

    def fill_cell(
        self,
        table: Bound,
        row: Row,
        column: int,
        body: Shape,
        path: Path | None,
        root: Path,
        skipping: int = 0,
    ) -> None:
        cell = row.at(column)
        if cell == "" or cell in DASHES:
            return
        place = table.place(row, column)
        with self.reading(place):
            if path is None:
                raise ValueError("This column does not apply to this row. Leave the cell empty.")
            value = self.cells.read(at(body, path), cell, place)
            for step in path[skipping:]:
                mark = (table.sheet, row.number) if step == EACH else step
                root = (*root, self.slot(root, mark) if isinstance(step, int) else step)
            self.put(root, value, place)

    def point_at_blanks(self, table: Bound, row: Row, body: Shape, root: Path) -> None:
        """So that a value which turns out to be missing is reported at its own cell."""
        for column, path in table.paths(body):
            if path and row.at(column) == "" and (at(body, path).required or "exposure" in (*root, *path)):
                steps = [
                    len(self._slots.get((*root, *path[:n]), "1")) - 1 if s == EACH else s
                    for n, s in enumerate(path)
                ]
                self.places.setdefault((*root, *steps), table.place(row, column))
