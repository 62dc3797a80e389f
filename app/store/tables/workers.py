"""The plant's workers, the lines they serve on, their skills and their wishes. Nothing here is medical."""

import datetime as dt
import secrets
from typing import Any

from sqlalchemy import ForeignKey, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base


def new_link_token() -> str:
    return secrets.token_urlsafe(18)


class WorkerRow(Base):
    """Never deleted: erasure leaves a nameless row, so that history stays whole."""

    __tablename__ = "workers"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(index=True)
    badge: Mapped[str | None] = mapped_column(unique=True)
    # Kept readable, because a lost slip must be printable again without breaking the calendar feed.
    link_token: Mapped[str | None] = mapped_column(unique=True, default=new_link_token)
    archived: Mapped[bool] = mapped_column(default=False)
    erased: Mapped[bool] = mapped_column(default=False)

    @property
    def label(self) -> str:
        return f"{self.name} ({self.badge})" if self.badge and self.badge != self.name else self.name


class MemberRow(Base):
    """A worker serves on a line."""

    __tablename__ = "line_members"

    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), primary_key=True, index=True)
    shift_id: Mapped[int | None] = mapped_column(ForeignKey("shifts.id"))  # None: whichever is planned
    place: Mapped[int] = mapped_column(default=0)  # in the line's list
    away: Mapped[list[int]] = mapped_column(default=list)  # periods not worked on any day, from 1
    other_keys: Mapped[dict[str, Any]] = mapped_column(default=dict)  # of an uploaded file, such as `doses`


class SkillRow(Base):
    __tablename__ = "worker_skills"
    __table_args__ = (UniqueConstraint("worker_id", "key"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"))
    key: Mapped[str] = mapped_column(index=True)  # the folded name
    name: Mapped[str]
    expires: Mapped[dt.date | None]  # the last day on which it counts

    def holds_on(self, date: dt.date) -> bool:
        return self.expires is None or date <= self.expires


class BarRow(Base):
    """A station that a worker is never given, for no medical reason that is on record here."""

    __tablename__ = "worker_bars"
    __table_args__ = (UniqueConstraint("worker_id", "station_id"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"))
    station_id: Mapped[int] = mapped_column(ForeignKey("stations.id"), index=True)


class RankingRow(Base):
    """A station's place among a worker's wishes. Stations with the same place are a tie."""

    __tablename__ = "rankings"
    __table_args__ = (UniqueConstraint("worker_id", "station_id"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"))
    station_id: Mapped[int] = mapped_column(ForeignKey("stations.id"), index=True)
    place: Mapped[int]  # from 1
