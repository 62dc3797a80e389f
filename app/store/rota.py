"""A published day as it was frozen: times, stations, measurements and who stands where. Keys are row ids."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any
from zoneinfo import ZoneInfo

from app.files.line_file import line_to_data
from app.measures.check import scores_of_day
from app.measures.redaction import redact
from app.measures.registry import hazard_kinds, hazards_of
from app.measures.worked_time import Waiver, waiver_of
from app.model import Finding, Hazard, Line, Period, Plan, Station, Worker
from app.model.base import Record
from app.model.periods import clock_text, lay_out, moment
from app.model.splitting import periods_before, split_at
from app.model.validation import validated
from app.store.tables.published import PublishedDayRow

STATION_KEYS = {"name", "id", "crew", "max_crew", "closed", "exposure"}
Window = tuple[dt.datetime, dt.datetime]


class Team(Record):
    """A rotation group with its monitor. Without `stations` it is no ring."""

    workers: tuple[str, ...]
    stations: tuple[str | None, ...] = ()
    monitor_id: int | None = None
    monitor_name: str = ""  # of someone who is not among the plant's workers


@dataclass(frozen=True)
class Stint:
    """One period of one person's day. Without a station they are at work but free."""

    start: str
    end: str
    starts_at: dt.datetime
    ends_at: dt.datetime
    station_id: str | None
    station: str | None

    @property
    def minutes(self) -> float:
        return (self.ends_at - self.starts_at).total_seconds() / 60

    def overlaps(self, starts_at: dt.datetime, ends_at: dt.datetime) -> bool:
        return self.starts_at < ends_at and starts_at < self.ends_at


def spells(stints: Iterable[Stint]) -> list[Stint]:
    """With those that follow each other at one station, without a break, joined."""
    whole: list[Stint] = []
    for stint in stints:
        if whole and (whole[-1].station_id, whole[-1].ends_at) == (stint.station_id, stint.starts_at):
            whole[-1] = replace(whole[-1], end=stint.end, ends_at=stint.ends_at)
        else:
            whole.append(stint)
    return whole


def instant(line: Line, minute: int) -> dt.datetime:
    """When a dated line's clock shows that minute."""
    if line.date is None:
        raise ValueError("only a line with a date has instants")
    return moment(line.date, minute, line.time_zone or "UTC")


def minute_at(when: dt.datetime, date: dt.date, time_zone: str) -> int:
    """The reverse of `instant`."""
    wall = when.astimezone(ZoneInfo(time_zone)).replace(tzinfo=None)
    return math.floor((wall - dt.datetime.combine(date, dt.time())).total_seconds() / 60)


def breaks(line: Line) -> list[str]:
    gaps = ((before.end, after.start) for before, after in pairwise(line.spans) if after.start > before.end)
    return [f"{clock_text(start)}–{clock_text(end)}" for start, end in gaps]


def frozen_values(line: Line, plan: Plan) -> dict[str, Any]:
    """The columns of a `PublishedDayRow` that come from a dated line, keyed by ids, and its plan."""
    plain = redact(line)
    bare = Line.model_construct(
        format=1,
        name=line.name,
        date=line.date,
        time_zone=line.time_zone,
        periods=line.periods,
        stations=tuple(Station(**station.model_dump(include=STATION_KEYS)) for station in line.stations),
        workers=tuple(Worker(name=worker.key, away=worker.away) for worker in line.workers),
        hazards=line.hazards,
        goal=line.goal,
        settings=line.settings,
    )
    days = [(worker, plain.day(plan, worker)) for worker in plain.workers]
    shared = [hazard for hazard in hazards_of(plain).values() if not hazard.personal]
    return {
        "date": line.date,
        "line_name": line.name,
        "starts_at": instant(line, line.spans[0].start),
        "ends_at": instant(line, line.spans[-1].end),
        "line": line_to_data(bare),
        "plan": {worker.key: list(plan[worker.key]) for worker in line.workers},
        "doses": {
            w.key: {hazard.name: hazard.dose(w, day) for hazard in shared} for w, day in days if shared
        },
    }


