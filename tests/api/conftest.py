import pytest
from starlette.testclient import TestClient

from app.store.api_tokens import make_token
from tests.daily.plant import MONDAY, TUESDAY, at, press_line, stored

MEDICAL_WORD = "zyxtwist"


@pytest.fixture
def api(app, database):
    """`api(planner)`: a program with a token of that account, and no cookie."""

    def program(client, *, may_write=True, medical=True):
        with database.write() as db:
            token = make_token(db, client.viewer.id, "Test", may_write=may_write, medical=medical)
        return TestClient(app, "http://127.0.0.1/api/v1", headers={"Authorization": f"Bearer {token}"})

    return program


@pytest.fixture
def line(database, supervisor, monkeypatch):
    """Monday and Tuesday are published, and it is early on Tuesday. Ben has medical data."""
    monkeypatch.setattr("app.web.daily.clock.now", lambda: at("05:00", TUESDAY))
    ben = {"name": "Ben", "limitations": {MEDICAL_WORD: 2, "wrist": 1}, "limits": {"noise": 0.9}}
    stations = [
        {"name": "Press", "movements": {"wrist": 3}, "exposure": {"noise": 90}},
        {"name": "Pack", "movements": {}, "exposure": {"noise": 70}},
    ]
    made = stored(database, press_line(["Ana", ben, "Cy"], stations=stations)).publish(
        dates=[MONDAY, TUESDAY]
    )
    supervisor.supervise(made.line_id)
    return made
