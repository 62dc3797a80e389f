"""A medical limitation's form, and what it would rule out. Only for viewers with medical access."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model.base import fold, folded
from app.model.periods import MINUTES_A_DAY
from app.model.rules import PROTECTIONS
from app.store.catalogue import Catalogue
from app.store.cover import lines_with_stations
from app.store.limitations import Medical
from app.store.restrictions import reasons
from app.store.skills import STATION_SKILL
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.web.forms import Form
from app.web.plant.station_form import spellings

LEVELS = {"1": "Low", "2": "High", "3": "Unable"}
LISTS = ("cannot", "barred")
STEP_ROWS = range(1, 27)
RESTRICTING = ("limitations", "cannot", "barred", "max_minutes", "max_work_minutes", "steps")


@dataclass(frozen=True)
class Effect:
    """What medical data comes to on one line."""

    line: LineRow
    stations: list[StationRow]
    reasons: dict[int, list[str]]  # by the id of each station that is ruled out
    waived: list[str]  # the stations that are allowed only because a rule is off


def effects(lines: list[tuple[LineRow, list[StationRow]]], medical: Medical) -> list[Effect]:
    found = []
    for line, stations in lines:
        why = reasons(line.rules, stations, medical)
        strictly = reasons(dict.fromkeys(PROTECTIONS, True), stations, medical)
        waived = [station.label for station in stations if station.id in strictly and station.id not in why]
        found.append(Effect(line, stations, why, waived))
    return found


class LimitationForm:
    def __init__(self, db: Session, record: LimitationRow) -> None:
        self.record = record
        self.lines = lines_with_stations(db, record.worker_id)
        self.stations = [station for _, stations in self.lines for station in stations]
        # A bar on a line that they have left, or on an archived station, must survive an edit.
        named = {*record.barred, *map(int, record.max_minutes)} - {station.id for station in self.stations}
        self.elsewhere = list(db.scalars(select(StationRow).where(StationRow.id.in_(named))))
        self.catalogue = Catalogue(db, self.stations)
        self.catalogue.add("movement", record.limitations)
        asked = (name for station in self.stations for name in (*station.requires, *station.skills))
        self.catalogue.add("ability", (name for name in asked if not name.startswith(STATION_SKILL)))
        self.catalogue.add("ability", record.cannot)

    def fields(self) -> dict[str, object]:
        record = self.record
        fields: dict[str, object] = {
            "starts": record.starts,
            "ends": record.ends,
            "review": record.review,
            "cannot": [fold(name) for name in record.cannot],
            "barred": record.barred,
            "max_work_minutes": record.max_work_minutes,
        }
        fields |= {f"level.{fold(name)}": level for name, level in record.limitations.items() if level}
        fields |= {f"minutes.{station_id}": most for station_id, most in record.max_minutes.items()}
        for row, step in enumerate(record.steps, 1):
            fields |= {f"step.from.{row}": step["from"], f"step.minutes.{row}": step["minutes"]}
        return fields

    def words(self) -> dict[str, dict[str, str]]:
        return {f"level.{key}": LEVELS for key in self.catalogue.entries["movement"]}

    def read(self, form: Form) -> dict[str, Any]:
        """New values for the record's columns. They are whole only if the form is still `ok`."""
        starts, ends, review = (form.date(name) for name in ("starts", "ends", "review"))
        for name, date in (("ends", ends), ("review", review)):
            if starts and date and date < starts:
                form.reject(name, "This is before the first day.")
        movements = spellings(self.catalogue.names("movement"), self.record.limitations)
        levels = {
            name: form.choice(f"level.{key}", LEVELS, required=False) for key, name in movements.items()
        }
        abilities = spellings(self.catalogue.names("ability"), self.record.cannot)
        ids = [station.id for station in (*self.stations, *self.elsewhere)]
        minutes = {str(id_): form.number(f"minutes.{id_}", least=0, most=MINUTES_A_DAY) for id_ in ids}
        offered = {*(f"level.{key}" for key in movements), *(f"minutes.{id_}" for id_ in ids)}
        typed = {name for name in form.values if name.startswith(("level.", "minutes.")) and form.value(name)}
        if (
            typed - offered
            or set(form.many("cannot")) - abilities.keys()
            or (set(form.many("barred")) - minutes.keys())
        ):
            form.reject(
                None, "A station or movement that you chose is no longer listed. Check, then save again."
            )
        return {
            "starts": starts,
            "ends": ends,
            "review": review,
            "limitations": {name: int(level) for name, level in levels.items() if level},
            "cannot": [name for key, name in abilities.items() if form.has("cannot", key)],
            "barred": [id_ for id_ in ids if form.has("barred", id_)],
            "max_minutes": {id_: most for id_, most in minutes.items() if most is not None},
            "max_work_minutes": form.number("max_work_minutes", least=0, most=MINUTES_A_DAY),
            "steps": list(_steps(form, starts, ends)),
        }

    def unmatched(self, values: Medical) -> list[str]:
        """Entries that no station of the worker's lines mentions, and that so rule nothing out."""
        moved = folded(name for s in self.stations for name in (*(s.movements or ()), *(s.frequencies or ())))
        asked = folded(name for s in self.stations for name in (*s.requires, *s.skills))
        return [
            *(name for name in values["limitations"] if fold(name) not in moved),
            *(name for name in values["cannot"] if fold(name) not in asked),
        ]


def _steps(form: Form, starts: dt.date | None, ends: dt.date | None) -> Iterator[dict[str, Any]]:
    previous = None
    for row in STEP_ROWS:
        date_field, minutes_field = f"step.from.{row}", f"step.minutes.{row}"
        if not (form.value(date_field) or form.value(minutes_field).strip()):
            continue
        date = form.date(date_field, required=True)
        minutes = form.number(minutes_field, required=True, least=0, most=MINUTES_A_DAY)
        if date is None or minutes is None:
            continue
        if previous and date <= previous:
            form.reject(date_field, "Each step must start after the one above.")
        elif not (starts or date) <= date <= (ends or date):
            form.reject(date_field, "This is outside the limitation's first and last day.")
        previous = date
        yield {"from": date.isoformat(), "minutes": minutes}
