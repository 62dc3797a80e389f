"""Lines, their shift patterns and pins."""

from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.store.tables.base import Base


class LineRow(Base):
    """The JSON columns hold what the line file holds under the same key. Assign them whole."""

    __tablename__ = "lines"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    source: Mapped[str | None]
    rules: Mapped[dict[str, Any]] = mapped_column(default=dict)  # all but `hours`
    hour_rules: Mapped[list[Any]] = mapped_column(default=list)  # `rules.hours`, with ids in place of keys
    goal: Mapped[list[Any] | None]
    settings: Mapped[dict[str, Any]] = mapped_column(default=dict)
    hazards: Mapped[dict[str, Any]] = mapped_column(default=dict)
    other_keys: Mapped[dict[str, Any]] = mapped_column(default=dict)  # of an uploaded file, such as its date
    redacted: Mapped[bool] = mapped_column(default=False)  # came without its workers' medical data
    archived: Mapped[bool] = mapped_column(default=False)


class ShiftRow(Base):
    __tablename__ = "shifts"

    id: Mapped[int] = mapped_column(primary_key=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), index=True)
    name: Mapped[str]
    archived: Mapped[bool] = mapped_column(default=False)

    period_rows: Mapped[list["PeriodRow"]] = relationship(
        lazy="joined", order_by="PeriodRow.number", cascade="all, delete-orphan"
    )

    @property
    def periods(self) -> list[dict[str, Any]]:
        """As in the line file."""
        return [
            {"start": row.start, "end": row.end} | ({"continues": True} if row.continues else {})
            for row in self.period_rows
        ]

    @property
    def hours(self) -> str:
        return f"{self.period_rows[0].start}–{self.period_rows[-1].end}"


class PeriodRow(Base):
    __tablename__ = "periods"

    id: Mapped[int] = mapped_column(primary_key=True)
    shift_id: Mapped[int] = mapped_column(ForeignKey("shifts.id", ondelete="CASCADE"), index=True)
    number: Mapped[int]
    start: Mapped[str]
    end: Mapped[str]
    continues: Mapped[bool] = mapped_column(default=False)


class PinRow(Base):
    __tablename__ = "pins"

    id: Mapped[int] = mapped_column(primary_key=True)
    shift_id: Mapped[int] = mapped_column(ForeignKey("shifts.id", ondelete="CASCADE"), index=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"))
    period: Mapped[int]  # from 1
    station_id: Mapped[int | None] = mapped_column(ForeignKey("stations.id"))  # None pins the worker free
