"""A published day with names on it, as pages and sheets show it."""

import datetime as dt
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

from fastapi import Depends, HTTPException
from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from app.measures.redaction import redacted_findings
from app.model import Finding, Line, Plan, Worker
from app.store.flags import refresh_flags, still_to_come
from app.store.published import names_in, rota_in_force, rotas
from app.store.rota import Rota, Team, breaks, instant
from app.store.tables.lines import ShiftRow
from app.store.tables.published import PublishedDayRow
from app.store.viewer import Viewer
from app.web.access import Db, Staff, require_line
from app.web.daily.clock import date_or
from app.web.template_helpers import by_name

LOOK_AHEAD = dt.timedelta(days=14)
HANDOVER = dt.timedelta(hours=2)  # the next shift shows this long before it starts


def day_url(shift_id: int, date: dt.date) -> str:
    return f"/published/{shift_id}/{date}"


@dataclass(frozen=True)
class Board:
    rota: Rota
    names: Mapping[int, str]
    now: dt.datetime

    @property
    def row(self) -> PublishedDayRow:
        return self.rota.row

    @property
    def url(self) -> str:
        return day_url(self.row.shift_id, self.row.date)

    @cached_property
    def line(self) -> Line:
        return self.rota.named(self.names)

    @property
    def plan(self) -> Plan:
        return self.rota.plan

    @property
    def hours(self) -> str:
        return f"{self.line.periods[0].start}–{self.line.periods[-1].end}"

    @property
    def breaks(self) -> list[str]:
        return breaks(self.line)

    @property
    def has_begun(self) -> bool:
        return self.row.starts_at <= self.now

    @property
    def is_over(self) -> bool:
        return self.row.ends_at <= self.now

    @cached_property
    def running(self) -> int | None:
        """The index of the period under way. There is none in a break."""
        times = enumerate(self.line.spans)
        line = self.line
        return next((p for p, s in times if instant(line, s.start) <= self.now < instant(line, s.end)), None)

    @cached_property
    def coming(self) -> int | None:
        times = enumerate(self.line.spans)
        return next((period for period, span in times if self.now < instant(self.line, span.start)), None)

    @property
    def minutes_to_go(self) -> float:
        """Until the next changeover, or else the end of the shift."""
        then = (
            self.row.ends_at
            if self.coming is None
            else instant(self.line, self.line.spans[self.coming].start)
        )
        return -((self.now - then).total_seconds() // 60)

    @property
    def glance(self) -> list[tuple[str, int]]:
        """The one or two periods that matter now, each with its heading."""
        if not self.has_begun:
            return list(zip(("First", "Then"), range(len(self.line.periods)), strict=False))
        if self.running is None and self.coming is not None:
            return list(zip(("Next", "Then"), range(self.coming, len(self.line.periods)), strict=False))
        return [(word, p) for word, p in (("Now", self.running), ("Next", self.coming)) if p is not None]

    @property
    def worker_choices(self) -> list[tuple[str, str]]:
        return [(worker.key, worker.name) for worker in by_name(self.line.workers)]

    @property
    def station_choices(self) -> list[tuple[str, str]]:
        last = len(self.line.periods) - 1
        return [(station.key, station.name) for station in self.line.stations if station.places(last)[1]]

    def place(self, worker: Worker, period: int) -> str:
        key = self.plan[worker.key][period]
        return self.line.station(key).name if key else "Free" if worker.is_present(period) else "Away"

    def monitor(self, team: Team) -> str:
        return self.names[team.monitor_id] if team.monitor_id else team.monitor_name

    def monitor_of(self, worker: Worker) -> str:
        return next((self.monitor(team) for team in self.rota.teams if worker.key in team.workers), "")


def boards_of(db: Session, days: Sequence[Rota], now: dt.datetime) -> list[Board]:
    """With their flags up to date."""
    refresh_flags(db, (day.row for day in days), now)
    names = names_in(db, days)
    return [Board(day, names, now) for day in days]


def _soon(now: dt.datetime, line_ids: Collection[int] | None) -> list[ColumnElement[bool]]:
    dates = (now - dt.timedelta(days=2)).date(), (now + LOOK_AHEAD).date()
    return [*still_to_come(now, line_ids), PublishedDayRow.date.between(*dates)]


def next_starts(db: Session, line_ids: Collection[int] | None, now: dt.datetime) -> dict[int, dt.datetime]:
    """When each line's running or next shift starts, for those that have one soon."""
    day = PublishedDayRow
    query = select(day.line_id, func.min(day.starts_at)).where(*_soon(now, line_ids)).group_by(day.line_id)
    return dict(db.execute(query).all())


def boards_now(db: Session, line_ids: Collection[int], now: dt.datetime) -> dict[int, list[Board]]:
    """Each line's shifts that are under way or about to start, or else its next one."""
    day = PublishedDayRow
    soon = select(day.id, day.line_id, day.starts_at).where(*_soon(now, line_ids))
    chosen: dict[int, list[int]] = defaultdict(list)
    for day_id, line_id, starts_at in db.execute(soon.order_by(day.starts_at)):
        if starts_at <= now + HANDOVER or not chosen[line_id]:
            chosen[line_id].append(day_id)
    wanted = (
        select(day).where(day.id.in_([id_ for ids in chosen.values() for id_ in ids])).order_by(day.starts_at)
    )
    found: dict[int, list[Board]] = defaultdict(list)
    for board in boards_of(db, rotas(db, wanted), now):
        found[board.row.line_id].append(board)
    return found


def as_told(findings: Iterable[Finding], viewer: Viewer) -> list[Finding]:
    """Without medical facts, and for a supervisor without doses."""

    def plain(finding: Finding) -> Finding:
        if finding.rule == "limit" and not viewer.can_plan:
            who = finding.message.partition(" is over the ")[0]
            return finding.changed(
                rule="restriction", hazard=None, message=f"This day is more than {who} may do."
            )
        # Periods that an absence has cut in two have other numbers than on the sheet.
        return finding.changed(message=re.sub(r"in period \d+ \(([^)]*)\)", r"for \1", finding.message))

    return list({finding.message: finding for finding in map(plain, redacted_findings(findings))}.values())


def _own_shift(db: Db, viewer: Staff, shift_id: int) -> ShiftRow:
    shift = db.get(ShiftRow, shift_id)
    if shift is None:
        raise HTTPException(404, "There is no such shift.")
    require_line(viewer, shift.line_id)
    return shift


OwnShift = Annotated[ShiftRow, Depends(_own_shift)]


def _in_force(db: Db, shift: OwnShift, date: str) -> Rota:
    rota = rota_in_force(db, shift.id, date_or(date))
    if rota is None:
        raise HTTPException(404, "No plan is published for this shift on this date.")
    return rota


InForce = Annotated[Rota, Depends(_in_force)]  # for a path that holds {shift_id} and {date}
