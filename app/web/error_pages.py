"""Turns whatever went wrong into a page, or into JSON for the API."""

from urllib.parse import urlencode

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from sqlalchemy import exc
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from app.logs import log
from app.model.errors import MOST_FAULTS_SHOWN, InputError
from app.web.rendering import redirect, render
from app.web.sessions import is_api, viewer_of

TITLES = {
    403: "Not allowed",
    404: "Page not found",
    409: "Something changed in the meantime",
    410: "This link no longer works",
    413: "Too large",
    429: "Please wait a moment",
    500: "Something went wrong",
    503: "Ergorota cannot do this right now",
}
NOT_FOUND = "There is nothing at this address. It may have been removed, or the link may be mistyped."
STOCK_PHRASES = {"Not Found": NOT_FOUND, "Method Not Allowed": "This address cannot be opened that way."}
UNAVAILABLE = (
    "The database cannot be reached or its disk is full, so nothing was saved. Try again in a moment. "
    "If it goes on, tell your administrator."
)
UNEXPECTED = (
    "Nothing was saved. The fault is in Ergorota, not in what you did, and it is in the server's log."
)


def error_response(request: Request, error: Exception) -> Response:
    status, message = _explain(error)
    if status >= 500 and not isinstance(error, HTTPException):
        log("request failed", error=error, route=getattr(request.scope.get("route"), "path", None))
        if status == 500 and request.app.state.raise_errors:
            raise error
    headers = error.headers if isinstance(error, HTTPException) else None
    if is_api(request):
        return JSONResponse({"detail": message}, status, headers)
    if status == 401:
        return _to_sign_in(request)
    try:
        viewer_of(request)
    except exc.SQLAlchemyError:
        request.state.viewer = None
    title = TITLES.get(status, "That did not work")
    response = render(request, "error.html", status=status, title=title, lines=str(message).splitlines())
    response.headers.update(headers or {})
    if "hx-request" in request.headers:
        # htmx would put the whole page inside the element that asked.
        response.headers.update({"HX-Retarget": "main", "HX-Reselect": "main", "HX-Reswap": "outerHTML"})
    return response


def _explain(error: Exception) -> tuple[int, str]:
    match error:
        case HTTPException():
            return error.status_code, STOCK_PHRASES.get(str(error.detail), error.detail)
        case InputError():
            return 422, str(error)
        case RequestValidationError():
            found = error.errors()[:MOST_FAULTS_SHOWN]
            if any(fault["loc"][0] == "path" for fault in found):
                return 404, NOT_FOUND
            return 422, "\n".join(f"{'.'.join(map(str, f['loc'][1:])) or 'body'}: {f['msg']}" for f in found)
        case ClientDisconnect():
            return 400, "The connection closed before the form had arrived."
        case _ if _is_number_too_large(error):
            return 404, NOT_FOUND
        case exc.OperationalError() | exc.InterfaceError() | exc.TimeoutError() | OSError():
            return 503, UNAVAILABLE
    return 500, UNEXPECTED


def _is_number_too_large(error: Exception) -> bool:
    """An id that no column could hold, as SQLite and as PostgreSQL report it."""
    cause = getattr(error, "orig", error)
    in_sqlite = isinstance(cause, OverflowError) and "SQLite" in str(cause)
    return in_sqlite or getattr(cause, "sqlstate", None) == "22003"


def _to_sign_in(request: Request) -> Response:
    here = request.url.path + (f"?{request.url.query}" if request.url.query else "")
    returns = request.method == "GET" and "hx-request" not in request.headers and here != "/"
    return redirect(request, "/sign-in" + (f"?{urlencode({'next': here})}" if returns else ""))
