"""A pump factory that does not exist. What a line file cannot hold is added here, dated around today."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path
from zoneinfo import available_timezones

from babel.localtime import LOCALTZ
from sqlalchemy import update
from sqlalchemy.orm import Session

from app.demo.example_files import import_example
from app.store import rounds
from app.store.import_preview import Imported
from app.store.lines import add_shift
from app.store.plant import plant_today, save_plant
from app.store.skills import set_skill
from app.store.stations import stations_of
from app.store.tables.events import AbsenceRow, StationChangeRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.workers import MemberRow
from app.store.workers import workers_of

FILES = Path(__file__).parent / "plant"
LATE_SHIFT = (("14:00", "16:00"), ("16:10", "18:00"), ("18:30", "20:15"), ("20:25", "22:00"))
WEEK = dt.timedelta(days=7)


@dataclass(frozen=True)
class MadeUpPlant:
    pumps: Imported
    castings: Imported
    late_shift_id: int


def add_made_up_plant(db: Session) -> MadeUpPlant:
    save_plant(db, name="Harbour Lane Pumps (made up)", time_zone=_local_zone(), units="metric")
    pumps = import_example(db, FILES / "pump-assembly.json")
    castings = import_example(db, FILES / "casting-finishing.json")
    late_shift_id = _split_into_shifts(db, pumps)
    today = plant_today(db)
    _add_expiries(db, pumps, today)
    _add_limitations(db, pumps, today)
    _add_ranking_round(db, pumps.line_id, today)
    _add_rodgers_ratings(db, pumps.line_id)
    _add_coming_changes(db, pumps, today)
    db.flush()
    return MadeUpPlant(pumps, castings, late_shift_id)


def _local_zone() -> str:
    """So that the shift under way is the one that the visitor's own clock shows."""
    name = str(LOCALTZ)
    return name if name in available_timezones() else "UTC"


def _split_into_shifts(db: Session, pumps: Imported) -> int:
    late = add_shift(db, pumps.line_id, "Late shift", [{"start": a, "end": b} for a, b in LATE_SHIFT])
    ids = [worker.id for worker in workers_of(db, pumps.line_id)]
    half = len(ids) // 2
    for shift_id, crew in ((pumps.shift_id, ids[:half]), (late.id, ids[half:])):
        db.execute(update(MemberRow).where(MemberRow.worker_id.in_(crew)).values(shift_id=shift_id))
    return late.id


def _add_expiries(db: Session, pumps: Imported, today: dt.date) -> None:
    """One has run out, one soon will, and the others have time."""
    for badge, skill, weeks in (
        ("1054", "Electrical work", -2),
        ("1040", "Press safety", 3),
        ("1047", "Electrical work", 30),
        ("1068", "Electrical work", 44),
        ("1145", "Electrical work", 21),
    ):
        set_skill(db, pumps.worker_ids[badge], skill, today + weeks * WEEK)


def _add_limitations(db: Session, pumps: Imported, today: dt.date) -> None:
    stations = {station.name: station.id for station in stations_of(db, pumps.line_id)}
    back = LimitationRow(
        worker_id=pumps.worker_ids["1075"],
        starts=today - 3 * WEEK,
        ends=today + 9 * WEEK,
        review=today + WEEK,
        limitations={"trunk flexion": 2, "trunk rotation": 2},
    )
    wrist = LimitationRow(
        worker_id=pumps.worker_ids["1096"],
        starts=today - 10 * WEEK,
        review=today - dt.timedelta(days=2),
        limitations={"hand turning": 1, "pinching": 1},
        barred=[stations["Casing bolting"]],
    )
    returning = LimitationRow(
        worker_id=pumps.worker_ids["1229"],
        starts=today - WEEK,
        ends=today + 5 * WEEK,
        steps=[{"from": (today - WEEK).isoformat(), "minutes": 360}],
        max_minutes={str(stations["Packing"]): 120},
    )
    db.add_all([back, wrist, returning])


def _add_rodgers_ratings(db: Session, line_id: int) -> None:
    """They give the risk levels that the line's file has."""
    ratings = {
        "Housing loading": {"back": "322", "legs and knees": "222"},
        "Casing bolting": {"shoulders": "313"},
    }
    for station in stations_of(db, line_id):
        station.rodgers = ratings.get(station.name, {})


def _add_coming_changes(db: Session, pumps: Imported, today: dt.date) -> None:
    """A holiday and a day of maintenance, both after the days that are published."""
    station = next(s for s in stations_of(db, pumps.line_id) if s.name == "Paint touch-up")
    day = today + WEEK + dt.timedelta(days=2)
    db.add(AbsenceRow(worker_id=pumps.worker_ids["1103"], first=day, last=day + WEEK))
    db.add(StationChangeRow(station_id=station.id, first=day, last=day, crew=0))


def _add_ranking_round(db: Session, line_id: int, today: dt.date) -> None:
    """It is open, and those who have a ranking have answered."""
    round_ = rounds.open_round(db, line_id, today + WEEK)
    ranked = sorted(rounds.ranked_workers(db, line_id))
    channels = ("link", "link", "kiosk", "link", "paper")
    for index, (worker_id, places) in enumerate(rounds.places_on_line(db, line_id, ranked).items()):
        rounds.save_answer(db, round_, worker_id, rounds.Wishes(places), channels[index % len(channels)])
