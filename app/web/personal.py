"""Pages that a worker opens without an account: by their personal link, or by the code on their slip."""

from typing import Annotated

from fastapi import Depends, HTTPException, Request
from sqlalchemy.orm import Session

from app.store import throttle
from app.store.rounds import worker_by_code
from app.store.tables.workers import WorkerRow
from app.store.workers import worker_by_token
from app.web.access import Db
from app.web.forms import Form
from app.web.sessions import address_of

WRONG_CODES_ALLOWED = 30  # from one address in the throttle's window; a whole shift may share a kiosk


def _holder(token: str, db: Db) -> WorkerRow:
    worker = worker_by_token(db, token)
    if worker is None:
        raise HTTPException(404, "This link does not work any more. Ask your line leader for a new slip.")
    return worker


Holder = Annotated[WorkerRow, Depends(_holder)]  # for a path that holds {token}


def holder_of_code(request: Request, db: Session, form: Form) -> tuple[WorkerRow | None, int]:
    """Whose code was typed; or nobody, an error beside the field, and the status to answer with."""
    typed = form.text("code", required=True, longest=40)
    if not typed:
        return None, 422
    allowance = {f"slip code from {address_of(request)}": WRONG_CODES_ALLOWED}
    if minutes := throttle.take_turn(db, allowance):
        form.reject("code", f"Too many wrong codes. Try again in {minutes} min, or scan the slip's QR code.")
        return None, 429
    worker = worker_by_code(db, typed)
    if worker is None:
        db.commit()  # the refusal that follows would undo the count
        form.reject("code", "This code is not known. Check it, or ask your line leader for a new slip.")
        return None, 422
    throttle.refund(db, allowance)
    return worker, 200
