"""Rounds in which a line's workers are asked for their wishes. The wishes themselves are `rankings`."""

import datetime as dt

from sqlalchemy import CheckConstraint, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base, now


class RoundRow(Base):
    """Only a line's newest round can be open."""

    __tablename__ = "ranking_rounds"

    id: Mapped[int] = mapped_column(primary_key=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), index=True)
    opened_at: Mapped[dt.datetime] = mapped_column(default=now)
    last_day: Mapped[dt.date | None]  # in the plant's time zone
    closed_at: Mapped[dt.datetime | None]

    def is_open(self, today: dt.date) -> bool:
        return self.closed_at is None and (self.last_day is None or today <= self.last_day)


class AnswerRow(Base):
    """That a worker answered, when and how."""

    __tablename__ = "ranking_answers"
    __table_args__ = (CheckConstraint("channel IN ('link', 'kiosk', 'paper')", name="channel"),)

    round_id: Mapped[int] = mapped_column(ForeignKey("ranking_rounds.id"), primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), primary_key=True, index=True)
    answered_at: Mapped[dt.datetime]
    channel: Mapped[str]
    rated: Mapped[bool]  # given as ratings of 1–5, not as an order
