"""Workers against stations or skills, on one day."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from markupsafe import Markup
from sqlalchemy.orm import Session

from app.model.base import fold, folded
from app.store.catalogue import Catalogue
from app.store.cover import barred_from
from app.store.plant import plant_today
from app.store.skills import FOR_GOOD, skill_names, skills_held, trained_until
from app.store.stations import stations_of
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.web.plant.listing import natural
from app.web.template_helpers import attributes

SOON = dt.timedelta(days=30)
SIGNS = {"none": "", "yes": "✓", "dated": "✓", "soon": "!", "expired": "×"}
BARRED_SIGN = "⊘"
WITHOUT_END = "yes"


@dataclass(frozen=True)
class Column:
    key: str  # a station's id, or a folded skill
    label: str
    needs: frozenset[str]
    station: StationRow | None = None


class Cell(NamedTuple):
    value: str  # "", WITHOUT_END or the last day
    classes: str
    sign: str
    counts: bool  # toward the column's cover
    html: Markup  # written once for each kind of cell, since a page has thousands


class SkillsGrid:
    def __init__(self, db: Session, line: LineRow, worker_ids: Sequence[int], *, by_skill: bool) -> None:
        stations, self.today = stations_of(db, line.id), plant_today(db)
        self.held = skills_held(db, worker_ids)
        if by_skill:
            self.barred = {}
            self.columns = _skill_columns(db, line, stations)
        else:
            self.barred = barred_from(db, line, stations, worker_ids, self.today)
            self.columns = [Column(str(s.id), s.label, folded(s.requires), s) for s in stations]
        self._cells: dict[tuple[dt.date | None, bool], Cell] = {}

    def cell(self, worker_id: int, column: Column) -> Cell:
        until = trained_until(self.held[worker_id], column.needs)
        barred = column.station is not None and column.station.id in self.barred[worker_id]
        if (until, barred) not in self._cells:
            self._cells[until, barred] = self._cell(until, barred)
        return self._cells[until, barred]

    def row(self, worker_id: int) -> list[Cell]:
        return [self.cell(worker_id, column) for column in self.columns]

    def _cell(self, until: dt.date | None, barred: bool) -> Cell:
        if until is None:
            value, state = "", "none"
        elif until == FOR_GOOD:
            value, state = WITHOUT_END, "yes"
        else:
            value = until.isoformat()
            state = "expired" if until < self.today else "soon" if until <= self.today + SOON else "dated"
        counts = not barred and state not in ("none", "expired")
        classes = " ".join([state] * (state != "none") + ["barred"] * barred)
        sign = BARRED_SIGN if barred else SIGNS[state]
        marks = attributes({"class": classes or None, "data_until": value if value[:1].isdigit() else None})
        return Cell(value, classes, sign, counts, Markup("<td{}>{}</td>").format(marks, sign))


def _skill_columns(db: Session, line: LineRow, stations: Sequence[StationRow]) -> list[Column]:
    """What the stations ask for, what the line's people hold, and what the plant has listed."""
    catalogue = Catalogue(db)
    names = [
        *(entry.name for entry in catalogue.entries["skill"].values() if entry.row_id),
        *skill_names(db, line.id),
        *(name for station in stations for name in station.skills if not catalogue.has("ability", name)),
        *(name for station in stations for name in station.requires),
    ]
    spelt = {fold(name): name for name in names}
    return [
        Column(key, spelt[key], frozenset([key])) for key in sorted(spelt, key=lambda k: natural(spelt[k]))
    ]
