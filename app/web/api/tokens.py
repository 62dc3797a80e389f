"""The page on which API tokens are made and revoked."""

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.store import audit
from app.store.api_tokens import make_token
from app.store.tables.accounts import Account
from app.store.tables.api_tokens import ApiToken
from app.web.access import Db, Staff, Viewer
from app.web.api.common import PREFIX
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render
from app.web.sessions import public_url

router = APIRouter(prefix="/tokens")
MOST_TOKENS = 20  # of one account


@router.get("")
def tokens(request: Request, db: Db, viewer: Staff) -> Response:
    return _page(request, db, viewer, Form({"rights": "read"}))


@router.post("")
def make(request: Request, db: Db, viewer: Staff, form: Posted) -> Response:
    name, rights = form.text("name", required=True, longest=60), form.choice("rights", ("read", "write"))
    own = select(func.count()).where(ApiToken.account_id == viewer.id)
    if db.scalar(own.where(ApiToken.name == name)):
        form.reject("name", "You have a token of this name. Revoke it, or choose another name.")
    elif (db.scalar(own) or 0) >= MOST_TOKENS:
        form.reject(None, f"An account may have {MOST_TOKENS} tokens. Revoke one first.")
    if not form.ok:
        return _page(request, db, viewer, form)
    medical = viewer.medical and form.flag("medical")
    token = make_token(db, viewer.id, name, may_write=rights == "write", medical=medical)
    audit.record(db, viewer, "token.add", detail=f"{name}: {rights}{', medical access' * medical}")
    return _page(request, db, viewer, Form({"rights": "read"}), token)


@router.post("/{token_id}/revoke")
def revoke(request: Request, db: Db, viewer: Staff, token_id: int) -> Response:
    row = db.get(ApiToken, token_id)
    if row is None or not (viewer.is_admin or row.account_id == viewer.id):
        raise HTTPException(404, "You have no such token. It may be revoked already.")
    db.delete(row)
    audit.record(db, viewer, "token.revoke", detail=row.name)
    return redirect(request, "/tokens", f"Revoked {row.name}. It no longer works.")


def _page(request: Request, db: Session, viewer: Viewer, form: Form, token: str = "") -> Response:
    query = select(ApiToken, Account.name).join(Account).order_by(ApiToken.id.desc())
    rows = db.execute(query if viewer.is_admin else query.where(ApiToken.account_id == viewer.id)).all()
    status, base = 200 if form.ok else 422, public_url(request, PREFIX)
    return render(request, "api/tokens.html", status=status, form=form, rows=rows, token=token, base=base)
