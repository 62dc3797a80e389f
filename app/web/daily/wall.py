"""A line's wall display, and the link behind it."""

import datetime as dt

from fastapi import APIRouter, HTTPException, Request, Response

from app.store import audit
from app.store.published import rota_in_force
from app.store.wall import create_wall_link, line_on_wall, revoke_wall_link, wall_token
from app.web.access import Db, Staff, require_line
from app.web.charts.qr import qr_code
from app.web.daily.board import boards_now, boards_of
from app.web.daily.clock import Now, date_or
from app.web.forms import Posted
from app.web.lookup import line_or_404
from app.web.rendering import redirect, render
from app.web.sessions import public_url

router = APIRouter()
KEPT_ON_SHOW = dt.timedelta(days=1)  # the link opens no older history


@router.get("/wall/{token}")
def wall(
    request: Request, db: Db, now: Now, token: str, shift: int = 0, date: str = "", printed: int | None = None
) -> Response:
    """With `shift` and `date`, from a sheet's QR code, it shows the whole of that day."""
    line = line_on_wall(db, token)
    if line is None:
        raise HTTPException(404, "This display's link has been revoked. A supervisor can make a new one.")
    if not date:
        boards = boards_now(db, [line.id], now)[line.id]
        return render(request, "daily/wall.html", line=line, boards=boards, now=now)
    rota = rota_in_force(db, shift, date_or(date))
    on_show = [rota] if rota and rota.row.line_id == line.id and now < rota.row.ends_at + KEPT_ON_SHOW else []
    boards = boards_of(db, on_show, now)
    return render(
        request, "daily/wall.html", line=line, boards=boards, now=now, whole_day=True, printed=printed
    )


@router.get("/lines/{line_id}/wall")
def wall_link(request: Request, db: Db, viewer: Staff, line_id: int) -> Response:
    require_line(viewer, line_id)
    line, token = line_or_404(db, line_id), wall_token(db, line_id)
    address = token and public_url(request, f"/wall/{token}")
    return render(
        request, "daily/wall_link.html", line=line, address=address, qr=address and qr_code(address)
    )


@router.post("/lines/{line_id}/wall")
def change_wall_link(request: Request, db: Db, viewer: Staff, line_id: int, form: Posted) -> Response:
    require_line(viewer, line_id)
    line, revoke = line_or_404(db, line_id), form.flag("revoke")
    (revoke_wall_link if revoke else create_wall_link)(db, line.id)
    audit.record(db, viewer, "wall.revoke" if revoke else "wall.create", line_id=line.id)
    return redirect(request, f"/lines/{line.id}/wall", "The link no longer works." if revoke else None)
