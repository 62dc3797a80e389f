"""Administrators manage accounts. They never learn a password: its owner chooses it from a one-time link."""

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.store import accounts, audit
from app.store.tables.accounts import Account, AccountLine
from app.store.tables.lines import LineRow
from app.store.viewer import ROLES
from app.web.access import Administrator, Db
from app.web.forms import Form, Posted
from app.web.paging import page_of
from app.web.passwords import read_username
from app.web.rendering import redirect, render
from app.web.sessions import public_url

router = APIRouter()


@router.get("/accounts")
def account_list(request: Request, db: Db, viewer: Administrator, q: str = "") -> Response:
    wanted = Account.name.icontains(q, autoescape=True) | Account.username.icontains(q, autoescape=True)
    page = page_of(request, db.scalar(select(func.count(Account.id)).where(wanted)) or 0)
    line_count = select(func.count()).where(AccountLine.account_id == Account.id).scalar_subquery()
    ordered = select(Account, line_count).where(wanted).order_by(~Account.active, func.lower(Account.name))
    rows = db.execute(ordered.offset(page.offset).limit(page.size)).all()
    return render(request, "accounts/list.html", rows=rows, page=page, q=q)


@router.get("/accounts/new")
def new_page(request: Request, db: Db, viewer: Administrator) -> Response:
    return _form_page(request, db, Form({"role": "planner"}), None)


@router.post("/accounts/new")
def add(request: Request, db: Db, viewer: Administrator, form: Posted) -> Response:
    account = Account()
    if not _save(db, form, account):
        return _form_page(request, db, form, None)
    audit.record(db, viewer, "account.add", detail=accounts.describe(db, account))
    return _link_page(request, db, account)


@router.get("/accounts/{account_id}")
def edit_page(request: Request, db: Db, viewer: Administrator, account_id: int) -> Response:
    account = _account(db, account_id)
    fields = ("name", "username", "role", "medical", "active", "version")
    values = {name: getattr(account, name) for name in fields} | {"lines": accounts.lines_of(db, account.id)}
    return _form_page(request, db, Form(values), account)


@router.post("/accounts/{account_id}")
def edit(request: Request, db: Db, viewer: Administrator, account_id: int, form: Posted) -> Response:
    account = _account(db, account_id)
    if form.value("version") != str(account.version):
        now_is = accounts.describe(db, account)
        form.reject(
            None, f"Someone else changed this account meanwhile ({now_is}). Save again to replace that."
        )
        form.put("version", account.version)
        return _form_page(request, db, form, account, 409)
    # With this rule there is always an administrator left.
    if account.id == viewer.id and not (form.flag("active") and form.value("role") == "administrator"):
        form.reject(
            "role" if form.flag("active") else "active", "Only another administrator can do this to you."
        )
    if not _save(db, form, account):
        return _form_page(request, db, form, account)
    account.active, account.version = form.flag("active"), account.version + 1
    if not account.active:
        accounts.revoke_access(db, account.id)
    audit.record(db, viewer, "account.change", detail=accounts.describe(db, account))
    return redirect(request, "/accounts", f"The account of {account.name} is saved.")


@router.post("/accounts/{account_id}/reset")
def reset_password(request: Request, db: Db, viewer: Administrator, account_id: int) -> Response:
    account = _account(db, account_id)
    if account.id == viewer.id:
        return redirect(request, "/account", "Change your own password here.", "info")
    if not account.active:
        return redirect(request, f"/accounts/{account.id}", "Switch the account on first.", "warn")
    audit.record(db, viewer, "password.reset", detail=account.username)
    return _link_page(request, db, account)


def _account(db: Session, account_id: int) -> Account:
    if account := db.get(Account, account_id):
        return account
    raise HTTPException(404, "There is no such account.")


def _save(db: Session, form: Form, account: Account) -> bool:
    name, username, role = form.text("name", required=True), read_username(form), form.choice("role", ROLES)
    if accounts.find_account(db, username) not in (None, account):
        form.reject("username", "Another account has this user name.")
    if not (form.ok and role):
        return False
    supervises = role == "supervisor"
    account.name, account.username, account.role = name, username, role
    account.medical = form.flag("medical") and not supervises
    db.add(account)
    db.flush()
    chosen = set(form.many("lines")) if supervises else set()
    accounts.set_lines(db, account.id, (id_ for id_ in db.scalars(select(LineRow.id)) if str(id_) in chosen))
    return True


def _form_page(
    request: Request, db: Session, form: Form, account: Account | None, refusal: int = 422
) -> Response:
    every = db.execute(select(LineRow.id, LineRow.name, LineRow.archived).order_by(func.lower(LineRow.name)))
    lines = [(id_, name) for id_, name, archived in every if not archived or form.has("lines", id_)]
    status = 200 if form.ok else refusal
    return render(request, "accounts/edit.html", status=status, form=form, account=account, lines=lines)


def _link_page(request: Request, db: Session, account: Account) -> Response:
    link = public_url(request, accounts.reset_password(db, account))
    return render(request, "accounts/link.html", account=account, link=link, hours=accounts.LINK_HOURS)
