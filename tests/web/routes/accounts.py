from app.store import accounts
from tests.fixtures.routes import ADMINISTRATORS, ANYONE, PLANNERS, STAFF

ROUTES = {
    "GET /": STAFF,
    "GET /healthz": ANYONE,
    "GET /sign-in": ANYONE,
    "POST /sign-in": ANYONE,
    "POST /sign-in/demo": ANYONE,
    "POST /sign-out": ANYONE,
    "GET /setup/{token}": ANYONE,
    "POST /setup/{token}": ANYONE,
    "GET /password/{token}": ANYONE,
    "POST /password/{token}": ANYONE,
    "GET /account": STAFF,
    "POST /account": STAFF,
    "GET /accounts": ADMINISTRATORS,
    "GET /accounts/new": ADMINISTRATORS,
    "POST /accounts/new": ADMINISTRATORS,
    "GET /accounts/{account_id}": ADMINISTRATORS,
    "POST /accounts/{account_id}": ADMINISTRATORS,
    "POST /accounts/{account_id}/reset": ADMINISTRATORS,
    "GET /audit": ADMINISTRATORS,
    "GET /runs/{run_id}": PLANNERS,
    "POST /runs/{run_id}/stop": PLANNERS,
    "GET /runs/{run_id}/input": PLANNERS,
}


def examples(db, known):
    token = accounts.new_password_link(db, known["account_id"]).rpartition("/")[2]
    return {"/password/{token}": {"token": token}, "/setup/{token}": {"token": token}}
