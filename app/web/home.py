"""The front door, and the health check."""

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from sqlalchemy import select
from sqlalchemy.exc import SQLAlchemyError

from app.store.tables.accounts import Account
from app.web.access import Staff
from app.web.rendering import redirect
from app.web.sessions import database_for

router = APIRouter()


@router.get("/")
def home(request: Request, viewer: Staff) -> Response:
    return redirect(request, "/lines" if viewer.can_plan else "/today")


@router.get("/healthz")
def health(request: Request) -> Response:
    try:
        with database_for(request).read() as db:
            db.execute(select(Account.id).limit(1))
    except SQLAlchemyError:
        return JSONResponse({"status": "the database does not answer"}, 503)
    return JSONResponse({"status": "ok"})
