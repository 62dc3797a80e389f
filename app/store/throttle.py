"""Slows the guessing of passwords and codes."""

import datetime as dt
import math
from collections.abc import Mapping

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store.tables.accounts import Attempt
from app.store.tables.base import now
from app.store.tokens import token_hash

WINDOW = dt.timedelta(minutes=15)


def take_turn(db: Session, allowances: Mapping[str, int]) -> int:
    """Count one guess against each subject and return 0; or, past an allowance, the minutes to wait.

    Commit before checking the guess, so that guesses sent at once are all counted.
    """
    db.execute(delete(Attempt).where(Attempt.at < now() - WINDOW))
    for subject, allowance in allowances.items():
        newest_first = (
            select(Attempt.at).where(Attempt.subject == token_hash(subject)).order_by(Attempt.at.desc())
        )
        if oldest := db.scalar(newest_first.offset(allowance - 1).limit(1)):
            return max(1, math.ceil((oldest + WINDOW - now()).total_seconds() / 60))
    # Hashed, because people sometimes type their password as the user name.
    db.add_all(Attempt(subject=token_hash(subject)) for subject in allowances)
    return 0


def refund(db: Session, allowances: Mapping[str, int]) -> None:
    """The guess was right, so it does not count."""
    for subject in allowances:
        newest = select(Attempt.id).where(Attempt.subject == token_hash(subject)).order_by(Attempt.id.desc())
        db.execute(delete(Attempt).where(Attempt.id.in_(newest.limit(1))))
