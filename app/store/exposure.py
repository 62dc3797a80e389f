"""The exposure record: what each person worked, from the published days as they were frozen."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Any
from zoneinfo import ZoneInfo

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.model import Worker
from app.model.calendar import History
from app.model.splitting import shift_minute
from app.store.published import ONE_DAY, days_of_workers, rotas
from app.store.rota import Rota, Stint, Window, instant
from app.store.tables.events import AbsenceRow
from app.store.tables.published import AttendanceRow

HISTORY_DAYS = 28


@dataclass(frozen=True)
class Entry:
    """One person on one shift of one line."""

    worker_id: int
    rota: Rota
    stints: list[Stint]
    doses: dict[str, float]  # from station data alone; a hazard whose dose is personal is left out
    gaps: tuple[Window, ...] = ()  # planned time that was not worked here

    @property
    def date(self) -> dt.date:
        return self.rota.row.date

    @property
    def work(self) -> list[Stint]:
        return [stint for stint in self.stints if stint.station_id]

    @property
    def minutes_worked(self) -> float:
        return sum(stint.minutes for stint in self.work)

    @property
    def station_minutes(self) -> dict[str, float]:
        """By the station's name on that day."""
        minutes: dict[str, float] = defaultdict(float)
        for stint in self.work:
            minutes[stint.station or ""] += stint.minutes
        return dict(minutes)


def exposure_of(
    session: Session,
    worker_ids: Collection[int],
    first: dt.date,
    last: dt.date,
    started_by: dt.datetime | None = None,
) -> dict[int, list[Entry]]:
    """Each worker's shifts in order of time, on all lines. `started_by` leaves out the time after it."""
    found: dict[int, list[Entry]] = {worker_id: [] for worker_id in worker_ids}
    for rota in rotas(session, days_of_workers(worker_ids, first, last)):
        if started_by is not None and rota.row.starts_at > started_by:
            continue
        for key in rota.row.plan:
            if int(key) in found and (stints := rota.stints(key)):
                entry = Entry(int(key), rota, stints, rota.row.doses.get(key, {}))
                found[int(key)].append(_until(entry, started_by) if started_by else entry)
    absences = select(AbsenceRow).where(
        AbsenceRow.worker_id.in_(worker_ids), AbsenceRow.first <= last, AbsenceRow.last >= first
    )
    for absence in session.scalars(absences):
        found[absence.worker_id] = [_while_present(entry, absence) for entry in found[absence.worker_id]]
    return {worker_id: _in_one_place(entries) for worker_id, entries in found.items()}


def _while_present(entry: Entry, absence: AbsenceRow) -> Entry:
    """A plan that nobody repaired still shows the absent."""
    if not absence.first <= entry.date <= absence.last:
        return entry
    if absence.from_time is None or absence.first < entry.date:
        return replace(entry, stints=[])
    line = entry.rota.line
    return _until(entry, instant(line, shift_minute(line, absence.from_time)))


def _until(entry: Entry, until: dt.datetime) -> Entry:
    return _less(entry, until.replace(second=0, microsecond=0), entry.rota.row.ends_at)


def _less(entry: Entry, start: dt.datetime, end: dt.datetime) -> Entry:
    """Without the time between two instants, and without its dose."""
    if not any(stint.overlaps(start, end) for stint in entry.stints):
        return entry
    rota, stints = entry.rota, []
    leaves, returns = (f"{when.astimezone(ZoneInfo(rota.time_zone)):%H:%M}" for when in (start, end))
    for stint in entry.stints:
        if stint.starts_at < start:
            stints.append(stint if stint.ends_at <= start else replace(stint, end=leaves, ends_at=start))
        if stint.ends_at > end:
            stints.append(stint if stint.starts_at >= end else replace(stint, start=returns, starts_at=end))
    worker, gaps = Worker(name=str(entry.worker_id)), (*entry.gaps, (start, end))
    doses = {name: rota.dose(worker, name, None, gaps=gaps) for name in entry.doses}
    return replace(entry, stints=stints, doses=doses, gaps=gaps)


