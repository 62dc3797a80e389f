"""The supervisor's home page, and the calendar of what is published."""

import datetime as dt
from collections import defaultdict

from fastapi import APIRouter, Request, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.store.day_events import events_on
from app.store.flags import count_flagged, refresh_flags, refresh_some_flags, still_to_come
from app.store.published import days_in_force
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.published import PublishedDayRow
from app.store.viewer import Viewer
from app.web.access import Db, Staff, require_line
from app.web.daily.board import boards_now, next_starts
from app.web.daily.clock import Now, date_or, week_of
from app.web.formats import plant_zone
from app.web.paging import page_of
from app.web.rendering import render

router = APIRouter()
LINES_TODAY, LINES_IN_CALENDAR, MOST_FLAGS_LISTED, MOST_IDLE_LISTED = 4, 15, 12, 10
DAYS_CHECKED_AT_ONCE = 10  # after a change to the whole plant, pages answer at once and fill in


def _scope(viewer: Viewer, line: str = "") -> frozenset[int] | None:
    """The lines in view. None is all of them."""
    if line.isdecimal() and len(line) < 10:
        require_line(viewer, int(line))
        return frozenset({int(line)})
    return None if viewer.can_plan else viewer.line_ids


def _lines(db: Session, viewer: Viewer, now: dt.datetime) -> list[tuple[int, str]]:
    """Those with something published come first."""
    busy = LineRow.id.in_(select(PublishedDayRow.line_id).where(*still_to_come(now, None)))
    query = select(LineRow.id, LineRow.name).where(busy | ~LineRow.archived)
    if not viewer.can_plan:
        query = query.where(LineRow.id.in_(viewer.line_ids))
    return [
        (id_, name)
        for id_, name in db.execute(query.order_by(busy.desc(), func.lower(LineRow.name), LineRow.id))
    ]


def _flagged(db: Session, now: dt.datetime, scope: frozenset[int] | None) -> list[PublishedDayRow]:
    query = select(PublishedDayRow).where(*still_to_come(now, scope), PublishedDayRow.flagged)
    return list(db.scalars(query.order_by(PublishedDayRow.starts_at).limit(MOST_FLAGS_LISTED)))


def _check_flags(db: Session, now: dt.datetime, scope: frozenset[int] | None) -> bool:
    """True if none is left to check. The snapshot is renewed, so that it shows the new flags."""
    done = refresh_some_flags(db, now, scope, DAYS_CHECKED_AT_ONCE)
    db.commit()
    return done


@router.get("/today")
def today(request: Request, db: Db, viewer: Staff, now: Now, line: str = "") -> Response:
    scope, every = _scope(viewer, line), _lines(db, viewer, now)
    in_view = [entry for entry in every if scope is None or entry[0] in scope]
    starts = next_starts(db, scope, now)
    # Lines that are running tie, so they keep their order by name from shift to shift.
    lines = sorted((e for e in in_view if e[0] in starts), key=lambda entry: max(starts[entry[0]], now))
    page = page_of(request, len(lines), LINES_TODAY)
    shown = [line_id for line_id, _ in page.of(lines)]
    boards = boards_now(db, shown, now)
    on_page = [board.rota for own in boards.values() for board in own]
    _check_flags(db, now, frozenset(shown))
    return render(
        request,
        "daily/today.html",
        now=now,
        today=now.astimezone(plant_zone(request)).date(),
        every=every,
        lines=page.of(lines),
        page=page,
        idle=[entry for entry in in_view if entry[0] not in starts],
        most_idle=MOST_IDLE_LISTED,
        boards=boards,
        events=events_on(db, on_page),
        flagged=[row for row in _flagged(db, now, scope) if row.id not in {day.row.id for day in on_page}],
    )


@router.get("/published")
def calendar(request: Request, db: Db, viewer: Staff, now: Now, line: str = "", week: str = "") -> Response:
    scope, every = _scope(viewer, line), _lines(db, viewer, now)
    lines = [entry for entry in every if scope is None or entry[0] in scope]
    page = page_of(request, len(lines), LINES_IN_CALENDAR)
    shown = [line_id for line_id, _ in page.of(lines)]
    today = now.astimezone(plant_zone(request)).date()
    dates = week_of(date_or(week, today))
    rows = db.scalars(days_in_force(dates[0], dates[-1], shown)).all()
    unchecked = refresh_flags(db, sorted(rows, key=lambda row: row.line_id), now, DAYS_CHECKED_AT_ONCE)
    db.commit()
    done = not unchecked and _check_flags(db, now, scope)
    used, shifts = {row.shift_id for row in rows}, defaultdict(list)
    for shift in db.scalars(
        select(ShiftRow).where(ShiftRow.line_id.in_(shown)).order_by(ShiftRow.id)
    ).unique():
        if shift.id in used or not shift.archived:
            shifts[shift.line_id].append(shift)
    return render(
        request,
        "daily/calendar.html",
        now=now,
        today=today,
        every=every,
        lines=page.of(lines),
        page=page,
        dates=dates,
        before=dates[0] - dt.timedelta(7),
        after=dates[0] + dt.timedelta(7),
        shifts=shifts,
        unchecked=unchecked,
        done=done,
        days={(row.shift_id, row.date): row for row in rows},
        flagged=_flagged(db, now, scope),
        flagged_count=count_flagged(db, now, scope),
    )


@router.get("/published/flags")
def flags(db: Db, viewer: Staff, now: Now) -> dict[str, int | bool]:
    """For the top bar, which asks again until all is checked."""
    done = _check_flags(db, now, _scope(viewer))
    return {"flagged": count_flagged(db, now, _scope(viewer)), "done": done}
