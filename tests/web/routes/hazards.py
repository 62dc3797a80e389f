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
    **{f"{method} {HAZARDS}{path}": roles for path, roles in FORMS.items() for method in ("GET", "POST")},
}


def examples(db, known):
    return {HAZARDS: {"?": "hazard=noise"}}
