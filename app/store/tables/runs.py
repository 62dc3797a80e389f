"""Background runs with the input that they used, and the plans that came of them.

The large columns hold JSON text in which workers appear only by alias (see `app.store.aliases`).
"""

import datetime as dt
from typing import Any

from sqlalchemy import CheckConstraint, ForeignKey
from sqlalchemy.orm import Mapped, mapped_column

from app.store.tables.base import Base, now

UNFINISHED = ("queued", "running")


class RunRow(Base):
    """This table is the truth about a run. The queue only carries its id."""

    __tablename__ = "runs"
    __table_args__ = (
        CheckConstraint("state IN ('queued', 'running', 'done', 'failed', 'cancelled')", name="state"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    line_id: Mapped[int] = mapped_column(ForeignKey("lines.id"), index=True)
    shift_id: Mapped[int | None] = mapped_column(ForeignKey("shifts.id"))
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    kind: Mapped[str]
    label: Mapped[str] = mapped_column(default="")
    options: Mapped[dict[str, Any]] = mapped_column(default=dict)  # method, seconds, iterations, seed, …
    created_at: Mapped[dt.datetime] = mapped_column(default=now)
    started_at: Mapped[dt.datetime | None]
    finished_at: Mapped[dt.datetime | None]

    state: Mapped[str] = mapped_column(default="queued", index=True)
    claim: Mapped[int] = mapped_column(default=0)  # rises each time a worker takes the run up
    deaths: Mapped[int] = mapped_column(default=0)
    heartbeat_at: Mapped[dt.datetime] = mapped_column(default=now)
    stop_requested: Mapped[bool] = mapped_column(default=False)
    done: Mapped[float] = mapped_column(default=0)  # 0 … 1
    has_plan: Mapped[bool] = mapped_column(default=False)
    message: Mapped[str] = mapped_column(default="")  # progress, or why it failed

    station_ids: Mapped[dict[str, Any]] = mapped_column(default=dict, deferred=True, deferred_group="data")
    line: Mapped[str] = mapped_column(deferred=True, deferred_group="data")
    parameters: Mapped[str] = mapped_column(default="{}", deferred=True, deferred_group="data")
    output: Mapped[str] = mapped_column(default="{}", deferred=True, deferred_group="data")


class RunWorkerRow(Base):
    """A worker appears in a run."""

    __tablename__ = "run_workers"

    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), primary_key=True)
    worker_id: Mapped[int] = mapped_column(ForeignKey("workers.id"), primary_key=True, index=True)


class PlanRow(Base):
    """A result that a planner can open. Without a plan, it says why there is none."""

    __tablename__ = "plans"

    id: Mapped[int] = mapped_column(primary_key=True)
    run_id: Mapped[int] = mapped_column(ForeignKey("runs.id", ondelete="CASCADE"), index=True)
    account_id: Mapped[int | None] = mapped_column(ForeignKey("accounts.id"))
    created_at: Mapped[dt.datetime] = mapped_column(default=now)
    label: Mapped[str] = mapped_column(default="")
    by_hand: Mapped[bool] = mapped_column(default=False)  # edited, pasted, or planned around chosen pins
    status: Mapped[str]
    # True line totals, for lists. Those of a plan made by hand need medical access.
    scores: Mapped[dict[str, Any]] = mapped_column(default=dict)

    result: Mapped[str] = mapped_column(deferred=True, deferred_group="data")
    line: Mapped[str | None] = mapped_column(deferred=True, deferred_group="data")  # where not the run's
