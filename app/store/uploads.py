"""Uploads that wait for confirmation. Only the sender can open one, and only for an hour."""

import datetime as dt
import secrets
from typing import Any

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store.database import writing
from app.store.tables.base import now
from app.store.tables.uploads import UploadRow

KEPT_FOR = dt.timedelta(hours=1)
MOST_WAITING = 5  # for one account


def keep_upload(session: Session, account_id: int, file_name: str, content: bytes, **choices: Any) -> str:
    own = select(UploadRow.key).where(UploadRow.account_id == account_id)
    oldest = session.scalars(own.order_by(UploadRow.expires_at.desc()).offset(MOST_WAITING - 1)).all()
    session.execute(delete(UploadRow).where(UploadRow.key.in_(oldest)))
    drop_expired_uploads(session)
    row = UploadRow(
        key=secrets.token_hex(8),
        account_id=account_id,
        file_name=file_name,
        content=content,
        choices=choices,
        expires_at=now() + KEPT_FOR,
    )
    session.add(row)
    return row.key


def waiting_upload(session: Session, account_id: int, key: str) -> UploadRow | None:
    row = session.get(UploadRow, key)
    return row if row and row.account_id == account_id and row.expires_at > now() else None


def drop_upload(session: Session, account_id: int, key: str) -> bool:
    """Whether it was still there."""
    this = delete(UploadRow).where(UploadRow.key == key, UploadRow.account_id == account_id)
    return session.scalar(this.returning(UploadRow.key)) is not None


def drop_expired_uploads(session: Session) -> None:
    expired = UploadRow.expires_at <= now()
    if session.scalar(select(UploadRow.key).where(expired).limit(1)):
        with writing(session) as own:
            own.execute(delete(UploadRow).where(expired))


def erase_worker(session: Session, worker_id: int) -> None:
    """Any waiting file may name the worker."""
    session.execute(delete(UploadRow))
