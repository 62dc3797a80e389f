import datetime as dt

import pytest
from sqlalchemy import select, update

from app.store import throttle
from app.store.tables.accounts import Account, Attempt, SignIn
from app.store.tables.base import now
from tests.fixtures.clients import PASSWORD, Client
from tests.pages import is_signed_in


def attempt(client, password=PASSWORD, username="planner", **more):
    data = {"username": username, "password": password, **more}
    return client.post("/sign-in", data=data, follow_redirects=False)


def test_a_visitor_signs_in_and_arrives_where_they_were_going(planner, nobody):
    page = nobody.get("/account?x=1")
    assert page.url.path == "/sign-in"
    before = nobody.token
    answer = attempt(nobody, username=" Planner ", next=page.url.params["next"])
    assert answer.headers["location"] == "/account?x=1"
    assert is_signed_in(nobody)
    assert nobody.token != before


@pytest.mark.parametrize(
    "target", ["//example.com", "https://example.com", "/\\example.com", "/\t/example.com"]
)
def test_signing_in_never_leads_to_another_site(planner, nobody, target):
    assert attempt(nobody, next=target).headers["location"] == "/"


def test_a_wrong_password_and_an_unknown_name_get_the_same_answer(planner, nobody):
    wrong, unknown = attempt(nobody, "wrong"), attempt(nobody, username="stranger")
    assert wrong.status_code == unknown.status_code == 422
    assert wrong.text.replace('value="planner"', "") == unknown.text.replace('value="stranger"', "")
    assert not is_signed_in(nobody)


def test_guessing_is_throttled_without_locking_the_owner_out(app, database, planner, nobody):
    assert [attempt(nobody, "wrong").status_code for _ in range(5)] == [422] * 5
    refused = attempt(nobody)
    assert refused.status_code == 429
    assert "Try again in 15 min" in refused.text
    assert attempt(Client(app, client=("127.0.0.2", 1))).status_code == 303

    with database.write() as db:
        db.execute(update(Attempt).values(at=now() - throttle.WINDOW - dt.timedelta(seconds=1)))
    assert attempt(nobody).status_code == 303


def test_right_passwords_are_not_counted(planner, nobody):
    assert [attempt(nobody).status_code for _ in range(6)] == [303] * 6


def test_the_database_holds_neither_password_nor_cookie(database, planner):
    with database.read() as db:
        assert db.scalars(select(Account.password_hash)).one().startswith("$argon2id$")
        assert planner.token not in db.scalars(select(SignIn.token_hash)).one()


def test_signing_out_voids_a_copied_cookie(app, planner):
    copy = Client(app, planner.token)
    assert is_signed_in(copy)
    assert "You are signed out." in planner.post("/sign-out").text
    assert not is_signed_in(copy)


def test_a_sign_in_expires(database, planner):
    with database.write() as db:
        db.execute(update(SignIn).values(expires_at=now()))
    assert not is_signed_in(planner)


def test_one_click_sign_in_exists_only_in_the_demo(planner, nobody):
    assert nobody.post("/sign-in/demo", data={"username": "planner"}).status_code == 404
    assert not is_signed_in(nobody)


def test_signing_in_and_out_in_a_browser(planner, page_as):
    page = page_as()
    page.goto("/account")
    page.get_by_label("User name").fill("planner")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url("**/account")
    page.locator("summary", has_text="Test planner").click()
    page.get_by_role("button", name="Sign out").click()
    assert page.get_by_role("status").inner_text() == "You are signed out."
