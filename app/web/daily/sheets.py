"""A published day, or its week, on paper and as a workbook."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from fastapi import APIRouter, Request, Response
from markupsafe import Markup
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.files.tables.writer import XLSX_MEDIA_TYPE, Sheet, Value, write_workbook
from app.model import Group, Plan, Worker
from app.model.splitting import laid_on
from app.store.plant import get_plant
from app.store.published import days_in_force, rotas
from app.store.rota import Rota, spells
from app.store.tables.published import PublishedDayRow
from app.store.wall import wall_token
from app.web.access import Db
from app.web.charts.qr import qr_code
from app.web.charts.rings import ring_chart
from app.web.daily.board import Board, InForce, boards_of
from app.web.daily.clock import Now, week_of
from app.web.daily.week_sheet import numbered_week
from app.web.rendering import download, render
from app.web.sessions import public_url
from app.web.template_helpers import by_name, crews_by_station

router = APIRouter(prefix="/published/{shift_id}/{date}")
KINDS = {
    "worker": "By worker",
    "station": "By station",
    "group": "By group",
    "cards": "Pocket cards",
    "week": "Week",
}
PAPERS = {"a4": "A4", "letter": "Letter"}


@dataclass(frozen=True)
class GroupPart:
    title: str
    monitor: str
    workers: list[Worker]
    ring: Markup | None


def _groups(board: Board) -> Iterator[GroupPart]:
    line, teams = board.line, board.rota.teams
    for number, team in enumerate(teams, 1):
        ring = (
            ring_chart(line, Group(stations=team.stations, workers=team.workers)) if team.stations else None
        )
        title = f"Group {number}" if len(teams) > 1 or ring else "The whole line"
        yield GroupPart(title, board.monitor(team), [line.worker(key) for key in team.workers], ring)
    grouped = {key for team in teams for key in team.workers}
    if others := [w for w in line.workers if w.key not in grouped and board.rota.stints(w.key)]:
        yield GroupPart("Outside the groups", "", others, None)


def _before_the_repair(db: Session, board: Board) -> Plan | None:
    """To mark the cells in which someone who is present has moved."""
    row, line = board.row, board.line
    earlier = select(PublishedDayRow).filter_by(
        shift_id=row.shift_id, date=row.date, revision=row.revision - 1
    )
    for old in rotas(db, earlier) if row.kind == "repaired" else ():
        was = dict.fromkeys(board.plan, (None,) * len(line.periods)) | laid_on(
            line, old.line.periods, old.plan
        )
        return {
            w.key: tuple(key if w.is_present(p) else None for p, key in enumerate(was[w.key]))
            for w in line.workers
        }
    return None


def _week(db: Session, rota: Rota, now: dt.datetime) -> list[Board]:
    dates = week_of(rota.row.date)
    days = days_in_force(dates[0], dates[-1]).where(PublishedDayRow.shift_id == rota.row.shift_id)
    return boards_of(db, rotas(db, days), now)


def _live_address(request: Request, db: Session, board: Board, whole_week: bool) -> str:
    """Where the line has a wall display, anyone who holds the sheet can open it without an account."""
    row = board.row
    if token := wall_token(db, row.line_id):
        day = "" if whole_week else f"?shift={row.shift_id}&date={row.date}&printed={row.revision}"
        return public_url(request, f"/wall/{token}{day}")
    week = f"/published?line={row.line_id}&week={row.date}"
    return public_url(request, week if whole_week else f"{board.url}?printed={row.revision}")


@router.get("/sheet")
def sheet(request: Request, db: Db, now: Now, rota: InForce, by: str = "", paper: str = "") -> Response:
    by = by if by in KINDS else "worker"
    week = _week(db, rota, now) if by == "week" else boards_of(db, [rota], now)
    board = next(day for day in week if day.row.id == rota.row.id)
    address = _live_address(request, db, board, by == "week")
    people = {w.key: w.name for w in by_name(worker for day in week for worker in day.line.workers)}
    return render(
        request,
        "daily/sheet.html",
        board=board,
        by=by,
        kinds=KINDS,
        papers=PAPERS,
        paper=paper if paper in PAPERS else get_plant(db).paper,
        address=address,
        qr=qr_code(address),
        groups=list(_groups(board)) if by == "group" else (),
        before=_before_the_repair(db, board),
        week=week,
        people=people,
        numbered=numbered_week(week, len(people)) if by == "week" else None,
        spells=spells,
    )


def _day_sheets(board: Board) -> Iterator[Sheet]:
    row, line = board.row, board.line
    title = f"{row.line_name}, {row.shift_name}, {row.date}, revision {row.revision}"
    name, times = f"{row.date:%a} {row.date}", [period.label for period in line.periods]
    if row.flagged:
        yield Sheet(name, ["This plan is no longer valid, and must be repaired."], title=title)
        return
    notes = [f"Breaks: {', '.join(board.breaks)}"] if board.breaks else []
    by_worker: list[list[Value]] = [
        [
            worker.name,
            *(board.place(worker, period) for period in range(len(times))),
            board.monitor_of(worker),
        ]
        for worker in line.workers
    ]
    yield Sheet(name, ["Worker", *times, "Monitor"], by_worker, title, notes)
    by_station: list[list[Value]] = [
        [station.name if station else "Free", *(", ".join(worker.name for worker in crew) for crew in crews)]
        for station, crews in crews_by_station(line, board.plan)
    ]
    yield Sheet(f"{name} stations", ["Station", *times], by_station, title, notes)


@router.get("/workbook")
def workbook(db: Db, now: Now, rota: InForce, week: bool = False) -> Response:
    boards = _week(db, rota, now) if week else boards_of(db, [rota], now)
    rows: list[list[Value]] = [
        [day.row.date, day.row.revision, worker.name, stint.start, stint.end, stint.station or "Free"]
        for day in boards
        if not day.row.flagged
        for worker in day.line.workers
        for stint in day.rota.stints(worker.key)
    ]
    listing = Sheet("List", ["Date", "Revision", "Worker", "From", "Until", "Station"], rows)
    content = write_workbook([*(sheet for day in boards for sheet in _day_sheets(day)), listing])
    row = rota.row
    when = f"week of {week_of(row.date)[0]}" if week else f"{row.date} revision {row.revision}"
    return download(content, f"{row.line_name} {row.shift_name} {when}.xlsx", XLSX_MEDIA_TYPE)
