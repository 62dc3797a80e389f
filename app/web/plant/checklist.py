"""What a line still lacks, with the page that mends it. Nothing here is medical."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from sqlalchemy.orm import Session

from app.model import InputError
from app.store.building import build_from
from app.store.cover import able_to_take
from app.store.flags import count_flagged, refresh_some_flags
from app.store.hazards import measurement_gap, scale_of
from app.store.line_records import LineRecords
from app.store.tables.base import now
from app.store.tables.lines import ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow
from app.wording import listed, plural

MOST_DAYS_CHECKED = 60


@dataclass(frozen=True)
class Item:
    title: str
    state: Literal["done", "missing", "optional"]  # a plan can be made while nothing is missing
    text: str
    page: str
    action: str


def days_flagged(db: Session, line_ids: Collection[int]) -> int:
    """Published days that are still to come and no longer keep every rule."""
    refresh_some_flags(db, now(), line_ids, MOST_DAYS_CHECKED)
    db.commit()  # a new snapshot, which holds the new flags
    return count_flagged(db, now(), line_ids)


def needed(db: Session, records: LineRecords) -> list[Item]:
    shifts = [shift for shift in records.shifts if not shift.archived]
    items = [_stations(records), _workers(records), _shifts(shifts)]
    if all(item.state == "done" for item in items):
        items += [*_staffing(db, records, shifts), *_measurements(records, shifts)]
    if all(item.state == "done" for item in items):
        items += _other_faults(records, shifts)
    return items


def helpful(records: LineRecords) -> list[Item]:
    stations, workers = records.stations, records.members.keys() & records.workers.keys()

    def share(title: str, have: int, of: int, what: str, why: str, page: str, action: str) -> Item:
        done = 0 < have == of
        text = (f"{have} of {of} {what}. " if of else "") + ("" if done else why)
        return Item(title, "done" if done else "optional", text, page, "Change" if done else action)

    demanding = sum(bool(station.requires) for station in stations)
    return [
        share(
            "Movement demands",
            sum(station.assessed for station in stations),
            len(stations),
            "stations assessed",
            "Plans spread the strain by these. A limited movement bars every unassessed station.",
            "stations",
            "Assess stations",
        ),
        Item("Skills", "done", f"Training is required at {plural(demanding, 'station')}.", "skills", "Change")
        if demanding
        else Item(
            "Skills", "optional", "Everyone counts as trained for every station.", "skills", "Tick skills"
        ),
        Item("Hazards", "done", f"{listed(list(records.line.hazards))}.", "hazards", "Change")
        if records.line.hazards
        else Item(
            "Hazards",
            "optional",
            "Keep noise, lifting or vibration within daily limits.",
            "hazards",
            "Add a hazard",
        ),
        share(
            "Workers' wishes",
            sum(bool(records.rankings[id_]) for id_ in workers),
            len(workers),
            "workers have ranked the stations",
            "They can answer on a phone in a minute.",
            "rankings",
            "Ask workers",
        ),
        share(
            "Floor layout",
            sum(station.x is not None for station in stations),
            len(stations),
            "stations placed",
            "It shows each worker's path, and how far they walk.",
            "layout",
            "Place stations",
        ),
    ]


def _stations(records: LineRecords) -> Item:
    if not records.stations:
        return Item("Stations", "missing", "Their names are enough to start.", "stations", "Add stations")
    text = f"{plural(len(records.stations), 'station')}: {listed([s.label for s in records.stations])}."
    return Item("Stations", "done", text, "stations", "Change")


def _workers(records: LineRecords) -> Item:
    count = len(records.members.keys() & records.workers.keys())
    if not count:
        return Item("Workers", "missing", "Their names are enough to start.", "workers", "Add workers")
    return Item("Workers", "done", f"{plural(count, 'worker')}.", "workers", "Change")


def _shifts(shifts: Sequence[ShiftRow]) -> Item:
    if not shifts:
        return Item("Shifts", "missing", "Say when people change stations.", "shifts", "Add a shift")
    told = [f"{s.name} ({s.hours}, {plural(len(s.period_rows), 'period')})" for s in shifts]
    return Item("Shifts", "done", f"{listed(told)}.", "shifts", "Change")


def _staffing(db: Session, records: LineRecords, shifts: Sequence[ShiftRow]) -> Iterator[Item]:
    members = {id_: member for id_, member in records.members.items() if id_ in records.workers}
    able = able_to_take(db, records.line, records.stations, members.keys(), records.today)
    for shift in shifts:
        crew = {id_ for id_, member in members.items() if member.shift_id in (None, shift.id)}
        periods = range(1, len(shift.period_rows) + 1)
        places = max(sum(s.crew for s in records.stations if number not in s.closed) for number in periods)
        thin = [
            station.label
            for station in records.stations
            if len(able[station.id] & crew) < station.crew and set(periods) - set(station.closed)
        ]
        if len(crew) < places:
            text = f"{shift.name} has {plural(len(crew), 'worker')} for {plural(places, 'place')}."
            yield Item("Enough people", "missing", text, "workers", "Add workers")
        elif thin:
            text = f"Too few people on {shift.name} can take {listed(thin)}."
            yield Item("Cover", "missing", text, f"skills?shift={shift.id}", "See who can")
        elif short := max(_unfillable(records.stations, able, members, crew, number) for number in periods):
            text = (
                f"On {shift.name}, {plural(short, 'place')} would stay empty: too few can take the stations."
            )
            yield Item("Cover", "missing", text, f"skills?shift={shift.id}", "See who can")


def _unfillable(
    stations: Sequence[StationRow],
    able: Mapping[int, set[int]],
    members: Mapping[int, MemberRow],
    crew: set[int],
    period: int,
) -> int:
    """How many places are left over in a period, however the people at work are seated."""
    from scipy.sparse import csgraph, csr_array  # SciPy would slow every start of the server

    present = [id_ for id_ in crew if period not in members[id_].away]
    open_now = [station for station in stations if period not in station.closed]
    may = np.array([[id_ in able[station.id] for id_ in present] for station in open_now], dtype=bool)
    places = may.reshape(len(open_now), len(present)).repeat([station.crew for station in open_now], axis=0)
    return int((csgraph.maximum_bipartite_matching(csr_array(places), "column") < 0).sum())


def _measurements(records: LineRecords, shifts: Sequence[ShiftRow]) -> Iterator[Item]:
    for name, definition in records.line.hazards.items():
        scale = scale_of(name, definition)
        if gaps := [s.label for s in records.stations if measurement_gap(scale, s, shifts)]:
            text = f"{name} is not measured at {listed(gaps)}. Not measured is not zero."
            yield Item("Measurements", "missing", text, "hazards", "Enter measurements")


def _other_faults(records: LineRecords, shifts: Sequence[ShiftRow]) -> Iterator[Item]:
    """Whatever else would stop a plan, found by building the line as planning does."""
    pages = {"stations": "stations", "periods": "shifts", "rules": "rules", "pins": "rules", "goal": "plan"}
    for shift in shifts:
        try:
            build_from(records, shift.id)
        except InputError as error:
            fault = error.faults[0]
            page = pages.get(str(fault.path[0]), "hazards") if fault.path else "workers"
            text = f"{fault.owner}: {fault.cause}" if fault.owner else fault.cause
            yield Item(shift.name, "missing", text, "layout" if "position" in fault.path else page, "Correct")
