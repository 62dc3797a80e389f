from tests.fixtures.routes import PLANNERS

ROUTES = {
    "GET /plans/{plan_id}/wishes": PLANNERS,
    "GET /lines/{line_id}/matchings": PLANNERS,
    "POST /lines/{line_id}/matchings": PLANNERS,
}
