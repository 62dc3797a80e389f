"""Reads the sheets on which each row is about one station or one worker."""

import datetime as dt
from collections import defaultdict
from itertools import groupby

from app.files.tables import spelling
from app.files.tables.spelling import quoted, shown
from app.files.tables.table import Cell, Row
from app.files.workbook import layout
from app.files.workbook.binding import Bound
from app.files.workbook.cells import unprotected
from app.files.workbook.contents import Data, key_of
from app.files.workbook.draft import Draft
from app.files.workbook.line_shapes import LineShapes
from app.files.workbook.shapes import Shape
from app.model.base import fold, folded
from app.model.errors import Path
from app.model.limits import MOST_PERIODS, MOST_STATIONS, MOST_WORKERS


def _who(table: Bound, row: Row) -> tuple[str, str]:
    cells = {key: table.cell(row, key) for key in ("name", "first_name", "last_name", "id")}
    for cell in cells.values():
        spelling.refuse_failed_formula(cell)
    name, first, last, id_ = (unprotected(shown(cell)) for cell in cells.values())
    if first and "last_name" not in table.leading:  # "First name" beside "Name"
        name, last = "", name
    return name or f"{first} {last}".strip(), "" if cells["id"] in ("-", "NULL") else id_


class PartSheets:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.expiries: dict[str, dict[str, dt.date | None]] = defaultdict(dict)
        self.not_held: dict[int, set[str]] = defaultdict(set)  # worker → folded skills left blank in a matrix
        self.trained_at: dict[int, str] = {}  # station → the skill that has its name
        self.mentioned: set[Path] = set()
        self._enrolled: dict[tuple[str, int], int] = {}  # (sheet, row) → index

    def enrol(self, table: Bound) -> None:
        """Learn who there is, before any cell refers to them."""
        draft, owner = self.draft, table.spec.owner
        roster, most = draft.rosters[owner], MOST_WORKERS if owner == "workers" else MOST_STATIONS
        for row in table.rows:
            name_place = table.place(row, table.leading.get("name", table.leading.get("last_name")))
            with draft.reading(name_place):
                name, id_ = _who(table, row)
                if not (name or id_) and table.spec is not layout.main_sheet(owner):
                    continue
                index = self._known(owner, name, id_)
                if (owner, index) in self.mentioned and table.spec is layout.main_sheet(owner):
                    advice = (
                        ""
                        if id_
                        else f" Tell namesakes apart in a column {layout.leading(table.spec)['id'].title}."
                    )
                    earlier = draft.places[owner, index or 0].row
                    raise ValueError(f"{quoted(id_ or name)} is in row {earlier} too.{advice}")
                if index is None and not name:
                    raise ValueError("The name is missing.")
                if index is None and len(roster.parts) >= most:
                    raise ValueError(f"A line may have at most {most:,} {owner}.")
                index = roster.add(name, id_) if index is None else index
                if id_ and name:  # without an id the name is the key, which other parts refer to
                    roster.parts[index]["name"] = name
                self.mentioned.add((owner, index))
                self._enrolled[table.sheet, row.number] = index
                draft.places[owner, index] = table.place(row)
                draft.places[owner, index, "name"] = name_place
                draft.places[owner, index, "id"] = table.place(row, table.leading.get("id"))

    def _known(self, owner: str, name: str, id_: str) -> int | None:
        """A row means someone who is there already only by badge, or by name where neither has a badge."""
        roster = self.draft.rosters[owner]
        if (id_ or name) in roster.by_key:
            return roster.by_key[id_ or name]
        stored = len(self.draft.base.get(owner, ()))
        namesakes = [index for index in roster.named(name) if index < stored]
        if not id_ and any(roster.parts[index].get("id") for index in namesakes) and owner == "workers":
            badge = key_of(roster.parts[namesakes[0]])
            raise ValueError(
                f"{name} is on this line with badge {badge}. Give the badge: names are never merged."
            )
        if not id_:
            return namesakes[0] if len(namesakes) == 1 else None
        same = [index for index in roster.with_id(id_) if index in namesakes or (index < stored and not name)]
        if same:
            self.draft.dialogue.note(
                f"{id_} is taken for {key_of(roster.parts[same[0]])}, which has the same name."
            )
        return same[0] if same else None

    def read(self, table: Bound, shapes: LineShapes) -> None:
        draft, spec = self.draft, table.spec
        bodies = layout.bodies(spec, shapes)
        by_station = spec is layout.RANKINGS and all(path for _, path in table.paths(bodies[1]))
        index = None
        for row in table.rows:
            with draft.reading(table.place(row, table.leading.get("name", table.leading.get("id")))):
                if (table.sheet, row.number) in self._enrolled:
                    index = self._enrolled[table.sheet, row.number]
                elif spec is layout.main_sheet(spec.owner):
                    continue  # its fault has been told
                elif any(who := _who(table, row)):
                    index = draft.rosters[spec.owner].index(*who)
                elif index is None or spec is not layout.EXPOSURE:  # there, further rows need not repeat it
                    raise ValueError(f"This row does not say which {spec.owner[:-1]} it is about.")
                self.mentioned.add((spec.owner, index))
                if spec is layout.SKILLS:
                    self._skills(table, row, index)
                elif spec is layout.EXPOSURE:
                    self._exposure(table, row, bodies[0], index)
                elif spec is layout.LIMITATIONS:
                    self._restriction(table, row, bodies[0], index)
                elif by_station:
                    self._ranks(table, row, bodies[1], index)
                else:
                    root: Path = (spec.owner, index, spec.key) if spec.key else (spec.owner, index)
                    draft.fill(table, row, bodies[0], root)
                    draft.point_at_blanks(table, row, bodies[0], root)

    def _skills(self, table: Bound, row: Row, index: int) -> None:
        draft, worker = self.draft, self.draft.data["workers"][index]
        held = worker.setdefault("skills", [])
        draft.places.setdefault(("workers", index, "skills"), table.place(row))
        for column, heading in table.headings.items():
            skill, cell = unprotected(heading), row.at(column)
            if cell == "" or shown(cell).casefold() in spelling.NO:
                self.not_held[index].add(fold(skill))
                continue
            place = table.place(row, column)
            with draft.reading(place):
                self.expiries[key_of(worker)][skill] = self._last_day(cell, table, row, column)
                if skill not in held:
                    draft.places["workers", index, "skills", len(held)] = place
                    held.append(skill)
                if skill == heading and (station := draft.rosters["stations"].key(skill)):
                    self.trained_at[draft.rosters["stations"].by_key[station]] = skill

    def _last_day(self, cell: Cell, table: Bound, row: Row, column: int) -> dt.date | None:
        if shown(cell).casefold().rstrip("\ufe0f") in spelling.YES:
            return None
        try:
            return self.draft.cells.spelling.date(cell, table.place(row, column))
        except ValueError:
            cause = "Write x, yes or 1 for a skill that is held, or the date on which it expires."
            raise ValueError(f"{quoted(cell)} is neither a tick nor a date. {cause}") from None

    def require_training(self, stations: list[Data]) -> list[int]:
        """Gives the stations that now require a skill with their own name."""
        changed = []
        for index, skill in self.trained_at.items():
            station = stations[index]
            lists = [station.get("requires") or [], station.get("skills") or []]
            if fold(skill) not in folded(str(name) for names in lists for name in names):
                station["requires"] = [*lists[0], skill]
                changed.append(index)
                self.draft.dialogue.note(
                    "Stations with a column under Skills now take only the people marked in it."
                )
        return changed

    def _exposure(self, table: Bound, row: Row, body: Shape, index: int) -> None:
        draft, leading = self.draft, layout.leading(table.spec)
        when = {}
        for key in ("period", "start", "end"):
            if table.cell(row, key) != "":
                faults, place = len(draft.faults), table.place(row, table.leading[key])
                with draft.reading(place):
                    when[key] = draft.cells.read(leading[key], table.cell(row, key), place)
                    if key == "period" and when[key] not in range(1, MOST_PERIODS + 1):
                        raise ValueError("Periods are whole numbers that count from 1.")
                if len(draft.faults) > faults:
                    return
        if set(when) not in (set(), {"period"}, {"start", "end"}):
            raise ValueError("Give a period, or both From and To, or neither for the whole day.")
        for column, path in table.paths(body):
            root: Path = ("stations", index, "exposure", *(path or ())[:1])
            if row.at(column) == "" and root not in draft.places:
                draft.places[root] = table.place(row, column)
            if "period" in when:
                root = (*root, int(when["period"]) - 1)
            elif when and row.at(column) != "":
                root = (*root, "by_time", draft.slot((*root, "by_time"), tuple(when.values())))
                for key, time in when.items():
                    draft.put((*root, key), time, table.place(row, table.leading[key]))
                root = (*root, "value")
            draft.fill_cell(table, row, column, body, path, root, skipping=1)
        if not when:
            draft.point_at_blanks(table, row, body, ("stations", index, "exposure"))

    def _restriction(self, table: Bound, row: Row, body: Shape, index: int) -> None:
        draft, faults = self.draft, len(self.draft.faults)
        root = ("restrictions", draft.slot(("restrictions",), (table.sheet, row.number)))
        record: Data = {"worker": key_of(draft.data["workers"][index])}
        draft.put(root, record, table.place(row))
        draft.fill(table, row, body, root)
        if len(draft.faults) > faults:
            return
        if ("movement" in record) != ("level" in record):
            raise ValueError("A movement needs a level, and a level needs a movement.")
        if "movement" in record:
            place = draft.places[(*root, "level")]
            draft.put((*root, "limitations", str(record.pop("movement"))), record.pop("level"), place)

    def _ranks(self, table: Bound, row: Row, body: Shape, index: int) -> None:
        """A column for each station, with 1 for the favourite."""
        ranks = []
        for column, path in table.paths(body):
            if path and row.at(column) not in ("", "-"):
                with self.draft.reading(place := table.place(row, column)):
                    ranks.append((self.draft.cells.spelling.number(row.at(column), place), path[0]))
        ordered = sorted(ranks, key=lambda rank: rank[0])
        tiers = [[station for _, station in tier] for _, tier in groupby(ordered, key=lambda rank: rank[0])]
        if tiers:
            ranking = [tier[0] if len(tier) == 1 else tier for tier in tiers]
            self.draft.put(("workers", index, "ranking"), ranking, table.place(row))
