"""Accounts, their signed-in browsers and their one-time links."""

import datetime as dt
import unicodedata
from collections.abc import Iterable

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store.tables.accounts import Account, AccountLine, PasswordLink, SignIn
from app.store.tables.api_tokens import ApiToken
from app.store.tables.base import now
from app.store.tokens import new_token, token_hash
from app.store.viewer import Viewer

LINK_HOURS = 72


def plain_username(typed: str) -> str:
    return unicodedata.normalize("NFKC", typed).strip().casefold()


def find_account(db: Session, username: str) -> Account | None:
    return db.scalar(select(Account).where(Account.username == plain_username(username)))


def add_account(
    db: Session,
    username: str,
    name: str,
    role: str,
    *,
    medical: bool = False,
    password_hash: str | None = None,
) -> Account:
    account = Account(
        username=plain_username(username), name=name, role=role, medical=medical, password_hash=password_hash
    )
    db.add(account)
    db.flush()
    return account


def has_accounts(db: Session) -> bool:
    return db.scalar(select(Account.id).limit(1)) is not None


def lines_of(db: Session, account_id: int) -> frozenset[int]:
    return frozenset(db.scalars(select(AccountLine.line_id).where(AccountLine.account_id == account_id)))


def set_lines(db: Session, account_id: int, line_ids: Iterable[int]) -> None:
    """Make these a supervisor's own lines."""
    db.execute(delete(AccountLine).where(AccountLine.account_id == account_id))
    db.add_all(AccountLine(account_id=account_id, line_id=line_id) for line_id in set(line_ids))
    db.flush()


def as_viewer(db: Session, account: Account) -> Viewer:
    supervises = account.role == "supervisor"
    return Viewer(
        id=account.id,
        username=account.username,
        name=account.name,
        role=account.role,
        medical=account.medical and not supervises,
        line_ids=lines_of(db, account.id) if supervises else frozenset(),
    )


def sign_in(db: Session, account: Account, hours: float) -> str:
    """Returns the token for the browser's cookie."""
    db.execute(delete(SignIn).where(SignIn.expires_at < now()))
    token = new_token()
    expires_at = now() + dt.timedelta(hours=hours)
    db.add(SignIn(token_hash=token_hash(token), account_id=account.id, expires_at=expires_at))
    account.signed_in_at = now()
    return token


def signed_in(db: Session, token: str) -> Viewer | None:
    account = db.scalar(
        select(Account)
        .join(SignIn)
        .where(SignIn.token_hash == token_hash(token), SignIn.expires_at > now(), Account.active)
    )
    return as_viewer(db, account) if account else None


def sign_out(db: Session, token: str) -> None:
    db.execute(delete(SignIn).where(SignIn.token_hash == token_hash(token)))


def revoke_access(db: Session, account_id: int) -> None:
    """Sign out every browser, and void any link to choose a password."""
    db.execute(delete(SignIn).where(SignIn.account_id == account_id))
    db.execute(delete(PasswordLink).where(PasswordLink.account_id == account_id))


def new_password_link(db: Session, account_id: int | None) -> str:
    """Returns the link's path. Without an account, the link creates the first administrator."""
    token = new_token()
    if account_id is not None:
        db.execute(delete(PasswordLink).where(PasswordLink.account_id == account_id))
    expires_at = now() + dt.timedelta(hours=LINK_HOURS)
    db.add(PasswordLink(token_hash=token_hash(token), account_id=account_id, expires_at=expires_at))
    return f"/setup/{token}" if account_id is None else f"/password/{token}"


def open_link(db: Session, token: str) -> PasswordLink | None:
    link = db.get(PasswordLink, token_hash(token))
    return link if link and link.expires_at > now() else None


def describe(db: Session, account: Account) -> str:
    """An account's rights, for the audit log."""
    lines = sorted(lines_of(db, account.id))
    facts = [
        account.role,
        "medical access" if account.medical else "no medical access",
        f"lines {', '.join(map(str, lines))}" if lines else "",
        "" if account.active else "switched off",
    ]
    return f"{account.username}: {'; '.join(filter(None, facts))}"


def reset_password(db: Session, account: Account) -> str:
    """Void the password and any API tokens, and return the path of a link to choose another."""
    account.password_hash = None
    db.execute(delete(ApiToken).where(ApiToken.account_id == account.id))
    revoke_access(db, account.id)
    return new_password_link(db, account.id)
