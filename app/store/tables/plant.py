"""What holds for the whole installation."""

from sqlalchemy import CheckConstraint, UniqueConstraint
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base


class PlantRow(Base):
    __tablename__ = "plant"
    __table_args__ = (
        CheckConstraint("units IN ('metric', 'us')", name="units"),
        CheckConstraint("paper IN ('a4', 'letter')", name="paper"),
    )

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    name: Mapped[str]
    time_zone: Mapped[str]
    units: Mapped[str]
    paper: Mapped[str] = mapped_column(default="a4")


class CatalogueRow(Base):
    """A name that the plant added to the default catalogue."""

    __tablename__ = "catalogue"
    __table_args__ = (
        UniqueConstraint("kind", "key"),
        CheckConstraint("kind IN ('movement', 'ability', 'skill', 'risk')", name="kind"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    key: Mapped[str]  # the folded name
    name: Mapped[str]
    region: Mapped[str | None]
