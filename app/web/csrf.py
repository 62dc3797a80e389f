"""Reads each posted form within the limits, and refuses a forged one, before any page sees it."""

from collections.abc import AsyncIterator

from fastapi import HTTPException, Request

from app.web.limits import FORM_LIMITS
from app.web.sessions import READING_METHODS, is_api, is_genuine


async def guard_forms(request: Request) -> AsyncIterator[None]:
    if request.method in READING_METHODS or is_api(request):
        yield
        return
    async with request.form(**FORM_LIMITS) as form:
        if not is_genuine(request, request.headers.get("x-csrf-token") or str(form.get("csrf_token", ""))):
            raise HTTPException(
                403, "This form is out of date, so nothing was saved. Go back, reload the page and try again."
            )
        if any(isinstance(value, str) and "\0" in name + value for name, value in form.multi_items()):
            raise HTTPException(400, "The form holds a null character, which cannot be stored.")
        yield
