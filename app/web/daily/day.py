"""One published day: the live version, with its earlier revisions."""

from fastapi import APIRouter, HTTPException, Request, Response

from app.store.day_events import events_on
from app.store.flags import problems_of
from app.store.published import revisions, rota_by_id, withdraw
from app.store.tables.accounts import Account
from app.web.access import Db, Planner, Staff
from app.web.daily.board import InForce, OwnShift, as_told, boards_of, day_url
from app.web.daily.clock import Now, date_or
from app.web.forms import Posted
from app.web.rendering import redirect, render

router = APIRouter(prefix="/published/{shift_id}/{date}")


@router.get("")
def published_day(
    request: Request,
    db: Db,
    viewer: Staff,
    now: Now,
    shift: OwnShift,
    date: str,
    revision: int | None = None,
    printed: int | None = None,
    by: str = "worker",
) -> Response:
    """`printed` is the revision on the sheet whose QR code led here."""
    history = revisions(db, shift.id, date_or(date))
    row = next((row for row, _ in history if revision in (None, row.revision)), None)
    if row is None or (rota := rota_by_id(db, row.id)) is None:
        raise HTTPException(404, "No plan is published for this shift on this date.")
    [board] = boards_of(db, [rota], now)
    return render(
        request,
        "daily/day.html",
        board=board,
        history=history,
        printed=printed,
        by=by,
        problems=as_told(problems_of(db, rota, now), viewer) if row.flagged else (),
        events=events_on(db, [rota])[row.id] if row.current else (),
        signer=db.get(Account, row.signed_by) if row.signed_by and viewer.can_plan else None,
    )


@router.post("/withdraw")
def withdraw_day(
    request: Request, db: Db, viewer: Planner, now: Now, rota: InForce, form: Posted
) -> Response:
    here = day_url(rota.row.shift_id, rota.row.date)
    if rota.row.starts_at <= now:
        return redirect(
            request, here, "This shift has begun, so it stays on record. Close stations instead.", "error"
        )
    if not (reason := form.text("reason", required=True)):
        return redirect(request, here, f"Why is it withdrawn? {form.errors['reason']}", "error")
    withdraw(db, rota.row, viewer.id, reason)
    return redirect(request, here, "Withdrawn.")
