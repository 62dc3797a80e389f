"""The plant's name, time zone, units and paper size."""

import datetime as dt
from zoneinfo import ZoneInfo

from sqlalchemy.orm import Session

from app.store.tables.plant import PlantRow


def get_plant(session: Session) -> PlantRow:
    """The stored plant, or the defaults while nobody has entered one."""
    return session.get(PlantRow, 1) or PlantRow(id=1, name="", time_zone="UTC", units="metric", paper="a4")


def plant_is_set(session: Session) -> bool:
    return session.get(PlantRow, 1) is not None


def save_plant(session: Session, *, name: str, time_zone: str, units: str, paper: str = "a4") -> PlantRow:
    plant = get_plant(session)
    plant.name, plant.time_zone, plant.units, plant.paper = name, time_zone, units, paper
    session.add(plant)
    session.flush()
    return plant


def today_in(time_zone: str) -> dt.date:
    return dt.datetime.now(ZoneInfo(time_zone)).date()


def plant_today(session: Session) -> dt.date:
    return today_in(get_plant(session).time_zone)
