"""Making API tokens, and finding whose a token is."""

import datetime as dt
from dataclasses import replace

from sqlalchemy import select, update
from sqlalchemy.orm import Session

from app.store.accounts import as_viewer
from app.store.database import writing
from app.store.tables.accounts import Account
from app.store.tables.api_tokens import ApiToken
from app.store.tables.base import now
from app.store.tokens import new_token, token_hash
from app.store.viewer import Viewer

PREFIX = "ergorota_"  # so that secret scanners can know one
USE_NOTED_EVERY = dt.timedelta(hours=1)


def make_token(db: Session, account_id: int, name: str, *, may_write: bool, medical: bool) -> str:
    token = PREFIX + new_token()
    db.add(
        ApiToken(
            token_hash=token_hash(token),
            account_id=account_id,
            name=name,
            may_write=may_write,
            medical=medical,
        )
    )
    db.flush()
    return token


def token_holder(db: Session, token: str) -> tuple[Viewer, ApiToken] | None:
    query = (
        select(ApiToken, Account)
        .join(Account)
        .where(ApiToken.token_hash == token_hash(token), Account.active)
    )
    found = db.execute(query).first()
    if found is None:
        return None
    row, account = found
    if row.used_at is None or now() - row.used_at > USE_NOTED_EVERY:
        with writing(db) as own:
            own.execute(update(ApiToken).where(ApiToken.id == row.id).values(used_at=now()))
    viewer = as_viewer(db, account)
    return replace(viewer, medical=viewer.medical and row.medical), row
