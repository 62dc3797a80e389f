"""Pages, redirects, downloads, and the message that follows a redirect."""

import hashlib
import re
from functools import cache
from typing import Any
from urllib.parse import quote, unquote

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, FileSystemLoader
from markupsafe import escape

from app.resources import STATIC, TEMPLATES
from app.web import formats, sessions, template_helpers

FLASH_KINDS = ("ok", "warn", "error", "info")
MOST_FLASH_BYTES = 3_500  # browsers drop cookies above 4 kB


@cache
def static(path: str) -> str:
    """The address changes with the content, so that browsers may keep the file for good."""
    return f"/static/{path}?v={hashlib.sha256((STATIC / path).read_bytes()).hexdigest()[:10]}"


@cache
def environment() -> Environment:
    made = Environment(
        loader=FileSystemLoader(TEMPLATES), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    made.filters.update(formats.FILTERS)
    made.filters.update(template_helpers.FILTERS)
    made.globals.update(template_helpers.GLOBALS, static=static)
    return made


def render(request: Request, template: str, /, *, status: int = 200, **context: Any) -> HTMLResponse:
    """With a status of 400 or more, the request's changes to the database are undone."""
    request.state.refused = status >= 400
    token, is_new = sessions.token_for_page(request)
    flashes = _flashes(request)
    standing = {
        "request": request,
        "viewer": sessions.viewer_of(request),
        "csrf_token": sessions.csrf_token(token),
        "flashes": flashes,
        "demo": sessions.settings_of(request).demo,
    }
    html = environment().get_template(template).render(standing | context)
    response = HTMLResponse(html, status)
    if is_new:
        sessions.set_cookie(request, response, "session", token)
    if any(escape(text) in html for _, text in flashes):  # a fragment leaves the message for the next page
        sessions.set_cookie(request, response, "flash", None)
    return response


def redirect(request: Request, url: str, message: str | None = None, kind: str = "ok") -> Response:
    response: Response = RedirectResponse(url, 303)
    if "hx-request" in request.headers:
        response = Response(status_code=204, headers={"HX-Redirect": response.headers["location"]})
    if message:
        flash(request, response, message, kind)
    return response


def flash(request: Request, response: Response, message: str, kind: str = "ok") -> None:
    """Show `message` on the next page. It travels in a cookie, so it must hold no medical fact."""
    while len(quote(message, safe="")) > MOST_FLASH_BYTES:
        message = message[: len(message) * 3 // 4] + "…"
    sessions.set_cookie(request, response, "flash", f"{kind}.{quote(message, safe='')}")


def download(content: bytes | str, filename: str, media_type: str) -> Response:
    """`filename` may hold anything that a user typed."""
    safe = re.sub(r'[\x00-\x1f\x7f"\\/:*?<>|%]+', "-", filename)
    plain = safe.encode("ascii", "replace").decode().replace("?", "_")
    disposition = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(safe, safe='')}"
    return Response(content, media_type=media_type, headers={"Content-Disposition": disposition})


def _flashes(request: Request) -> list[tuple[str, str]]:
    kind, _, text = request.cookies.get(sessions.cookie_name(request, "flash"), "").partition(".")
    return [(kind, unquote(text))] if kind in FLASH_KINDS and text else []
