"""The browser's cookie. It says who is signed in, and forms prove that they came from our pages with it."""

import hmac

from fastapi import Request, Response

from app.settings import Settings
from app.store import accounts
from app.store.database import Database
from app.store.tokens import new_token, token_hash
from app.store.viewer import Viewer

READING_METHODS = ("GET", "HEAD", "OPTIONS")


def settings_of(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


def database_for(request: Request) -> Database:
    database: Database = request.app.state.database
    return database


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def is_api(request: Request) -> bool:
    return str(request.scope["path"]).startswith("/api/")


def is_secure(request: Request) -> bool:
    return request.scope["scheme"] == "https" or settings_of(request).public_url.startswith("https:")


def public_url(request: Request, path: str) -> str:
    """The whole address of a page, for links that leave the browser: QR codes, calendars, invitations."""
    return (settings_of(request).public_url or str(request.base_url).rstrip("/")) + path


def cookie_name(request: Request, purpose: str) -> str:
    # Cookies ignore ports, so the demo needs names of its own beside a real installation.
    product = "ergorota-demo" if settings_of(request).demo else "ergorota"
    return f"{'__Host-' if is_secure(request) else ''}{product}-{purpose}"


def set_cookie(request: Request, response: Response, purpose: str, value: str | None) -> None:
    """It lasts until the browser closes. None removes it."""
    response.set_cookie(
        cookie_name(request, purpose),
        value or "",
        max_age=0 if value is None else None,
        httponly=True,
        secure=is_secure(request),
        samesite="lax",
    )


def session_token(request: Request) -> str:
    return request.cookies.get(cookie_name(request, "session"), "")


def viewer_of(request: Request) -> Viewer | None:
    if not hasattr(request.state, "viewer"):
        request.state.viewer = None
        # The API has no forgery check, so a cookie must not be enough to change anything through it.
        trusted = request.method in READING_METHODS or not is_api(request)
        if trusted and (token := session_token(request)):
            with database_for(request).read() as db:
                request.state.viewer = accounts.signed_in(db, token)
    viewer: Viewer | None = request.state.viewer
    return viewer


def csrf_token(token: str) -> str:
    return token_hash(f"csrf {token}")


def token_for_page(request: Request) -> tuple[str, bool]:
    """The browser's token and whether it is new: a visitor gets one that signs nobody in."""
    token = session_token(request)
    return (token, False) if token else (new_token(), request.method == "GET")


def is_genuine(request: Request, sent: str) -> bool:
    token = session_token(request)
    from_elsewhere = request.headers.get("sec-fetch-site") in ("cross-site", "same-site")
    proven = hmac.compare_digest(token_hash(sent), token_hash(csrf_token(token)))
    return bool(token) and proven and not from_elsewhere
