"""Files that wait between their preview and its confirmation."""

import datetime as dt
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base


class UploadRow(Base):
    """In the database, so that any web process can go on with it. It may hold medical data."""

    __tablename__ = "uploads"

    key: Mapped[str] = mapped_column(primary_key=True)
    account_id: Mapped[int] = mapped_column(ForeignKey("accounts.id", ondelete="CASCADE"), index=True)
    file_name: Mapped[str]  # empty for pasted text
    content: Mapped[bytes]
    choices: Mapped[dict[str, Any]] = mapped_column(default=dict)  # "line", "shift" and "answers"
    expires_at: Mapped[dt.datetime]