def personal_values(line: Line, plan: Plan, worker: Worker) -> dict[str, Any]:
    """The columns of an `AttendanceRow` that need medical access."""
    scores = scores_of_day(line, worker, line.day(plan, worker), {})
    found = {}
    for name, hazard in hazards_of(line).items():
        if hazard.knows(worker) and (hazard.personal or name in worker.limits):
            limit = hazard.limit(worker)
            found[name] = [hazard.dose(worker, line.day(plan, worker)), None if math.isinf(limit) else limit]
    return {"scores": {name: round(value, 4) for name, value in scores.items()}, "medical": found or None}


class Rota:
    """Reads a row. All but `line` works on the raw values, because the exposure record reads many."""

    def __init__(self, row: PublishedDayRow) -> None:
        self.row = row

    @cached_property
    def line(self) -> Line:
        """Workers are named by their ids."""
        line: Line = validated(Line, self.row.line)
        return line

    @cached_property
    def plan(self) -> Plan:
        return {worker: tuple(day) for worker, day in self.row.plan.items()}

    @cached_property
    def teams(self) -> tuple[Team, ...]:
        return tuple(Team(**group) for group in self.row.groups)

    @cached_property
    def signed(self) -> frozenset[Waiver]:
        return frozenset((worker, station, hazard) for worker, station, hazard in self.row.signed)

    def covers(self, waivers: Iterable[Finding]) -> bool:
        return all(waiver_of(finding) in self.signed for finding in waivers)

    @property
    def time_zone(self) -> str:
        return str(self.row.line["time_zone"])

    @cached_property
    def hazards(self) -> dict[str, Hazard]:
        return {name: Hazard(**values) for name, values in self.row.line.get("hazards", {}).items()}

    @property
    def worker_ids(self) -> set[int]:
        return {*map(int, self.row.plan), *(team.monitor_id for team in self.teams if team.monitor_id)}

    def named(self, names: Mapping[int, str]) -> Line:
        workers = (w.changed(id=w.name, name=names[int(w.name)]) for w in self.line.workers)
        return self.line.changed(workers=tuple(workers))

    @cached_property
    def _times(self) -> list[tuple[str, str, dt.datetime, dt.datetime]]:
        periods = [Period.model_construct(**period) for period in self.row.line["periods"]]
        date, zone = self.row.date, self.time_zone
        return [
            (period.start, period.end, moment(date, span.start, zone), moment(date, span.end, zone))
            for period, span in zip(periods, lay_out(periods), strict=True)
        ]

    @cached_property
    def _station_names(self) -> dict[str | None, str]:
        return {station["id"]: station["name"] for station in self.row.line["stations"]}

    @cached_property
    def _away(self) -> dict[str, list[int]]:
        return {worker["name"]: worker.get("away", []) for worker in self.row.line["workers"]}

    def stints(self, worker: str) -> list[Stint]:
        """The periods in which the worker is present."""
        cells = enumerate(zip(self._times, self.row.plan[worker], strict=True), 1)
        return [
            Stint(*times, key, self._station_names.get(key))
            for period, (times, key) in cells
            if period not in self._away[worker]
        ]

    def stays(self, worker: str) -> list[Window]:
        """From each arrival until the worker leaves, with the breaks and free periods between."""
        runs = groupby(enumerate(self._times, 1), key=lambda period: period[0] in self._away[worker])
        present = ([times for _, times in run] for is_away, run in runs if not is_away)
        return [(run[0][2], run[-1][3]) for run in present]

    def dose(
        self,
        worker: Worker,
        name: str,
        until: dt.datetime | None,
        hazard: Hazard | None = None,
        gaps: Iterable[Window] = (),
    ) -> float:
        """The frozen measurements' dose up to an instant and outside `gaps`, under this hazard or another."""
        line, plan, left_out = self.line, self.plan, []
        for gap in (*gaps, *([(until, self.row.ends_at)] if until else [])):
            left_out.append([minute_at(when, self.row.date, self.time_zone) for when in gap])
            for minute in left_out[-1]:
                line, plan = split_at(line, plan, minute)
        missed = {p for gap in left_out for p in range(*(periods_before(line, minute) for minute in gap))}
        hazard = hazard or self.hazards[name]
        worker = worker.changed(away=tuple(sorted({*line.worker(worker.key).away, *(p + 1 for p in missed)})))
        alone = line.changed(workers=(worker,), hazards={name: hazard})
        day = tuple(None if p in missed else station for p, station in enumerate(alone.day(plan, worker)))
        return hazard_kinds()[hazard.kind](alone, name).dose(worker, day)
