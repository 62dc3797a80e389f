import re

import pytest
from sqlalchemy import select

from app.files.tables import limits as table_limits
from app.main import attach
from app.model import InputError
from app.model import limits as line_limits
from app.runs import worker
from app.settings import Settings
from app.store.api_tokens import make_token
from app.store.tables.runs import PlanRow
from tests.fixtures.clients import Client
from tests.fixtures.processes import eventually
from tests.support import ROOT


def test_an_address_that_sends_too_much_waits_and_others_do_not(app, settings, database, nobody):
    attach(app, settings.model_copy(update={"requests_per_minute": 3}), database)
    answers = [nobody.get("/sign-in") for _ in range(4)]
    assert [answer.status_code for answer in answers] == [200, 200, 200, 429]
    assert 1 <= int(answers[-1].headers["retry-after"]) <= 60
    assert nobody.get("/static/app.css").status_code == 200
    assert Client(app, client=("127.0.0.2", 1)).get("/sign-in").status_code == 200


def test_a_run_past_the_longest_time_is_stopped_and_keeps_its_plan(settings, database, plant, monkeypatch):
    run_id = plant.queue_run()
    with worker.working(settings, database, with_spare=False):
        eventually(lambda: plant.is_solving(run_id, attempt=1))
        monkeypatch.setattr(worker, "MOST_RUN_SECONDS", 0)
        eventually(lambda: plant.has_ended(run_id))
    assert plant.column(select(PlanRow.status)) == ["feasible"]


def test_a_large_body_is_read_only_for_someone_known(database, planner, nobody):
    with database.write() as db:
        token = make_token(db, planner.viewer.id, "HR", may_write=True, medical=False)
    large = {"padding": "a" * 300_000}
    assert [client.post("/lines/new", data=large).status_code for client in (nobody, planner)] == [413, 422]
    for sent, status in (("guessed", 413), (token, 422)):
        answer = nobody.post("/api/v1/workers", json=large, headers={"Authorization": f"Bearer {sent}"})
        assert answer.status_code == status


def test_a_wrong_setting_is_named(monkeypatch):
    monkeypatch.setenv("ERGOROTA_RUN_SLOTS", "many")
    monkeypatch.setenv("ERGOROTA_DATABASE_URL", "mysql://me:secret@127.0.0.1/rota")
    with pytest.raises(InputError, match=r"(?s)ERGOROTA_DATABASE_URL.*ERGOROTA_RUN_SLOTS") as refusal:
        Settings.from_environment()
    assert "secret" not in str(refusal.value)


def test_the_manual_states_every_setting_and_limit():
    manual = (ROOT / "docs" / "administrator.md").read_text(encoding="utf-8")
    for name in Settings.model_fields.keys() - {"demo"}:
        assert f"ERGOROTA_{name.upper()}" in manual
    stated = set(re.findall(r"\d[\d,]*\d|\d", manual.partition("## Limits")[2].partition("\n## ")[0]))
    for name, value in (vars(line_limits) | vars(table_limits)).items():
        if name.startswith("MOST_"):
            assert f"{value // 2**20 if name.endswith(('BYTES', 'MEMORY')) else value:,}" in stated, name
