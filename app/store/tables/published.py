"""Published days. They hold ids and no workers' names, so erasing a person leaves them whole."""

import datetime as dt
from typing import Any

from sqlalchemy import CheckConstraint, ForeignKey, Index, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base, now

CONTENT: dict[str, Any] = {"deferred": True, "deferred_group": "content"}


class PublishedDayRow(Base):
    """One revision of one shift on one date. Only `current` and the last check's verdict ever change."""

    __tablename__ = "published_days"
    __table_args__ = (
        UniqueConstraint("shift_id", "date", "revision"),
        Index(None, "line_id", "date"),
        Index(None, "current", "ends_at"),
        Index(None, "current", "date"),
        CheckConstraint("kind IN ('published', 'repaired', 'withdrawn')", name="kind"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"))
    shift_id: Mapped[int] = mapped_column(ForeignKey("shifts.id"))
    date: Mapped[dt.date]  # on which the shift starts
    revision: Mapped[int]
    current: Mapped[bool] = mapped_column(default=True)  # in force: neither replaced nor withdrawn
    kind: Mapped[str] = mapped_column(default="published")
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    made_at: Mapped[dt.datetime] = mapped_column(default=now)
    reason: Mapped[str] = mapped_column(default="")
    sign_off: Mapped[str] = mapped_column(default="")  # why a waived rule is acceptable
    signed_by: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    line_name: Mapped[str]
    shift_name: Mapped[str]
    starts_at: Mapped[dt.datetime]
    ends_at: Mapped[dt.datetime]

    checked_at_change: Mapped[int] = mapped_column(default=-1)  # see `LineChangeCount`
    flagged: Mapped[bool] = mapped_column(default=False)

    line: Mapped[dict[str, Any]] = mapped_column(**CONTENT)  # a line file of times, stations and measurements
    plan: Mapped[dict[str, Any]] = mapped_column(**CONTENT)
    groups: Mapped[list[Any]] = mapped_column(default=list, **CONTENT)
    doses: Mapped[dict[str, Any]] = mapped_column(default=dict, **CONTENT)  # worker → hazard → dose
    signed: Mapped[list[Any]] = mapped_column(default=list, **CONTENT)  # the waivers that are signed off


class AttendanceRow(Base):
    """A worker is on a day that is in force. It finds a person's days across all lines."""

    __tablename__ = "attendances"

    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), primary_key=True)
    date: Mapped[dt.date] = mapped_column(primary_key=True)
    day_id: Mapped[int] = mapped_column(ForeignKey("published_days.id"), primary_key=True, index=True)
    scores: Mapped[dict[str, Any] | None]  # for fairness over the weeks; they give limitations away
    medical: Mapped[dict[str, Any] | None]  # hazard → [dose, limit or null], where either is personal


class WallLinkRow(Base):
    """Kept readable, so that a display can be set up again without breaking the others."""

    __tablename__ = "wall_links"

    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), primary_key=True, autoincrement=False)
    token: Mapped[str] = mapped_column(unique=True)