def _in_one_place(entries: list[Entry]) -> list[Entry]:
    """A lending line's plan shows the person until it is repaired. The later plan holds."""
    by_date = defaultdict(list)
    for entry in entries:
        by_date[entry.date].append(entry)
    settled = (_without(entry, [e for e in by_date[entry.date] if e is not entry]) for entry in entries)
    return [entry for entry in settled if entry.stints]


def _without(entry: Entry, others: list[Entry]) -> Entry:
    if not others:
        return entry
    for later in (other for other in others if other.rota.row.id > entry.rota.row.id):
        for arrives, leaves in later.rota.stays(str(entry.worker_id)):
            work = (stint for stint in later.work if stint.overlaps(arrives, leaves))
            if any(own.overlaps(stint.starts_at, stint.ends_at) for stint in work for own in entry.work):
                entry = _less(entry, arrives, leaves)
    busy = [(stint.starts_at, stint.ends_at) for other in others for stint in other.work]
    kept = [s for s in entry.stints if s.station_id or not any(s.overlaps(*times) for times in busy)]
    return replace(entry, stints=kept)


def medical_exposure(
    session: Session, worker_ids: Collection[int], first: dt.date, last: dt.date
) -> dict[tuple[int, int], dict[str, Any]]:
    """(worker, published day) → hazard → [dose, limit]. Medical data: the caller audits reading it."""
    query = select(AttendanceRow.worker_id, AttendanceRow.day_id, AttendanceRow.medical).where(
        AttendanceRow.worker_id.in_(worker_ids),
        AttendanceRow.date.between(first, last),
        AttendanceRow.medical.is_not(None),
    )
    return {(worker, day): medical for worker, day, medical in session.execute(query) if medical}


def recent_history(session: Session, worker_ids: Collection[int], before: dt.date) -> dict[int, History]:
    """The four weeks before a date, for those who have any. Stations are keyed by their ids.

    `minutes` is the time at work, free periods included. The scores are medical data.
    """
    first, last = before - HISTORY_DAYS * ONE_DAY, before - ONE_DAY
    stored = select(AttendanceRow.worker_id, AttendanceRow.day_id, AttendanceRow.scores).where(
        AttendanceRow.worker_id.in_(worker_ids), AttendanceRow.date.between(first, last)
    )
    scores = {(worker_id, day_id): values or {} for worker_id, day_id, values in session.execute(stored)}
    found = exposure_of(session, worker_ids, first, last)
    return {worker_id: _totals(entries, scores) for worker_id, entries in found.items() if entries}


def _totals(entries: Iterable[Entry], day_scores: dict[tuple[int, int], dict[str, float]]) -> History:
    minutes = 0.0
    scores: dict[str, float] = defaultdict(float)
    stations: dict[str, float] = defaultdict(float)
    for entry in entries:
        for name, value in day_scores.get((entry.worker_id, entry.rota.row.id), {}).items():
            scores[name] += value
        for stint in entry.stints:
            minutes += stint.minutes
            if stint.station_id:
                stations[stint.station_id] += stint.minutes
    return History(minutes=minutes, scores=dict(scores), station_minutes=dict(stations))


def entry_data(entry: Entry) -> dict[str, Any]:
    """An entry as JSON values."""
    row = entry.rota.row
    return {
        "date": row.date.isoformat(),
        "line": row.line_name,
        "shift": row.shift_name,
        "revision": row.revision,
        "minutes": entry.minutes_worked,
        "work": [{"start": s.start, "end": s.end, "station": s.station} for s in entry.work],
        "doses": entry.doses,
    }


def worker_export(session: Session, worker_id: int) -> dict[str, Any]:
    entries = exposure_of(session, [worker_id], dt.date.min, dt.date.max)[worker_id]
    return {"exposure_record": [entry_data(entry) for entry in entries]}


def erase_worker(session: Session, worker_id: int) -> None:
    session.execute(
        update(AttendanceRow).where(AttendanceRow.worker_id == worker_id).values(medical=None, scores=None)
    )
