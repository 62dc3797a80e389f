from app.runs.submit import prepare, run_now
from app.store.building import build
from tests.fixtures.routes import PLANNERS

LINE = "/lines/{line_id}"
ROUTES = dict.fromkeys(
    [
        "GET /plans/{plan_id}/wishes",
        f"GET {LINE}/matchings",
        f"POST {LINE}/matchings",
        f"GET {LINE}/pool",
        f"POST {LINE}/pool",
        f"POST {LINE}/pool/open",
        f"GET {LINE}/pool/rules",
        f"GET {LINE}/pool/screen",
        f"GET {LINE}/pool/adopt",
        f"POST {LINE}/pool/adopt",
        f"POST {LINE}/pool/withdraw",
    ],
    PLANNERS,
)


def examples(db, known):
    built = build(db, known["line_id"])
    run_now(db, prepare(None, "matchings", built))
    run_now(db, prepare(None, "pool", built, parameters={"count": 5, "within": 1}, iterations=20))
    return {f"{LINE}/pool/screen": {"?": f"plan={known['plan_id']}"}}
