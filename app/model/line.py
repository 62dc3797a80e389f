"""Everything that one planning run needs."""

import datetime as dt
from collections import Counter
from collections.abc import Callable, Mapping
from functools import cached_property, wraps
from typing import Annotated, Literal, TypeVar, cast

from pydantic import Field

from app.model import limits
from app.model.base import Flag, Number, Record, Text
from app.model.calendar import DatedChange
from app.model.hazard import Hazard
from app.model.periods import Period, Span, lay_out
from app.model.rules import Pin, Rules
from app.model.settings import ScoreSettings
from app.model.station import Station
from app.model.worker import Worker

Plan = Mapping[str, tuple[str | None, ...]]  # worker key → station key in each period; None is free
Day = tuple[Station | None, ...]
Date = Annotated[dt.date, Field(ge=dt.date(1970, 1, 1), le=dt.date(2200, 1, 1))]
Derived = TypeVar("Derived")


class Line(Record):
    format: Literal[1]
    name: Text
    source: Annotated[str, Field(strict=True, max_length=2_000)] | None = None
    redacted: Flag = False  # medical data was left out, so it must not be planned from
    date: Date | None = None
    time_zone: Text | None = None
    periods: Annotated[tuple[Period, ...], Field(min_length=1, max_length=limits.MOST_PERIODS)]
    stations: Annotated[tuple[Station, ...], Field(min_length=1, max_length=limits.MOST_STATIONS)]
    workers: Annotated[tuple[Worker, ...], Field(min_length=1, max_length=limits.MOST_WORKERS)]
    hazards: Annotated[dict[Text, Hazard], Field(max_length=limits.MOST_HAZARDS)] = {}
    rules: Rules = Rules()
    pins: tuple[Pin, ...] = ()
    goal: Annotated[
        tuple[dict[Text, Number], ...], Field(min_length=1, max_length=limits.MOST_GOAL_LEVELS)
    ] = ({"fatigue": 1.0},)
    settings: ScoreSettings = ScoreSettings()
    changes: tuple[DatedChange, ...] = ()

    @cached_property
    def spans(self) -> tuple[Span, ...]:
        return lay_out(self.periods, self.date, self.time_zone)

    @cached_property
    def station_index(self) -> dict[str, int]:
        return {station.key: index for index, station in enumerate(self.stations)}

    @cached_property
    def worker_index(self) -> dict[str, int]:
        return {worker.key: index for index, worker in enumerate(self.workers)}

    @cached_property
    def goal_scores(self) -> frozenset[str]:
        return frozenset(score for level in self.goal for score, weight in level.items() if weight)

    @cached_property
    def _namesakes(self) -> set[tuple[type, str]]:
        parts: list[Worker | Station] = [*self.workers, *self.stations]
        return {name for name, count in Counter((type(p), p.name) for p in parts).items() if count > 1}

    def station(self, key: str) -> Station:
        return self.stations[self.station_index[key]]

    def worker(self, key: str) -> Worker:
        return self.workers[self.worker_index[key]]

    def label(self, part: Worker | Station) -> str:
        """The name to show: namesakes are told apart by badge number."""
        shared = (type(part), part.name) in self._namesakes
        return f"{part.name} ({part.id})" if shared and part.id else part.name

    def day(self, plan: Plan, worker: Worker) -> Day:
        return tuple(None if key is None else self.station(key) for key in plan[worker.key])


def per_line(derive: Callable[[Line], Derived]) -> Callable[[Line], Derived]:
    """Compute once for each line. Lines are frozen, so the value lives and dies with its line."""
    slot = f"{derive.__module__}.{derive.__qualname__}"

    @wraps(derive)
    def cached(line: Line) -> Derived:
        known = line.__dict__
        if slot not in known:
            known[slot] = derive(line)
        return cast(Derived, known[slot])

    return cached
