from app.store.building import build
from app.store.runs import add_run, new_run
from app.store.tables.base import now
from tests.fixtures.routes import MEDICAL, PLANNERS

HAZARDS = "/lines/{line_id}/hazards"
FORMS = {
    "/new": PLANNERS,
    "/edit": PLANNERS,
    "/measurements": PLANNERS,
    "/stations/{station_id}": PLANNERS,
    "/people": MEDICAL,
    "/fit": PLANNERS,
    "/fit/stations/{station_id}": PLANNERS,
    "/fit/workers/{worker_id}": MEDICAL,
}
ROUTES = {
    f"GET {HAZARDS}": PLANNERS,
    f"POST {HAZARDS}/remove": PLANNERS,
    "GET /lines/{line_id}/crew": PLANNERS,
    "POST /lines/{line_id}/crew": PLANNERS,
    "GET /lines/{line_id}/scenarios": PLANNERS,
    "POST /lines/{line_id}/scenarios": PLANNERS,
    "GET /plans/{plan_id}/exposure": PLANNERS,
    "GET /plans/{plan_id}/report": PLANNERS,
    "POST /plans/{plan_id}/redesign": PLANNERS,
    "GET /runs/{run_id}/redesign": PLANNERS,
    **{f"{method} {HAZARDS}{path}": roles for path, roles in FORMS.items() for method in ("GET", "POST")},
}


def examples(db, known):
    run = new_run(None, "redesign", build(db, known["line_id"]), parameters={"plan": known["plan_id"]})
    run.state, run.finished_at = "done", now()
    return {HAZARDS: {"?": "hazard=noise"}, "/runs/{run_id}/redesign": {"run_id": add_run(db, run).id}}
