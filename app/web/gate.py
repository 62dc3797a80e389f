"""What every request passes: limits on the way in, security headers and a log line on the way out."""

import time
from ipaddress import ip_address

from fastapi import HTTPException, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.logs import log
from app.model.limits import MOST_FILE_BYTES
from app.store.api_tokens import token_holder
from app.web.error_pages import error_response
from app.web.limits import MOST_API_BYTES, MOST_BODY_BYTES, MOST_VISITOR_BYTES
from app.web.sessions import address_of, database_for, is_api, is_secure, settings_of, viewer_of

HEADERS = {
    "content-security-policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; font-src 'self'; "
        "connect-src 'self'; manifest-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",  # personal links must not travel to other sites
    "cross-origin-opener-policy": "same-origin",
    "cache-control": "no-store",  # Back on a shared computer must not show the last person's pages
}


class Gate:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        request = Request(scope)
        is_static = scope["path"].startswith("/static/")
        started, status = time.perf_counter(), 0

        async def send_with_headers(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                _add_headers(request, MutableHeaders(scope=message), is_asset=is_static and status < 400)
            await send(message)

        try:
            self._admit(request, counted=not is_static)
            await self.app(scope, _limited(request, receive), send_with_headers)
        except Exception as error:
            if status:
                raise
            response = await run_in_threadpool(error_response, request, error)
            await response(scope, receive, send_with_headers)
        finally:
            if not is_static and scope["path"] != "/healthz":
                _log_request(request, status, time.perf_counter() - started)

    def _admit(self, request: Request, *, counted: bool) -> None:
        scope = request.scope
        if counted and (wait := request.app.state.rate.seconds_to_wait(address_of(request))):
            request.state.viewer = None  # a refusal must cost no query
            message = f"Too many requests came from your address. Try again in {wait} seconds."
            raise HTTPException(429, message, {"Retry-After": str(wait)})
        # Anyone may sign in to the demo, so another site's name must not be able to point at it.
        if settings_of(request).demo and not is_loopback(request.url.hostname or ""):
            raise HTTPException(400, "The demo answers only at 127.0.0.1 or localhost.")
        length = request.headers.get("content-length", "")
        _refuse_if_too_large(request, int(length[:20]) if length.isdecimal() else 0)
        if "\0" in scope["path"] or b"%00" in scope["query_string"]:
            raise HTTPException(400, "The address holds a null character.")


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _refuse_if_too_large(request: Request, size: int) -> None:
    if is_api(request) and size > MOST_API_BYTES:
        raise HTTPException(
            413, f"A request may have at most {MOST_API_BYTES // 2**20} MB. Send it in parts."
        )
    if size > MOST_BODY_BYTES:
        raise HTTPException(413, f"That is too large. A file may have at most {MOST_FILE_BYTES // 2**20} MB.")


def _is_known(request: Request) -> bool:
    if not is_api(request):
        return viewer_of(request) is not None
    with database_for(request).read() as db:
        return token_holder(db, request.headers.get("authorization", "").rpartition(" ")[2]) is not None


def _limited(request: Request, receive: Receive) -> Receive:
    """The body is counted as it arrives, since it need not state its length."""
    size = 0
    may_upload = False

    async def counting() -> Message:
        nonlocal size, may_upload
        message = await receive()
        size += len(message.get("body", b""))
        _refuse_if_too_large(request, size)
        # A body is read before its route asks who sent it, so visitors could otherwise fill the memory.
        if size > MOST_VISITOR_BYTES and not may_upload:
            may_upload = await run_in_threadpool(_is_known, request)
            if not may_upload:
                raise HTTPException(413, "That is too large to send without signing in or a valid token.")
        return message

    return counting


def _add_headers(request: Request, headers: MutableHeaders, *, is_asset: bool) -> None:
    if is_asset:
        versioned = "v" in request.query_params
        headers["cache-control"] = "public, max-age=31536000, immutable" if versioned else "no-cache"
    for name, value in HEADERS.items():
        headers.setdefault(name, value)
    if is_secure(request):
        headers["strict-transport-security"] = "max-age=31536000"
    elif not is_loopback(request.url.hostname or ""):
        del headers["cross-origin-opener-policy"]  # browsers complain about it over plain HTTP


def _log_request(request: Request, status: int, seconds: float) -> None:
    viewer = getattr(request.state, "viewer", None)
    log(
        "request",
        method=request.method,
        route=getattr(request.scope.get("route"), "path", None),
        status=status,
        ms=round(seconds * 1000, 1),
        account=viewer.id if viewer else None,
    )
