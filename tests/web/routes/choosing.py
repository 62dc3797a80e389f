from tests.fixtures.routes import PLANNERS

FORMS = (
    "/plans/{plan_id}/edit",
    "/lines/{line_id}/compare/enter",
    "/lines/{line_id}/front",
    "/lines/{line_id}/training",
    "/lines/{line_id}/week",
)
ROUTES = {
    "GET /lines/{line_id}/compare": PLANNERS,
    "POST /plans/{plan_id}/edit/replan": PLANNERS,
    **{f"{method} {path}": PLANNERS for path in FORMS for method in ("GET", "POST")},
}
