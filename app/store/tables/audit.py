"""Who read or changed what."""

import datetime as dt

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base, now


class AuditEntry(Base):
    """Workers and lines are named by bare id, so an entry outlives an erasure and keeps no name."""

    __tablename__ = "audit_entries"

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[dt.datetime] = mapped_column(default=now)
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"), index=True)
    action: Mapped[str] = mapped_column(index=True)
    worker_id: Mapped[int | None] = mapped_column(index=True)
    line_id: Mapped[int | None]
    detail: Mapped[str] = mapped_column(default="")
