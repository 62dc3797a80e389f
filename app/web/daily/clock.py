"""The time, read once for a request, and dates in addresses."""

import datetime as dt
from typing import Annotated

from fastapi import Depends, HTTPException

from app.store.tables.base import now
from app.web.forms import Form


async def _now() -> dt.datetime:
    return now()


Now = Annotated[dt.datetime, Depends(_now)]


def date_or(text: str, usual: dt.date | None = None) -> dt.date:
    date = Form({"date": text}).date("date") if text else usual
    if date is None:
        raise HTTPException(404, "That is not a date. Write it as year-month-day, such as 2027-03-31.")
    return date


def week_of(date: dt.date) -> list[dt.date]:
    """From Monday to Sunday."""
    return [date + dt.timedelta(days - date.weekday()) for days in range(7)]
