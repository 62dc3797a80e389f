"""The rules that a planner chooses for a line."""

from typing import Annotated, Literal

from pydantic import Field

from app.model.base import Amount, AnyCase, Flag, Key, Ordinal, Positive, Record

PROTECTIONS = ("unable_bars_station", "high_bars_high")  # the rules that act on limitations


class HourRule(Record):
    """The least and the most time a day at some stations together, for the named workers or for all."""

    stations: Annotated[tuple[Key, ...], Field(min_length=1)]
    workers: tuple[Key, ...] | None = None
    min_minutes: Amount | None = None
    max_minutes: Amount | None = None


class Rules(Record):
    rotation: Annotated[Literal["free", "cyclic"], AnyCase] = "free"
    ring_size: Annotated[Ordinal, Field(ge=2, le=48)] | None = None
    max_stay_minutes: Positive | None = None
    max_visits: Ordinal | None = None
    unable_bars_station: Flag = True
    high_bars_high: Flag = False
    everyone_works: Flag = False
    no_repeated_strain: Flag = False  # Botti 2017, Equation 8
    hours: tuple[HourRule, ...] = ()


class Pin(Record):
    worker: Key
    period: Ordinal
    station: Key | None
