"""What differs on certain dates. A shift is filed under the date on which it starts."""

import datetime as dt
from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base


class AbsenceRow(Base):
    """No reason is recorded."""

    __tablename__ = "absences"

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), index=True)
    first: Mapped[dt.date]
    last: Mapped[dt.date] = mapped_column(index=True)
    from_time: Mapped[str | None]  # "HH:MM" in the shift of the first date


class LoanRow(Base):
    """A worker is borrowed by a line, until the end of that shift."""

    __tablename__ = "loans"

    id: Mapped[int] = mapped_column(primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), index=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"))
    shift_id: Mapped[int] = mapped_column(ForeignKey("shifts.id"))
    date: Mapped[dt.date] = mapped_column(index=True)
    from_time: Mapped[str | None]


class StationChangeRow(Base):
    """Another crew for a while; 0 closes the station. Of two that overlap, the later entry holds."""

    __tablename__ = "station_changes"

    id: Mapped[int] = mapped_column(primary_key=True)
    station_id: Mapped[int] = mapped_column(ForeignKey("stations.id"), index=True)
    shift_id: Mapped[int | None] = mapped_column(ForeignKey("shifts.id"))  # None: every shift
    first: Mapped[dt.date]
    last: Mapped[dt.date]
    crew: Mapped[int]
    from_time: Mapped[str | None]  # for a closure, in the shift of the first date


class FileChangeRow(Base):
    """An entry of an uploaded file's `changes`. It may hold medical data."""

    __tablename__ = "file_changes"

    id: Mapped[int] = mapped_column(primary_key=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), index=True)
    worker_id: Mapped[int | None] = mapped_column(ForeignKey("workers.id"))
    station_id: Mapped[int | None] = mapped_column(ForeignKey("stations.id"))
    first: Mapped[dt.date | None]
    last: Mapped[dt.date | None]
    values: Mapped[dict[str, Any]]  # its `set`, with ids in place of worker and station keys

    def overlaps(self, first: dt.date, last: dt.date) -> bool:
        return (self.first is None or self.first <= last) and (self.last is None or first <= self.last)
