from tests.fixtures.routes import ANYONE, STAFF

ROUTES = {
    "GET /": STAFF,
    "GET /healthz": ANYONE,
}
