"""Choosing a password: as the first administrator, from a one-time link, or when signed in."""

import re

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.store import accounts, audit, passwords
from app.store.tables.accounts import Account, PasswordLink
from app.web.access import Db, Staff
from app.web.forms import Form, Posted
from app.web.rendering import render
from app.web.sign_in import check_password, enter

router = APIRouter()


def read_username(form: Form) -> str:
    username = accounts.plain_username(form.text("username", required=True, longest=100))
    if username and not re.fullmatch(r"[\w.@+-]+", username):
        form.reject("username", "Use letters, digits and . @ + - _ only, with no spaces.")
    return username


def _read_new_password(form: Form, username: str) -> str:
    password = form.value("password")
    if weakness := passwords.weakness(password, username):
        form.reject("password", weakness)
    elif password != form.value("again"):
        form.reject("again", "The two passwords differ.")
    return password


def _require_setup_link(db: Session, token: str) -> None:
    if accounts.has_accounts(db):
        raise HTTPException(410, "The administrator has been created already. Sign in instead.")
    if accounts.open_link(db, token) is None:
        raise HTTPException(410, "Start Ergorota again: it prints a new link.")


@router.get("/setup/{token}")
def setup_page(request: Request, db: Db, token: str) -> Response:
    _require_setup_link(db, token)
    return render(request, "accounts/setup.html", form=Form({"medical": True}))


@router.post("/setup/{token}")
def set_up(request: Request, db: Db, token: str, form: Posted) -> Response:
    _require_setup_link(db, token)
    name, username = form.text("name", required=True), read_username(form)
    password = _read_new_password(form, username)
    if not form.ok:
        return render(request, "accounts/setup.html", status=422, form=form)
    account = accounts.add_account(db, username, name, "administrator", medical=form.flag("medical"))
    account.password_hash = passwords.hash_password(password)
    db.execute(delete(PasswordLink))
    audit.record(db, accounts.as_viewer(db, account), "account.add", detail=accounts.describe(db, account))
    return enter(request, db, account, "/", "Welcome. Add colleagues under Settings, Accounts.")


def _invited(db: Session, token: str) -> Account:
    link = accounts.open_link(db, token)
    account = db.get(Account, link.account_id) if link and link.account_id else None
    if account is None or not account.active:
        raise HTTPException(410, "It has been used or has expired. Ask your administrator for a new one.")
    return account


@router.get("/password/{token}")
def choose_page(request: Request, db: Db, token: str) -> Response:
    return render(request, "accounts/choose_password.html", form=Form(), account=_invited(db, token))


@router.post("/password/{token}")
def choose(request: Request, db: Db, token: str, form: Posted) -> Response:
    account = _invited(db, token)
    password = _read_new_password(form, account.username)
    if not form.ok:
        return render(request, "accounts/choose_password.html", status=422, form=form, account=account)
    _set_password(db, account, password)
    return enter(request, db, account, "/", "Your password is saved.")


@router.get("/account")
def own_account(request: Request, viewer: Staff) -> Response:
    return render(request, "accounts/own.html", form=Form())


@router.post("/account")
def change_password(request: Request, db: Db, viewer: Staff, form: Posted) -> Response:
    password = _read_new_password(form, viewer.username)
    known, status = check_password(request, form, viewer.username, "current")
    if known is None or not form.ok:
        return render(request, "accounts/own.html", status=max(status, 422), form=form)
    account = db.get_one(Account, viewer.id)
    _set_password(db, account, password)
    return enter(request, db, account, "/account", "Your password is changed. Other browsers are signed out.")


def _set_password(db: Session, account: Account, password: str) -> None:
    account.password_hash = passwords.hash_password(password)
    accounts.revoke_access(db, account.id)
    audit.record(db, accounts.as_viewer(db, account), "password.change")
