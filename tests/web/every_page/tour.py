"""The demo with every kind of run done, and the addresses that show each page of it. Add new pages here."""

import datetime as dt
from typing import NamedTuple

from sqlalchemy import select

from app import demo
from app.runs.submit import run_now
from app.store import accounts
from app.store.demo_accounts import fill_demo
from app.store.plant import plant_today
from app.store.rounds import short_code
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import LineRow
from app.store.tables.runs import RunRow
from app.store.tables.workers import WorkerRow
from app.store.wall import wall_token
from tests.fixtures.clients import signed_in
from tests.pages import fields_in, words

PUMPS, CASTINGS = "/lines/1", "/lines/2"
PUMPS_PLAN, CASTINGS_PLAN, FREE_PLAN = "/plans/1", "/plans/3", "/plans/4"


class Stop(NamedTuple):
    """`role` opens `address`, types `typed` into the fields of those names, and presses that button."""

    role: str | None
    address: str
    press: str = ""
    typed: tuple[tuple[str, str], ...] = ()


def stops_in_an_empty_plant(database):
    with database.write() as db:
        return [Stop(None, accounts.new_password_link(db, None))]


def stops_in_the_demo(app, database):
    with database.write() as db:
        fill_demo(db, demo.fill)
        today, wall = plant_today(db), wall_token(db, 1)
        limitation = db.scalars(select(LimitationRow).where(LimitationRow.review.is_not(None))).first()
        lifting, presses = (_line_called(db, name) for name in ("Lifting cell", "Press shop"))
        token = db.get_one(WorkerRow, 1).link_token
        password_link = accounts.new_password_link(db, accounts.find_account(db, "planner").id)
    nurse = signed_in(app, "nurse")

    def start(address, **typed):
        form = fields_in(page) if (page := nurse.get(address)).status_code == 200 else {}
        waiting = nurse.post(address, data=form | typed)
        assert waiting.url.path.startswith("/runs/"), words(waiting)
        return waiting.url.path

    def finish(address):
        with database.write() as db:
            run = db.get_one(RunRow, int(address.rpartition("/")[2]))
            run.options = run.options | {"seconds": None, "iterations": 5}
            run_now(db, run)
        return address

    def day(days):
        return f"/published/1/{today + dt.timedelta(days)}"

    # The long searches get the small lines.
    for address in (f"{PUMPS}/matchings", f"{presses}/training", f"{presses}/crew", f"{lifting}/scenarios"):
        finish(start(address))
    finish(start(f"{presses}/front", points="3"))
    finish(start(f"{lifting}/pool", count="4"))
    lifting_plan = nurse.get(finish(start(f"{lifting}/plan"))).url.path
    week = finish(start(f"{lifting}/week", first=today + dt.timedelta(14), last=today + dt.timedelta(17)))
    redesign = finish(start(f"{lifting_plan}/redesign"))
    repair = finish(start(f"{day(3)}/absent", worker="1", when="day"))
    stopped = start(f"{PUMPS}/plan")
    nurse.post(f"{stopped}/stop")
    waiting = start(f"{CASTINGS}/plan")
    table = "Badge\tName\n1040\tSam Example\n9001\tKim Example"
    preview = nurse.post("/import", data={"pasted": table, "line": "1"}).url.path

    worker, hazards = f"/workers/{limitation.worker_id}", f"{CASTINGS}/hazards"
    station = "stations/13"
    for_nurses = [
        *("/lines", "/lines/new", "/workers?q=Ana", "/workers/new", "/limitations", "/plant", "/catalogue"),
        *("/import", preview, "/exposure", "/exposure?worker=1", "/published", "/account", "/tokens"),
        *_below(worker, "", "data", "limitations", "limitations/new", f"limitations/{limitation.id}"),
        *_below(PUMPS, "", "rename", "stations", "stations/1", "layout", "workers", "skills"),
        *_below(PUMPS, "shifts", "shifts/new", "shifts/1", "rules", "rules/hours", "rules/pins", "export"),
        *_below(PUMPS, "rankings", "rankings/1", "rankings/slips", "rankings/form"),
        *_below(PUMPS, "plan", "runs", "compare?plan=1&plan=4", "compare/enter", "matchings", "wall"),
        *_below(hazards, "", "new", "fit", f"fit/{station}", "fit/workers/29"),
        *_below(hazards, "edit?hazard=Lifting", "measurements?hazard=Noise", "people?hazard=Energy"),
        f"{hazards}/{station}?hazard=Lifting",
        *_below(presses, "front", "training", "crew"),
        *_below(lifting, "week", "scenarios", "pool", "pool/rules", "pool/adopt"),
        f"{lifting}/pool/screen?plan={lifting_plan.rpartition('/')[2]}",
        *_below(PUMPS_PLAN, "", "groups", "paths", "scores", "wishes", "sheet", "publish"),
        *_below(lifting_plan, "scores", "report"),
        f"{CASTINGS_PLAN}/exposure",
        f"{FREE_PLAN}/edit?cell=1.1",
        *(f"{week}/publish", redesign, stopped, waiting),
    ]
    for_supervisors = [
        *("/today", f"{repair}/repair", day(3), "/lines"),
        *_below(day(2), "", "absent", "borrow", "close", "sheet"),
        *_below(day(1), "sheet?by=group", "sheet?by=cards", "sheet?by=week"),
    ]
    for_anyone = [
        *("/sign-in", password_link, "/my", "/kiosk", f"/wall/{wall}", "/api/v1/docs"),
        *_below(f"/my/{token}", "", "day", "week"),
    ]
    return [
        *(Stop("nurse", address) for address in for_nurses),
        *(Stop("supervisor", address) for address in for_supervisors),
        *(Stop("admin", address) for address in ("/accounts", "/accounts/new", "/accounts/3", "/audit")),
        *(Stop(None, address) for address in for_anyone),
        Stop(None, "/kiosk", "Continue", (("code", short_code(token)),)),
        Stop("admin", "/accounts/new", "Add", (("name", "Kim Example"), ("username", "kim"))),
        Stop("planner", f"{PUMPS}/stations/new", "Save", (("name", "Saw"), ("crew", "many"))),
    ]


def _line_called(db, start):
    return f"/lines/{db.scalars(select(LineRow.id).where(LineRow.name.startswith(start))).one()}"


def _below(start, *pages):
    return [f"{start}/{page}" if page else start for page in pages]
