from app.store.tables.workers import WorkerRow
from tests.fixtures.routes import ANYONE, PLANNERS

RANKINGS = "/lines/{line_id}/rankings"
ROUTES = {
    "GET /lines/{line_id}/plan": PLANNERS,
    "POST /lines/{line_id}/plan": PLANNERS,
    "GET /lines/{line_id}/runs": PLANNERS,
    **{f"GET /plans/{{plan_id}}{page}": PLANNERS for page in ("", "/groups", "/paths", "/scores", "/sheet")},
    **{f"GET {RANKINGS}{page}": PLANNERS for page in ("", "/slips", "/form", "/{worker_id:int}")},
    **{
        f"POST {RANKINGS}{action}": PLANNERS
        for action in ("/open", "/close", "/{worker_id:int}", "/{worker_id:int}/new-link")
    },
    **{f"{method} {path}": ANYONE for method in ("GET", "POST") for path in ("/kiosk", "/my", "/my/{token}")},
}


def examples(db, known):
    return {"/my/{token}": {"token": db.get(WorkerRow, known["worker_id"]).link_token}}
