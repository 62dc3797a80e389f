"""The stations of a line."""

from typing import Any

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base


class StationRow(Base):
    """Archived, never deleted. The JSON columns hold what the line file holds under the same key."""

    __tablename__ = "stations"

    id: Mapped[int] = mapped_column(primary_key=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), index=True)
    place: Mapped[int] = mapped_column(default=0)  # in the line's list
    name: Mapped[str]
    code: Mapped[str | None]  # `id` in the line file
    crew: Mapped[int] = mapped_column(default=1)
    max_crew: Mapped[int | None]
    closed: Mapped[list[int]] = mapped_column(default=list)
    fixed_post: Mapped[bool] = mapped_column(default=False)
    x: Mapped[float | None]  # metres
    y: Mapped[float | None]
    movements: Mapped[dict[str, Any] | None]
    frequencies: Mapped[dict[str, Any] | None]
    demands: Mapped[dict[str, Any]] = mapped_column(default=dict)
    risk: Mapped[dict[str, Any]] = mapped_column(default=dict)
    rodgers: Mapped[dict[str, Any]] = mapped_column(default=dict)  # risk type → the code behind its level
    requires: Mapped[list[str]] = mapped_column(default=list)
    skills: Mapped[list[str]] = mapped_column(default=list)
    competence_order: Mapped[list[int] | None]  # worker ids
    exposure: Mapped[dict[str, Any]] = mapped_column(default=dict)
    other_keys: Mapped[dict[str, Any]] = mapped_column(default=dict)
    archived: Mapped[bool] = mapped_column(default=False)

    @property
    def key(self) -> str:
        return self.code or self.name

    @property
    def label(self) -> str:
        return f"{self.name} ({self.code})" if self.code and self.code != self.name else self.name

    @property
    def assessed(self) -> bool:
        return self.movements is not None or self.frequencies is not None
