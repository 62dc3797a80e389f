"""Writes this release's filled database, which all later releases must open whole. The data is made up.

Run it once, just before a release: python -m tests.releases.make
"""

import datetime as dt
import lzma
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

from sqlalchemy import func, select

from app import demo
from app.runs import submit
from app.settings import Settings
from app.store import accounts, audit, throttle
from app.store.aliases import Names
from app.store.api_tokens import make_token
from app.store.backup import back_up
from app.store.building import build
from app.store.demo_accounts import DEMO_ACCOUNTS, fill_demo
from app.store.opening import opened
from app.store.passwords import hash_password
from app.store.publishing import offer_of, publish
from app.store.tables import all_tables
from app.store.tables.base import now
from app.store.tables.events import AbsenceRow, FileChangeRow, LoanRow, StationChangeRow
from app.store.tables.lines import PinRow, ShiftRow
from app.store.tables.plant import CatalogueRow
from app.store.tables.published import WallLinkRow
from app.store.tables.runs import PlanRow
from app.store.tables.stations import StationRow
from app.store.tables.uploads import UploadRow
from app.store.tables.workers import BarRow, MemberRow
from app.store.tokens import new_token

PASSWORD = "made-up and public"
PAST = dt.date(2026, 1, 5)


def add_what_the_demo_lacks(db):
    for username in DEMO_ACCOUNTS:
        account = accounts.find_account(db, username)
        account.password_hash = hash_password(PASSWORD)
    accounts.sign_in(db, account, hours=0)
    accounts.new_password_link(db, account.id)
    make_token(db, account.id, "HR system", may_write=False, medical=False)
    throttle.take_turn(db, {"address 127.0.0.1": 5})
    audit.record(db, accounts.as_viewer(db, account), "sign-in", detail="from 127.0.0.1")

    shift = db.scalars(select(ShiftRow).order_by(ShiftRow.id.desc())).first()
    station = db.scalar(select(StationRow.id).where(StationRow.line_id == shift.line_id))
    worker = db.scalar(select(MemberRow.worker_id).where(MemberRow.line_id == shift.line_id))
    stranger = db.scalar(select(MemberRow.worker_id).where(MemberRow.line_id != shift.line_id))
    dates = {"first": PAST, "last": PAST}
    db.add_all(
        [
            AbsenceRow(worker_id=worker, from_time="10:30", **dates),
            LoanRow(worker_id=stranger, line_id=shift.line_id, shift_id=shift.id, date=PAST),
            StationChangeRow(station_id=station, crew=0, **dates),
            FileChangeRow(line_id=shift.line_id, station_id=station, values={"crew": 2}, **dates),
            PinRow(shift_id=shift.id, worker_id=worker, period=1),
            BarRow(worker_id=worker, station_id=station),
            CatalogueRow(kind="skill", key="löten", name="Löten"),
        ]
    )
    db.flush()


def add_history(db):
    """A planned and published day, a wall display and an upload that waits."""
    built = build(db, db.scalar(select(func.min(ShiftRow.line_id))))
    run = submit.run_now(db, submit.prepare(None, "plan", built, iterations=200))
    result = Names(db, run.id).data(db.scalar(select(PlanRow.result).where(PlanRow.run_id == run.id)))
    date = now().date() + dt.timedelta(1)
    publish(
        db, offer_of(built, result["plan"]), [date], None, now(), "Planned anew", "Agreed for the example"
    )
    if not db.get(WallLinkRow, built.line_id):
        db.add(WallLinkRow(line_id=built.line_id, token=new_token()))
    planner = accounts.find_account(db, "planner").id
    db.add(UploadRow(key="a", account_id=planner, file_name="a.csv", content=b"\xff\xfe\0", expires_at=now()))
    db.flush()


def main():
    with tempfile.TemporaryDirectory() as folder, opened(Settings(data_dir=Path(folder))) as database:
        with database.write() as db:
            fill_demo(db, demo.fill)
            add_history(db)
            add_what_the_demo_lacks(db)
            tables = all_tables().sorted_tables
            empty = [table.name for table in tables if not db.scalar(select(func.count()).select_from(table))]
        back_up(database, file := Path(folder) / "backup.sqlite3")
        target = Path(__file__).with_name(f"{version('ergorota')}.sqlite3.xz")
        target.write_bytes(lzma.compress(file.read_bytes()))
    print(f"Wrote {target}")
    if empty:
        sys.exit(f"These tables are empty, so no migration would be tried on their rows: {', '.join(empty)}")


if __name__ == "__main__":
    main()
