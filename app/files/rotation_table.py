"""A rotation as plants keep it in a spreadsheet: a row for each worker, or a row for each station."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from app.files.tables.reader import read_tables
from app.files.tables.spelling import clock, quoted, shown
from app.files.tables.table import Cell, Place, Row, Table
from app.model import Fault, InputError, Line, Plan, Station, Worker
from app.model.base import fold, without_accents
from app.model.errors import MOST_FAULTS_SHOWN, suggestion

NOBODY_OR_NOWHERE = {"", "-", "–", "—", "free", "away", "off", "absent", "closed", "nobody", "none"}
MOST_HEADING_ROWS = 5


def _plain(text: str) -> str:
    return without_accents(fold(text))


class _Names:
    """Finds workers or stations by name, by badge number or by the label that pages show."""

    def __init__(self, line: Line, parts: Sequence[Worker | Station], codes: Mapping[str, str]) -> None:
        self.what = "worker" if parts is line.workers else "station"
        self.labels = {part.key: line.label(part) for part in parts}
        self._exact: dict[str, set[str]] = defaultdict(set)
        self._loose: dict[str, set[str]] = defaultdict(set)
        for part in parts:
            code = codes.get(part.key)
            for name in (part.name, line.label(part), *((code, f"{part.name} ({code})") if code else ())):
                self._exact[name].add(part.key)
                self._loose[_plain(name)].add(part.key)

    def matches(self, cell: Cell) -> set[str]:
        return self._exact.get(shown(cell)) or self._loose.get(_plain(shown(cell)), set())

    def one(self, *cells: Cell) -> str:
        """The one whom all the cells name. Raises `ValueError` with the cause."""
        known = [found for found in map(self.matches, cells) if found]
        keys = set.intersection(*known) if known else set()
        if len(keys) == 1:
            return keys.pop()
        if keys:
            choices = " or ".join(f'"{self.labels[key]}"' for key in sorted(keys))
            raise ValueError(f"{quoted(cells[0])} could be more than one {self.what}. Write {choices}.")
        if known:
            raise ValueError(f"{' and '.join(map(quoted, cells))} are not the same {self.what}.")
        hint = suggestion(shown(cells[0]), self.labels.values())
        raise ValueError(f"this line has no {self.what} {quoted(cells[0])}.{hint}")


def read_rotation(source: bytes | str, line: Line, badges: Mapping[str, str] | None = None) -> Plan:
    """The plan in a pasted table or a file. Whoever it leaves out is free. `badges`: worker key → badge."""
    known_badges = {w.key: w.id for w in line.workers if w.id} if badges is None else badges
    workers, stations = _Names(line, line.workers, known_badges), _Names(line, line.stations, {})

    def named(table: Table, names: _Names) -> int:
        return sum(bool(names.matches(row.at(0))) for row in table.rows)

    table = max(read_tables(source), key=lambda table: max(named(table, workers), named(table, stations)))
    by_worker = named(table, workers) >= named(table, stations)
    if not named(table, workers if by_worker else stations):
        raise InputError(
            "The first column names none of this line's workers or stations. Give each worker a row: "
            "their name, then their station in each period."
        )
    reader = _Reader(line, table, workers, stations, by_worker)
    if faults := list(reader.read()):
        raise InputError(faults)
    return {key: tuple(day) for key, day in reader.days.items()}


def station_reader(line: Line) -> Callable[[str], str | None]:
    """Reads one typed cell: a station's key, or None for free. It raises `ValueError` with the cause."""
    stations = _Names(line, line.stations, {})
    return lambda cell: None if _is_blank(cell, stations) else stations.one(cell)


