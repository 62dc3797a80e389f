"""Dates and times as people read them. Months are spelled, so that no date is ambiguous."""

import datetime as dt
from zoneinfo import ZoneInfo

from babel import dates
from fastapi import Request
from jinja2 import pass_context
from jinja2.runtime import Context

from app.store.plant import get_plant
from app.web.sessions import database_for

LOCALE = "en_GB"


def format_date(day: dt.date | None, style: str = "medium") -> str:
    """`style` is medium (21 Dec 2026), full (Monday, 21 December 2026) or a pattern such as "EEE d MMM"."""
    return "–" if day is None else dates.format_date(day, style, locale=LOCALE)


def format_day(date: dt.date | None, long: bool = False) -> str:
    """With the weekday: Mon 21 Dec 2026, or when `long`, Monday 21 December 2026."""
    if date is None:
        return "–"
    return f"{date:%A} {date.day} {date:%B %Y}" if long else f"{date:%a} {date.day} {date:%b %Y}"


def plant_zone(request: Request) -> ZoneInfo:
    if not hasattr(request.state, "zone"):
        with database_for(request).read() as db:
            request.state.zone = ZoneInfo(get_plant(db).time_zone)
    zone: ZoneInfo = request.state.zone
    return zone


@pass_context
def format_instant(context: Context, instant: dt.datetime | None, pattern: str = "d MMM y, HH:mm") -> str:
    """On the plant's clock."""
    if instant is None:
        return "–"
    return dates.format_datetime(instant, pattern, tzinfo=plant_zone(context["request"]), locale=LOCALE)


FILTERS = {"date": format_date, "day": format_day, "datetime": format_instant}
