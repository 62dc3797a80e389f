"""A worker's own days, behind their personal link."""

import datetime as dt

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.files.calendar_feed import CalendarEvent, write_calendar
from app.store.exposure import Entry, exposure_of
from app.store.exposure_totals import stretches
from app.store.flags import refresh_flags
from app.store.published import worker_names
from app.store.rota import spells
from app.store.tables.workers import WorkerRow
from app.web.access import Db
from app.web.daily.clock import Now, date_or, week_of
from app.web.formats import plant_zone
from app.web.personal import Holder
from app.web.rendering import render
from app.web.sessions import public_url

router = APIRouter(prefix="/my/{token}")
DAY = dt.timedelta(days=1)
BEING_CHANGED = "Being changed: ask your supervisor"
FEED_BEFORE, FEED_AFTER = 7 * DAY, 35 * DAY


def _entries(db: Session, worker: WorkerRow, first: dt.date, last: dt.date, now: dt.datetime) -> list[Entry]:
    entries = exposure_of(db, [worker.id], first, last)[worker.id]
    refresh_flags(db, (entry.rota.row for entry in entries), now)
    return entries


@router.get("/day")
def my_day(request: Request, db: Db, now: Now, worker: Holder, date: str = "") -> Response:
    """Without a date: the shift under way, or else the next."""
    today = now.astimezone(plant_zone(request)).date()
    shown = date_or(date, today)
    if not date:
        near = exposure_of(db, [worker.id], today - DAY, today + 7 * DAY)[worker.id]
        shown = next((entry.date for entry in near if entry.rota.row.ends_at > now), today)
    entries = _entries(db, worker, shown, shown, now)
    teams = [team for entry in entries for team in entry.rota.teams if str(worker.id) in team.workers]
    names = worker_names(db, {team.monitor_id for team in teams if team.monitor_id})
    return render(
        request,
        "daily/my_day.html",
        worker=worker,
        now=now,
        today=today,
        date=shown,
        before=shown - DAY,
        after=shown + DAY,
        record=next(iter(stretches(entries)), None),
        monitors=[name for team in teams if (name := names.get(team.monitor_id or 0, team.monitor_name))],
        spells=spells,
    )


@router.get("/week")
def my_week(request: Request, db: Db, now: Now, worker: Holder, date: str = "") -> Response:
    today = now.astimezone(plant_zone(request)).date()
    dates = week_of(date_or(date, today))
    return render(
        request,
        "daily/my_week.html",
        worker=worker,
        now=now,
        today=today,
        dates=dates,
        before=dates[0] - 7 * DAY,
        after=dates[0] + 7 * DAY,
        record=stretches(_entries(db, worker, dates[0], dates[-1], now)),
        feed=public_url(request, f"/my/{worker.link_token}/calendar.ics"),
        spells=spells,
    )


@router.get("/calendar.ics")
def calendar_feed(db: Db, now: Now, worker: Holder) -> Response:
    """It holds no name and no dose, because calendar services keep a copy."""
    events = [
        CalendarEvent(
            uid=f"{worker.id}-{row.shift_id}-{row.date}-{number}@ergorota",
            revision=row.revision,
            made_at=row.made_at,
            starts_at=stint.starts_at,
            ends_at=stint.ends_at,
            title=BEING_CHANGED if row.flagged and row.ends_at > now else stint.station or "Free",
            place=row.line_name,
            tentative=row.flagged,
        )
        for entry in _entries(db, worker, now.date() - FEED_BEFORE, now.date() + FEED_AFTER, now)
        for row in [entry.rota.row]
        for number, stint in enumerate(spells(entry.stints), 1)
    ]
    return Response(write_calendar("My stations", events), media_type="text/calendar")
