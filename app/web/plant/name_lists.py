"""Stations and workers from a typed or pasted list of names, one to a row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model.base import fold, folded
from app.model.limits import MOST_STATIONS, MOST_TEXT_LENGTH, MOST_WORKERS
from app.store.stations import next_station_place, stations_of
from app.store.tables.stations import StationRow
from app.store.tables.workers import WorkerRow
from app.store.workers import join_line, workers_of
from app.web.forms import Form
from app.web.plant.listing import plain
from app.wording import listed

MOST_LIST_LENGTH = 200_000
# A comma parts off a badge number only: "García, Ana" is one name.
CELL_BREAK = re.compile(r"[\t;]|,(?=\s*[^\s,]{0,20}[0-9][^\s,]{0,20}\s*$)")


@dataclass(frozen=True)
class Added:
    count: int
    warning: str = ""


def _rows(form: Form, field: str) -> Iterator[tuple[int, str]]:
    for number, row in enumerate(form.text(field, longest=MOST_LIST_LENGTH, lines=True).split("\n"), 1):
        if len(row.strip()) > MOST_TEXT_LENGTH:
            form.reject(field, f"Row {number} is longer than {MOST_TEXT_LENGTH} characters.")
        elif row.strip():
            yield number, row.strip()


def add_stations(db: Session, line_id: int, form: Form, field: str) -> Added:
    present = stations_of(db, line_id)
    taken = set(folded(name for station in present for name in (station.name, station.key)))
    names = []
    for number, name in _rows(form, field):
        if "\t" in name:
            form.reject(field, f"Row {number} has several columns. Paste only the names, or use Import.")
        elif fold(name) in taken:
            form.reject(field, f"Row {number}: there is already a station called {name}.")
        taken.add(fold(name))
        names.append(name)
    if len(present) + len(names) > MOST_STATIONS:
        form.reject(field, f"A line can have at most {MOST_STATIONS} stations.")
    if form.ok:
        places = enumerate(names, next_station_place(db, line_id))
        db.add_all(StationRow(line_id=line_id, name=name, place=place) for place, name in places)
    return Added(len(names))


def _name_and_badge(row: str) -> tuple[str, str | None]:
    """Raises `ValueError` where the row is neither a name nor a name with a badge number."""
    cells = [" ".join(cell.split()) for cell in CELL_BREAK.split(row) if cell.strip()]
    if len(cells) == 1:
        return cells[0], None
    name, badge = sorted(cells, key=lambda cell: sum(map(str.isdigit, cell)) / len(cell))
    if not any(map(str.isdigit, badge)):  # more likely a surname and a first name
        raise ValueError(row)
    return name, badge


def add_workers(db: Session, line_id: int, shift_id: int | None, form: Form, field: str) -> Added:
    """A known badge number brings that person to the line. A name alone never does."""
    everyone = db.scalars(select(WorkerRow).where(~WorkerRow.erased)).all()
    by_badge = {worker.badge: worker for worker in everyone if worker.badge}
    present = workers_of(db, line_id)
    names_here, badges_here = {fold(w.name) for w in present}, {w.badge for w in present}
    joining = []
    for number, row in _rows(form, field):
        try:
            name, badge = _name_and_badge(row)
        except ValueError:
            form.reject(field, f"Row {number}: give a name, or a name and a badge number with a digit in it.")
            continue
        known = by_badge.get(badge or "")
        if known and fold(plain(known.name)) != fold(plain(name)):
            form.reject(field, f"Row {number}: badge {badge} belongs to {known.name}.")
        elif known and known.archived:
            form.reject(field, f"Row {number}: {known.label} is archived. Restore them under Workers.")
        elif badge and badge in badges_here:
            form.reject(field, f"Row {number}: badge {badge} is already on this line or in this list.")
        elif not badge and fold(name) in names_here:
            advice = f"If this is another person, add their badge number, as in “{name}; 1042”."
            form.reject(field, f"Row {number}: {name} is already on this line or in this list. {advice}")
        names_here.add(fold(name))
        badges_here.add(badge)
        joining.append(known or WorkerRow(name=name, badge=badge))
    if len(present) + len(joining) > MOST_WORKERS:
        form.reject(field, f"A line can have at most {MOST_WORKERS} workers.")
    if not form.ok:
        return Added(0)
    known_names = folded(worker.name for worker in everyone)
    namesakes = [worker.name for worker in joining if worker.id is None and fold(worker.name) in known_names]
    db.add_all(joining)
    db.flush()
    join_line(db, line_id, joining, shift_id)
    return Added(len(joining), namesake_warning(namesakes))


def namesake_warning(names: list[str]) -> str:
    if not names:
        return ""
    return (
        f" The plant already has someone called {listed(names)}. Namesakes are kept apart and share no "
        "skills or limitations. If it is the same person, archive the new entry and add this line to the old."
    )
