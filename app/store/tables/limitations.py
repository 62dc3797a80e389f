"""Medical data. It says what a person may not do, and has no place for a diagnosis or any free note."""

import datetime as dt
from typing import Any

from sqlalchemy import CheckConstraint, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base


class LimitationRow(Base):
    """Where several hold at once, the strictest value of each counts.

    `origin` says who may replace the record: an upload replaces only what an upload to that line brought
    (`file`; `unreviewed` if its sender had no medical access), and never what was typed (`form`).
    Each worker has at most one `capacity` record, without dates, for personal limits and capacities.
    """

    __tablename__ = "limitations"
    __table_args__ = (
        CheckConstraint("origin IN ('form', 'file', 'unreviewed', 'capacity')", name="origin"),
        CheckConstraint("starts IS NULL OR ends IS NULL OR starts <= ends", name="dates"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), index=True)
    origin: Mapped[str] = mapped_column(default="form")
    line_id: Mapped[int | None] = mapped_column(ForeignKey("lines.id"))  # whose upload brought it
    starts: Mapped[dt.date | None]
    ends: Mapped[dt.date | None]  # the last day on which it holds
    review: Mapped[dt.date | None]  # a reminder: passing it lifts nothing

    limitations: Mapped[dict[str, Any]] = mapped_column(default=dict)  # movement → level
    cannot: Mapped[list[str]] = mapped_column(default=list)
    barred: Mapped[list[int]] = mapped_column(default=list)  # station ids
    max_minutes: Mapped[dict[str, Any]] = mapped_column(default=dict)  # station id, as text → minutes
    max_work_minutes: Mapped[float | None]
    steps: Mapped[list[Any]] = mapped_column(default=list)  # [{"from": date, "minutes": a day}], by date
    limits: Mapped[dict[str, Any]] = mapped_column(default=dict)
    capacities: Mapped[dict[str, Any]] = mapped_column(default=dict)
    hazard_capacity: Mapped[dict[str, Any]] = mapped_column(default=dict)

    def overlaps(self, first: dt.date, last: dt.date) -> bool:
        return (self.starts is None or self.starts <= last) and (self.ends is None or first <= self.ends)
