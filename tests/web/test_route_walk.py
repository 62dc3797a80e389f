"""Every route, as every role and as nobody. tests/fixtures/routes.py says how to list a new one."""

import logging
import re
from pathlib import Path

import pytest
from fastapi.routing import iter_route_contexts

from app.discovery import modules_in
from app.logs import JsonFormatter
from app.store.building import build
from app.store.importing import import_line
from app.store.runs import store_plan
from tests.fixtures.clients import STANDING_USERS, Client, signed_in
from tests.support import make_line

AREAS = {module.__name__.rpartition(".")[2]: module for module in modules_in("tests.web.routes")}
# It is in one worker's medical record, and nowhere else in the plant.
MEDICAL_WORD = "zyxtwist"
WORKER_NAME = "Ana García"
MARKUP = "<script>alert(1)</script>"
INLINE_CODE = re.compile(
    r"<script(?![^>]*\b(src=|type=\"application/json\"))|<style|<[a-z][^<>]*\s(style|on[a-z]+|hx-on\S*)=[\"']"
)


@pytest.fixture
def known(database, supervisor, outsider):
    line = make_line(
        [
            {"name": "Press", "movements": {"arm flexion": 3}, "exposure": {"noise": 91}},
            {"name": MARKUP, "movements": {"neck flexion": 2}, "exposure": {"noise": 80}},
        ],
        [
            {
                "name": WORKER_NAME,
                "id": "007",
                "limitations": {MEDICAL_WORD: 2, "arm flexion": 1},
                "cannot": [f"{MEDICAL_WORD} ability"],
                "ranking": ["Press"],
            },
            {"name": MARKUP},
        ],
        hazards={"noise": {"kind": "noise", "standard": "osha"}},
    )
    with database.write() as db:
        built = build(db, import_line(db, line, medical_access=True).line_id)
        plan = store_plan(
            db, None, built, {"007": ("Press", MARKUP), MARKUP: (MARKUP, "Press")}, by_hand=False
        )
    supervisor.supervise(built.line_id)
    return {
        "line_id": built.line_id,
        "shift_id": built.shift_id,
        "station_id": built.station_ids["Press"],
        "worker_id": built.worker_ids["007"],
        "run_id": plan.run_id,
        "plan_id": plan.id,
        "account_id": outsider.viewer.id,
    }


def test_every_route_is_listed_once(app):
    served = {
        f"{method} {route.path}"
        for route in iter_route_contexts(app.routes)
        for method in route.methods or ()
    }
    listed = [route for area in AREAS.values() for route in area.ROUTES]
    assert not served - set(listed), f"Say who may use these, in {Path(__file__).parent / 'routes'}"
    assert not set(listed) - served, "These routes no longer exist"
    assert len(listed) == len(set(listed))


@pytest.mark.parametrize("name", AREAS)
def test_each_route_lets_in_exactly_its_roles(name, app, database, known, monkeypatch, caplog):
    area = AREAS[name]
    clients = {role: signed_in(app, role) for role in STANDING_USERS}
    with database.write() as db:
        values = known | (area.examples(db, known) if hasattr(area, "examples") else {})
        headers = {
            role: area.api_headers(db, client.viewer) if hasattr(area, "api_headers") else {}
            for role, client in clients.items()
        }
    # Nothing is kept, so one route's archiving or signing out cannot change what the next one meets.
    monkeypatch.setattr(database.engine.dialect, "do_commit", database.engine.dialect.do_rollback)
    caplog.set_level(logging.INFO, "ergorota")
    tokens = {role: client.token for role, client in clients.items()} | {"nobody": None}

    faults = []
    for route, allowed in area.ROUTES.items():
        method, pattern = route.split()
        address, is_api = _address(pattern, values), pattern.startswith("/api/")
        for role, token in tokens.items():
            own = headers.get(role) if is_api else None
            answer = Client(app, token).request(method, address, headers=own, follow_redirects=False)
            faults += [f"{route} as {role}: {fault}" for fault in _faults(answer, role, role in allowed)]
        if method != "GET":
            forged = Client(app, tokens["admin"]).request(method, address, headers={"X-CSRF-Token": "forged"})
            if forged.status_code not in (401, 403):
                faults.append(f"{route}: a forged request got {forged.status_code}")
    assert not faults, "\n".join(faults)

    logged = "\n".join(JsonFormatter().format(record) for record in caplog.records)
    links = [own["token"] for own in (values, *values.values()) if isinstance(own, dict) and "token" in own]
    assert '"event": "request"' in logged
    for secret in (MEDICAL_WORD, WORKER_NAME.split()[0], *filter(None, tokens.values()), *links):
        assert secret not in logged


def _address(pattern, values):
    for start, own in list(values.items()):
        if start.startswith("/") and pattern.startswith(start):
            values = values | own
    path = re.sub(r"\{(\w+)[^}]*\}", lambda found: str(values[found[1]]), pattern)
    return f"{path}?{values['?']}" if "?" in values else path


def _faults(answer, role, is_allowed):
    status = answer.status_code
    sent_away = answer.headers.get("location", "").startswith("/sign-in") and answer.url.path != "/sign-out"
    refused = status in (401, 403) or sent_away
    if status >= 500 or refused == is_allowed:
        yield f"should be {'let in' if is_allowed else 'refused'}, and got {status}"
    elif status == 404 and answer.request.method == "GET":
        yield "not found, so the page was not tried: give it an example"
    if role != "nurse" and MEDICAL_WORD in f"{answer.text} {answer.headers}".lower():
        yield "shows medical data"
    if refused and WORKER_NAME in answer.text:
        yield "names a worker in a refusal"
    if "default-src 'none'" not in answer.headers.get("content-security-policy", ""):
        yield "has no content security policy"
    if "html" in answer.headers.get("content-type", "") and (found := INLINE_CODE.search(answer.text)):
        yield f"has inline code or unescaped text: {found[0]}"
