import re

from sqlalchemy import select
from starlette.testclient import TestClient

from app.store import accounts
from app.store.tables.accounts import Account
from app.store.tables.api_tokens import ApiToken
from app.store.tables.audit import AuditEntry


def made(client, **fields):
    page = client.post("/tokens", data={"name": "HR system", "rights": "read"} | fields)
    return re.search(r'value="(ergorota_[^"]+)"', page.text)[1]


def status(app, token, method="GET", path="/workers"):
    return (
        TestClient(app)
        .request(method, f"/api/v1{path}", headers={"Authorization": f"Bearer {token}"})
        .status_code
    )


def test_a_token_is_shown_once_works_and_stops_when_revoked(app, database, planner):
    token = made(planner)
    assert (status(app, token), status(app, token + "x"), status(app, token, "POST")) == (200, 401, 403)
    page = planner.get("/tokens").text
    assert "HR system" in page
    assert token not in page
    assert "Never" not in page
    with database.read() as db:
        row = db.scalars(select(ApiToken)).one()
        assert token not in row.token_hash

    planner.post(f"/tokens/{row.id}/revoke")

    assert status(app, token) == 401
    with database.read() as db:
        assert db.scalars(select(AuditEntry.action).order_by(AuditEntry.id)).all() == [
            "token.add",
            "token.revoke",
        ]


def test_only_its_owner_or_an_administrator_sees_and_revokes_a_token(app, planner, nurse, admin):
    token = made(planner)
    assert "HR system</th>" not in nurse.get("/tokens").text
    address = re.search(r"/tokens/\d+/revoke", admin.get("/tokens").text)[0]
    assert nurse.post(address).status_code == 404
    assert status(app, token) == 200
    admin.post(address)
    assert status(app, token) == 401


def test_a_token_follows_its_account(app, database, planner):
    token = made(planner)
    for change, expected in (
        ({"role": "supervisor"}, 403),
        ({"role": "planner"}, 200),
        ({"active": False}, 401),
    ):
        with database.write() as db:
            db.execute(Account.__table__.update().values(change))
        assert status(app, token) == expected


def test_resetting_a_password_revokes_the_tokens(app, database, planner):
    token = made(planner)
    with database.write() as db:
        accounts.reset_password(db, db.get_one(Account, planner.viewer.id))
    assert status(app, token) == 401


def test_medical_access_cannot_be_ticked_by_someone_who_lacks_it(database, planner):
    made(planner, medical="on")
    with database.read() as db:
        assert db.scalars(select(ApiToken.medical)).all() == [False]


def test_being_signed_in_is_not_enough(admin):
    assert admin.get("/api/v1/workers").status_code == 401


def test_the_reference_lists_every_operation_and_loads_nothing_from_outside(nobody):
    page, described = nobody.get("/api/v1/docs").text, nobody.get("/api/v1/openapi.json").json()
    assert all(path.startswith("/api/v1/") for path in described["paths"])
    anchors = set(re.findall(r' id="([^"]+)"', page))
    assert {
        op["operationId"] for methods in described["paths"].values() for op in methods.values()
    } <= anchors
    assert set(re.findall(r'href="#([^"]+)"', page)) <= anchors
    assert not re.search(r'(src|href)="(https?:)?//', page)
