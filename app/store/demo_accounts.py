"""The demo's accounts, one for each way of seeing Ergorota. They have no passwords."""

from collections.abc import Callable
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.store.accounts import add_account, lines_of, set_lines
from app.store.tables.accounts import Account
from app.store.tables.lines import LineRow
from app.store.tables.workers import WorkerRow


class DemoAccount(NamedTuple):
    name: str
    role: str
    medical: bool
    does: str


DEMO_ACCOUNTS = {
    "planner": DemoAccount("Planner", "planner", False, "Edits lines and plans the rotation. Start here."),
    "nurse": DemoAccount("Occupational health", "planner", True, "Plans too, and sees medical limitations."),
    "supervisor": DemoAccount(
        "Supervisor", "supervisor", False, "Prints the day's sheet and handles absences."
    ),
    "admin": DemoAccount(
        "Administrator", "administrator", False, "Manages accounts and reads the audit log."
    ),
}


def fill_demo(db: Session, add_plant: Callable[[Session], object]) -> None:
    """The accounts come first, as the authors of the example plans. The supervisor gets every line."""
    for username, account in DEMO_ACCOUNTS.items():
        add_account(db, username, account.name, account.role, medical=account.medical)
    add_plant(db)
    supervisor = db.scalars(select(Account.id).where(Account.username == "supervisor")).one()
    if not lines_of(db, supervisor):
        set_lines(db, supervisor, db.scalars(select(LineRow.id)))


def a_workers_link(db: Session) -> str | None:
    """Workers have no account, so the demo offers one worker's personal link instead."""
    token = db.scalar(select(WorkerRow.link_token).where(~WorkerRow.archived).order_by(WorkerRow.id).limit(1))
    return token and f"/my/{token}"
