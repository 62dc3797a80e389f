"""Forged forms, cookies and the content security policy."""

import pytest
from starlette.testclient import TestClient

from app.main import attach
from app.web.sessions import csrf_token
from tests.fixtures.clients import COOKIE, PASSWORD


def test_a_form_needs_the_token_of_its_own_browser(app, planner, nurse):
    bare = TestClient(app, cookies={COOKIE: planner.token}, follow_redirects=False)
    for data in ({}, {"csrf_token": csrf_token(nurse.token)}, {"csrf_token": "é"}):
        assert bare.post("/sign-out", data=data).status_code == 403
    right = {"csrf_token": csrf_token(planner.token)}
    assert bare.post("/sign-out", data=right, headers={"Sec-Fetch-Site": "same-site"}).status_code == 403
    assert bare.post("/sign-out", data=right).status_code == 303


def test_signing_in_cannot_be_forged_without_a_cookie(app, planner):
    data = {"username": "planner", "password": PASSWORD, "csrf_token": csrf_token("")}
    assert TestClient(app).post("/sign-in", data=data).status_code == 403


@pytest.mark.parametrize("scheme", ["http", "https"])
def test_cookies_are_hidden_from_scripts_and_secure_under_tls(app, scheme):
    answer = TestClient(app, base_url=f"{scheme}://127.0.0.1").get("/sign-in")
    cookie = answer.headers["set-cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=lax" in cookie
    marks = [
        "; Secure" in cookie,
        cookie.startswith("__Host-"),
        "strict-transport-security" in answer.headers,
    ]
    assert marks == [scheme == "https"] * 3
    assert answer.headers["cache-control"] == "no-store"


def test_the_demo_answers_only_under_a_loopback_name(app, settings, database, nobody):
    attach(app, settings.model_copy(update={"demo": True}), database)
    assert nobody.get("/sign-in").status_code == 200
    assert nobody.get("/sign-in", headers={"Host": "rota.test"}).status_code == 400


def test_a_browser_refuses_to_run_an_injected_script(live, browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(f"{live}/sign-in")
        page.evaluate(
            """() => {
                const script = document.createElement("script");
                script.textContent = "document.title = 'ran'";
                document.body.append(script);
            }"""
        )
        assert page.title() == "Sign in · Ergorota"
