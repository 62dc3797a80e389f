"""A small made-up plant with published days."""

import datetime as dt
import html
import io
import re
from dataclasses import dataclass

from python_calamine import CalamineWorkbook
from sqlalchemy import select

from app.store.building import build
from app.store.exposure import exposure_of
from app.store.flags import problems_of, refresh_flags
from app.store.importing import import_line
from app.store.published import rota_in_force
from app.store.publishing import offer_of, publish
from app.store.runs import store_plan
from app.store.tables.stations import StationRow
from app.store.tables.workers import WorkerRow
from tests.support import make_line

MONDAY = dt.date(2027, 3, 1)
TUESDAY = dt.date(2027, 3, 2)
WEEK = [MONDAY + dt.timedelta(days) for days in range(5)]
NOISE = {"noise": {"kind": "noise", "standard": "osha"}}
PLAN = {
    "Ana": ("Press", "Press", "Pack", "Pack"),
    "Ben": ("Pack", "Pack", "Press", "Press"),
    "Cy": (None, None, None, None),
}


def at(clock, date=MONDAY):
    return dt.datetime.combine(date, dt.time.fromisoformat(clock), dt.UTC)


SUNDAY_NOON = at("12:00", MONDAY - dt.timedelta(1))


def press_line(workers=("Ana", "Ben", "Cy"), periods=4, **keys):
    """Under OSHA's rule, an hour at Press is a quarter of the daily limit, and Pack adds nothing."""
    stations = [
        {"name": "Press", "movements": {"wrist": 3}, "exposure": {"noise": 95}},
        {"name": "Pack", "movements": {}, "exposure": {"noise": 70}},
    ]
    return make_line(keys.pop("stations", stations), workers, periods, **{"hazards": NOISE} | keys)


@dataclass
class Stored:
    database: object
    line_id: int
    shift_id: int
    workers: dict
    stations: dict

    def url(self, date=MONDAY):
        return f"/published/{self.shift_id}/{date}"

    def publish(self, plan=PLAN, dates=(MONDAY,), now=SUNDAY_NOON, groups=(), **about):
        with self.database.write() as db:
            offer = offer_of(build(db, self.line_id, self.shift_id), plan, groups)
            publish(db, offer, dates, None, now, **about)
        return self

    def draft(self, plan=PLAN):
        """The id of a stored plan that is not published."""
        with self.database.write() as db:
            return store_plan(db, None, build(db, self.line_id, self.shift_id), plan).id

    def rota(self, date=MONDAY):
        with self.database.read() as db:
            return rota_in_force(db, self.shift_id, date)

    def plan(self, date=MONDAY):
        """The plan in force, by name."""
        rota = self.rota(date)
        with self.database.read() as db:
            names = dict(db.execute(select(WorkerRow.id, WorkerRow.name)).all())
        return {
            names[int(key)]: tuple(cell and rota.line.station(cell).name for cell in day)
            for key, day in rota.plan.items()
        }

    def problems(self, date=MONDAY, now=SUNDAY_NOON):
        with self.database.read() as db:
            return [
                problem.message for problem in problems_of(db, rota_in_force(db, self.shift_id, date), now)
            ]

    def flagged(self, dates=WEEK, now=SUNDAY_NOON):
        with self.database.read() as db:
            rows = [rota.row for date in dates if (rota := rota_in_force(db, self.shift_id, date))]
            refresh_flags(db, rows, now)
            return [row.date for row in rows if row.flagged]

    def entries(self, worker, first=MONDAY, last=MONDAY):
        with self.database.read() as db:
            return exposure_of(db, [self.workers[worker]], first, last)[self.workers[worker]]

    def personal_link(self, worker):
        with self.database.read() as db:
            return f"/my/{db.get_one(WorkerRow, self.workers[worker]).link_token}"

    def add(self, *rows):
        with self.database.write() as db:
            db.add_all(rows)

    def edit_station(self, key, **columns):
        with self.database.write() as db:
            row = db.get_one(StationRow, self.stations[key])
            for column, value in columns.items():
                setattr(row, column, value)


def stored(database, line=None):
    with database.write() as db:
        done = import_line(db, line or press_line(), medical_access=True, new_line=True)
    return Stored(database, done.line_id, done.shift_id, done.worker_ids, done.station_ids)


def words(answer):
    """A page's text, with single spaces."""
    return " ".join(html.unescape(re.sub(r"<[^>]+>", "", answer.text)).split())


def sheets_of(answer):
    book = CalamineWorkbook.from_filelike(io.BytesIO(answer.content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}
