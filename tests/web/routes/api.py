from app.store.api_tokens import make_token
from tests.fixtures.routes import ANYONE, PLANNERS, STAFF

ROUTES = {
    "GET /tokens": STAFF,
    "POST /tokens": STAFF,
    "POST /tokens/{token_id}/revoke": STAFF,
    "GET /api/v1/docs": ANYONE,
    "GET /api/v1/openapi.json": ANYONE,
    "GET /api/v1/lines": STAFF,
    "GET /api/v1/workers": PLANNERS,
    "POST /api/v1/workers": PLANNERS,
    "GET /api/v1/workers/{worker_id}": PLANNERS,
    "GET /api/v1/absences": STAFF,
    "POST /api/v1/absences": STAFF,
    "DELETE /api/v1/absences/{absence_id}": STAFF,
    "GET /api/v1/runs": PLANNERS,
    "GET /api/v1/runs/{run_id}": PLANNERS,
    "GET /api/v1/plans/{plan_id}": PLANNERS,
    "GET /api/v1/published": STAFF,
    "GET /api/v1/exposure": PLANNERS,
}


def examples(db, known):
    return {"token_id": 1, "absence_id": 1, "/api/": {"?": "first=2027-03-01"}}


def api_headers(db, viewer):
    return {"Authorization": f"Bearer {make_token(db, viewer.id, 'Walk', may_write=True, medical=True)}"}
