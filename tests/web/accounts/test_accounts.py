import re

import pytest
from sqlalchemy import select, update

from app.store import accounts
from app.store.lines import create_line
from app.store.tables.accounts import Account, PasswordLink
from app.store.tables.audit import AuditEntry
from app.store.tables.base import now
from tests.fixtures.clients import PASSWORD, Client
from tests.pages import is_signed_in

NEW = {"password": "seven green lanterns", "again": "seven green lanterns"}


def link_in(page):
    return re.search(r"/password/[\w-]+", page.text)[0]


def can_sign_in(app, username, password):
    data = {"username": username, "password": password}
    return Client(app).post("/sign-in", data=data, follow_redirects=False).status_code == 303


def edit(admin, client, **changes):
    viewer = client.viewer
    data = {
        "name": viewer.name,
        "username": viewer.username,
        "role": viewer.role,
        "active": "on",
        "version": 1,
    }
    return admin.post(f"/accounts/{viewer.id}", data=data | changes)


def logged(database):
    with database.read() as db:
        return db.execute(select(AuditEntry.action, AuditEntry.detail).order_by(AuditEntry.id)).all()


def test_the_set_up_link_makes_one_administrator(app, database, nobody):
    with database.write() as db:
        link, spare = (accounts.new_password_link(db, None) for _ in range(2))
    data = {"name": "Ida", "username": "ida", **NEW}
    assert nobody.post("/setup/guessed", data=data).status_code == 410
    assert nobody.post(link, data=data, follow_redirects=False).status_code == 303
    assert nobody.get("/accounts").status_code == 200
    for again in (link, spare):
        assert Client(app).post(again, data=data | {"username": "eve"}).status_code == 410


def test_a_colleague_chooses_their_password_from_a_link_that_works_once(app, admin, nobody):
    link = link_in(admin.post("/accounts/new", data={"name": "Bo", "username": "Bo", "role": "planner"}))
    assert not can_sign_in(app, "bo", "")
    nobody.post(link, data=NEW)
    assert is_signed_in(nobody)
    assert can_sign_in(app, "bo", NEW["password"])
    assert Client(app).post(link, data=NEW).status_code == 410


def test_a_link_expires(database, admin, planner, nobody):
    link = link_in(admin.post(f"/accounts/{planner.viewer.id}/reset"))
    with database.write() as db:
        db.execute(update(PasswordLink).values(expires_at=now()))
    assert nobody.post(link, data=NEW).status_code == 410


def test_a_reset_voids_the_password_the_browsers_and_earlier_links(app, admin, planner, nobody):
    first, second = (link_in(admin.post(f"/accounts/{planner.viewer.id}/reset")) for _ in range(2))
    assert not is_signed_in(planner)
    assert not can_sign_in(app, "planner", PASSWORD)
    assert [nobody.get(link).status_code for link in (first, second)] == [410, 200]


def test_a_change_needs_the_old_password_and_signs_other_browsers_out(app, planner):
    other = Client(app, planner.token)
    assert "That is not your password." in planner.post("/account", data={"current": "wrong", **NEW}).text
    assert is_signed_in(other)
    assert "Your password is changed." in planner.post("/account", data={"current": PASSWORD, **NEW}).text
    assert not is_signed_in(other)
    assert [can_sign_in(app, "planner", word) for word in (PASSWORD, NEW["password"])] == [False, True]


@pytest.mark.parametrize(
    ("password", "again", "message"),
    [
        ("short", "short", "Use 10 to 200 characters"),
        ("Password1234", "Password1234", "too easy to guess"),
        ("planner-planner", "planner-planner", "too easy to guess"),
        ("seven green lanterns", "seven green lantern", "The two passwords differ"),
    ],
)
def test_a_poor_password_is_refused_and_never_sent_back(planner, password, again, message):
    answer = planner.post("/account", data={"current": PASSWORD, "password": password, "again": again})
    assert answer.status_code == 422
    assert message in answer.text
    assert PASSWORD not in answer.text


def test_a_user_name_is_taken_whatever_its_case(admin, planner):
    answer = admin.post("/accounts/new", data={"name": "Kept", "username": "PLANNER", "role": "planner"})
    assert answer.status_code == 422
    assert "Another account has this user name." in answer.text
    assert 'value="Kept"' in answer.text


def test_switching_an_account_off_signs_it_out_at_once(app, admin, planner):
    edit(admin, planner, active="")
    assert not is_signed_in(planner)
    assert not can_sign_in(app, "planner", PASSWORD)


def test_rights_change_at_once_and_a_supervisor_never_has_medical_access(database, admin, nurse):
    with database.write() as db:
        line_id = create_line(db, "Packing").id
    edit(admin, nurse, role="supervisor", medical="on", lines=[line_id, 999])
    with database.read() as db:
        viewer = accounts.signed_in(db, nurse.token)
    assert (viewer.role, viewer.medical, viewer.line_ids) == ("supervisor", False, {line_id})
    assert logged(database) == [("account.change", f"nurse: supervisor; no medical access; lines {line_id}")]


@pytest.mark.parametrize("change", [{"role": "planner"}, {"active": ""}])
def test_an_administrator_cannot_remove_themselves(admin, change):
    assert edit(admin, admin, **change).status_code == 422
    assert admin.get("/accounts").status_code == 200


def test_the_second_of_two_editors_is_told(database, admin, planner):
    edit(admin, planner, name="First")
    answer = edit(admin, planner, name="Second")
    assert answer.status_code == 409
    with database.read() as db:
        assert db.get(Account, planner.viewer.id).name == "First"


def test_the_audit_page_shows_and_narrows_who_did_what(app, admin, planner):
    can_sign_in(app, "planner", "wrong")
    edit(admin, planner, medical="on")
    rows = admin.get("/audit").text.partition("<tbody>")[2]
    assert rows.index("planner: planner; medical access") < rows.index("Was refused sign-in")
    for query in ("action=sign-in.refused", "q=test+PLANNER"):
        rows = admin.get(f"/audit?{query}").text.partition("<tbody>")[2]
        assert "Was refused sign-in" in rows
        assert "Changed an account" not in rows
