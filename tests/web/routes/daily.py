import datetime as dt

from app.runs.submit import prepare, run_now
from app.store.building import build
from app.store.flags import Surroundings
from app.store.live_day import Offer
from app.store.published import rota_in_force
from app.store.publishing import offer_of, publish
from app.store.repairs import Broken, repair_order
from app.store.runs import store_plan
from app.store.tables.base import now
from app.store.tables.runs import RunRow
from app.store.tables.workers import WorkerRow
from app.store.wall import create_wall_link, wall_token
from tests.fixtures.routes import ANYONE, LINE_STAFF, PLANNERS, STAFF

DAY = "/published/{shift_id}/{date}"
FORMS = {
    "/plans/{plan_id}/publish": PLANNERS,
    "/runs/{run_id}/publish": PLANNERS,
    "/runs/{run_id}/repair": LINE_STAFF,
    "/lines/{line_id}/wall": LINE_STAFF,
    **{f"{DAY}/{page}": LINE_STAFF for page in ("absent", "borrow", "close")},
}
ROUTES = {
    "GET /today": STAFF,
    "GET /published": STAFF,
    "GET /published/flags": STAFF,
    **{f"GET {DAY}{page}": LINE_STAFF for page in ("", "/sheet", "/workbook")},
    f"POST {DAY}/repair": LINE_STAFF,
    f"POST {DAY}/undo": LINE_STAFF,
    f"POST {DAY}/withdraw": PLANNERS,
    "GET /exposure": PLANNERS,
    "GET /exposure/export": PLANNERS,
    "GET /wall/{token}": ANYONE,
    **{f"GET /my/{{token}}/{page}": ANYONE for page in ("day", "week", "calendar.ics")},
    **{f"{method} {path}": roles for path, roles in FORMS.items() for method in ("GET", "POST")},
}


def examples(db, known):
    yesterday, tomorrow = (now().date() + dt.timedelta(days) for days in (-1, 1))
    built = build(db, known["line_id"], known["shift_id"], tomorrow)
    stations = tuple(built.line.station_index)
    plan = dict(zip(built.line.worker_index, (stations, stations[::-1]), strict=True))
    publish(db, offer_of(built, plan), [yesterday, tomorrow], None, now() - dt.timedelta(2))
    rota = rota_in_force(db, built.shift_id, tomorrow)
    broken = Broken(Surroundings(db, built.line_id, [tomorrow]), Offer.of_rota(rota), tomorrow, rota)
    day, order = repair_order(broken, now())
    repair = run_now(db, prepare(None, "repair", day.built, parameters=order | {"reason": "Made up"}))
    week = db.get_one(RunRow, store_plan(db, None, built, plan).run_id)
    week.kind, week.finished_at = "week", now()
    create_wall_link(db, built.line_id)
    return {
        "date": tomorrow,
        "/runs/{run_id}/publish": {"run_id": week.id},
        "/runs/{run_id}/repair": {"run_id": repair.id},
        "/wall/": {"token": wall_token(db, built.line_id)},
        "/my/": {"token": db.get_one(WorkerRow, known["worker_id"]).link_token},
        "/exposure": {"?": f"worker={known['worker_id']}"},
    }
