from tests.fixtures.routes import MEDICAL, PLANNERS

LINE = "/lines/{line_id}"
PAGES = ["/lines", LINE]
FORMS = ["/lines/new", f"{LINE}/rename", "/plant"]
ACTIONS = [f"{LINE}/{action}" for action in ("copy", "archive", "restore")]
ROUTES = {
    **{f"GET {path}": PLANNERS for path in PAGES + FORMS},
    **{f"POST {path}": PLANNERS for path in FORMS + ACTIONS},
    f"POST {LINE}/confirm-medical": MEDICAL,
}
