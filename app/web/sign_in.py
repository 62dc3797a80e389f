"""Signing in and out."""

import re

from fastapi import APIRouter, Depends, HTTPException, Request, Response
from sqlalchemy.orm import Session

from app.store import accounts, audit, passwords, throttle
from app.store.demo_accounts import DEMO_ACCOUNTS, a_workers_link
from app.store.tables.accounts import Account
from app.web import sessions
from app.web.access import Db, turn
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render

router = APIRouter()

# In a quarter of an hour. The tight limit is per address, so that a stranger cannot lock a colleague out.
GUESSES_AT_ONE_ACCOUNT_FROM_ONE_ADDRESS = 5
GUESSES_AT_ONE_ACCOUNT = 30
GUESSES_FROM_ONE_ADDRESS = 60
LOCAL_PATH = re.compile(r"/(?![/\\])[!-~]*")


@router.get("/sign-in")
def sign_in_page(request: Request, db: Db, next: str = "") -> Response:
    return _page(request, db, Form({"next": next}))


@router.post("/sign-in", dependencies=[Depends(turn, scope="function")])
def sign_in(request: Request, form: Posted) -> Response:
    username = form.text("username", required=True)
    account, status = check_password(request, form, username, "password") if form.ok else (None, 422)
    database = sessions.database_for(request)
    if account is None:
        with database.read() as db:
            return _page(request, db, form, status)
    with database.write() as db:
        current = db.get_one(Account, account.id)
        if current.password_hash != account.password_hash:
            raise HTTPException(409, "The password has just been changed. Sign in with the new one.")
        return enter(request, db, current, form.value("next"))


@router.post("/sign-in/demo")
def sign_in_to_demo(request: Request, db: Db, form: Posted) -> Response:
    offered = sessions.settings_of(request).demo and form.value("username") in DEMO_ACCOUNTS
    account = accounts.find_account(db, form.value("username")) if offered else None
    if account is None:
        raise HTTPException(404)
    if not account.active:
        raise HTTPException(403, "This account has been switched off. The administrator can switch it on.")
    return enter(request, db, account, form.value("next"))


@router.post("/sign-out")
def sign_out(request: Request, db: Db) -> Response:
    accounts.sign_out(db, sessions.session_token(request))
    response = redirect(request, "/sign-in", "You are signed out.")
    sessions.set_cookie(request, response, "session", None)
    return response


def check_password(request: Request, form: Form, username: str, field: str) -> tuple[Account | None, int]:
    """The account; or None, with the reason on the form, and the status for the page.

    It uses short transactions of its own: a wrong guess must be kept, and hashing must hold no lock.
    """
    database, address = sessions.database_for(request), sessions.address_of(request)
    username = accounts.plain_username(username)
    allowances = {
        f"pair {address} {username}": GUESSES_AT_ONE_ACCOUNT_FROM_ONE_ADDRESS,
        f"account {username}": GUESSES_AT_ONE_ACCOUNT,
        f"address {address}": GUESSES_FROM_ONE_ADDRESS,
    }
    with database.write() as db:
        wait = throttle.take_turn(db, allowances)
        account = accounts.find_account(db, username)
    if wait:
        form.reject(None, f"Too many wrong passwords. Try again in {wait} min.")
        return None, 429
    right = passwords.matches(form.value(field), account.password_hash if account else None)
    with database.write() as db:
        if account and account.active and right:
            throttle.refund(db, allowances)
            return account, 200
        if account:
            audit.record(db, accounts.as_viewer(db, account), "sign-in.refused", detail=f"from {address}")
    wrong = "The user name or the password is wrong." if field == "password" else "That is not your password."
    form.reject(field, wrong)
    return None, 422


def enter(request: Request, db: Session, account: Account, target: str, message: str = "") -> Response:
    """Sign this browser in with a fresh token, and send it on to `target` if that is one of our pages."""
    accounts.sign_out(db, sessions.session_token(request))
    token = accounts.sign_in(db, account, sessions.settings_of(request).session_hours)
    audit.record(
        db, accounts.as_viewer(db, account), "sign-in", detail=f"from {sessions.address_of(request)}"
    )
    response = redirect(request, target if LOCAL_PATH.fullmatch(target) else "/", message)
    sessions.set_cookie(request, response, "session", token)
    return response


def _page(request: Request, db: Session, form: Form, status: int = 200) -> Response:
    return render(
        request,
        "accounts/sign_in.html",
        status=status,
        form=form,
        set_up=accounts.has_accounts(db),
        demo_accounts=DEMO_ACCOUNTS,
        demo_link=a_workers_link(db) if sessions.settings_of(request).demo else None,
    )