class _Reader:
    def __init__(self, line: Line, table: Table, workers: _Names, stations: _Names, by_worker: bool) -> None:
        self.line, self.table, self.by_worker = line, table, by_worker
        self.of_rows, self.of_cells = (workers, stations) if by_worker else (stations, workers)
        self.days: dict[str, list[str | None]] = {w.key: [None] * len(line.periods) for w in line.workers}
        self._placed: dict[tuple[str, int], int] = {}  # (worker, period) → the row that placed them

    def read(self) -> Iterator[Fault]:
        rows = self.table.rows
        first = next(
            (i for i, row in enumerate(rows[:MOST_HEADING_ROWS]) if self._holds_names(row)), MOST_HEADING_ROWS
        )
        headings, body = rows[:first], rows[first:]
        leading = 2 if self._second_column_names_too(body) else 1
        columns = self._timed_columns(headings)
        if columns is None:
            columns = list(range(leading, leading + len(self.line.periods)))
            widest = max(rows[max(0, first - 1) :], key=lambda row: len(row.cells))
            if len(widest.cells) != columns[-1] + 1:
                times = ", ".join(period.label for period in self.line.periods)
                cause = (
                    f"has {len(widest.cells) - leading} periods, but the shift has {len(columns)}: {times}."
                )
                yield Place(self.table.name, widest.number).fault(cause)
                return
        faults = 0
        for row in body:
            for fault in self._read_row(row, leading, columns):
                faults += 1
                yield fault
            if faults > MOST_FAULTS_SHOWN:
                return

    def _holds_names(self, row: Row) -> bool:
        """A heading such as "1" can be a station's name too, so one such cell is not enough."""
        if self.of_rows.matches(row.at(0)):
            return True
        cells = [shown(cell) for cell in row.cells[1:]]
        counts_up = cells == [str(number + 1) for number in range(len(cells))]
        return not counts_up and any(map(self.of_cells.matches, cells))

    def _second_column_names_too(self, body: Sequence[Row]) -> bool:
        """A badge number beside the name, or a name beside the badge number."""
        return any(
            self.of_rows.matches(row.at(0)) & self.of_rows.matches(row.at(1))
            and not self.of_cells.matches(row.at(1))
            for row in body
        )

    def _timed_columns(self, headings: Iterable[Row]) -> list[int] | None:
        """Where headings give the periods' starts, columns for breaks and notes are passed over."""
        for row in headings:
            starts = [_start_time(cell) for cell in row.cells]
            if all(period.start in starts for period in self.line.periods):
                return [starts.index(period.start) for period in self.line.periods]
        return None

    def _read_row(self, row: Row, leading: int, columns: Sequence[int]) -> Iterator[Fault]:
        if not self.by_worker and _is_blank(row.at(0), self.of_rows) and row.at(0) != "":
            return  # the row of those who are free
        try:
            owner = self.of_rows.one(*row.cells[:leading])
        except ValueError as error:
            yield Place(self.table.name, row.number, 0).fault(str(error))
            return
        for period, column in enumerate(columns):
            try:
                for key in self._keys_in(row.at(column)):
                    self._place(*((owner, key) if self.by_worker else (key, owner)), period, row.number)
            except ValueError as error:
                yield Place(self.table.name, row.number, column).fault(str(error))

    def _keys_in(self, cell: Cell) -> list[str]:
        if _is_blank(cell, self.of_cells):
            return []
        if self.by_worker or self.of_cells.matches(cell):
            return [self.of_cells.one(cell)]
        return [
            self.of_cells.one(name.strip()) for name in re.split(r"[,;/+&\n]", shown(cell)) if name.strip()
        ]

    def _place(self, worker: str, station: str, period: int, row: int) -> None:
        if (earlier := self._placed.setdefault((worker, period), row)) != row:
            who = self.line.label(self.line.worker(worker))
            raise ValueError(f"{who} already has a station in period {period + 1}, in row {earlier}.")
        self.days[worker][period] = station


def _is_blank(cell: Cell, names: _Names) -> bool:
    return fold(shown(cell)) in NOBODY_OR_NOWHERE and not names.matches(cell)


def _start_time(cell: Cell) -> str | None:
    found = re.search(r"\d\d?[:.]\d\d(?:\s*[ap]m)?", shown(cell), re.IGNORECASE)
    try:
        return clock(found[0]) if found else None
    except ValueError:
        return None
