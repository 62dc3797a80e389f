"""Builds the web application."""

import asyncio
from collections.abc import Iterator
from importlib.metadata import version

from fastapi import APIRouter, Depends, FastAPI
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.middleware.gzip import GZipMiddleware

from app.discovery import modules_in
from app.resources import STATIC
from app.settings import Settings
from app.store.database import Database
from app.web import limits
from app.web.csrf import guard_forms
from app.web.error_pages import error_response
from app.web.gate import Gate


def create_app(settings: Settings, database: Database) -> FastAPI:
    """`database` must be migrated."""
    app = FastAPI(
        title="Ergorota",
        version=version("ergorota"),
        openapi_url=None,
        dependencies=[Depends(guard_forms)],
        form_limits=limits.FORM_LIMITS,
    )
    for error in (HTTPException, RequestValidationError):
        app.add_exception_handler(error, error_response)
    attach(app, settings, database)
    app.add_middleware(Gate)
    # Pages are not compressed: their size would leak the secrets in them to an eavesdropper (BREACH).
    app.mount("/static", GZipMiddleware(StaticFiles(directory=STATIC), compresslevel=5))
    for router in dict(_routers("app.web")).values():
        app.include_router(router, include_in_schema=router.prefix.startswith("/api/"))
    return app


def attach(app: FastAPI, settings: Settings, database: Database, *, raise_errors: bool = False) -> None:
    """All of the application's state. `raise_errors` lets a test see the exception behind a 500."""
    app.state.settings = settings
    app.state.database = database
    app.state.raise_errors = raise_errors
    app.state.rate = limits.RateLimit(settings.requests_per_minute)
    app.state.readers = asyncio.Semaphore(limits.READERS_AT_ONCE)
    app.state.writers = asyncio.Semaphore(limits.WRITERS_AT_ONCE)


def _routers(package: str) -> Iterator[tuple[int, APIRouter]]:
    """By identity, since modules may share one router."""
    for module in modules_in(package):
        if isinstance(router := getattr(module, "router", None), APIRouter):
            yield id(router), router
        if hasattr(module, "__path__"):
            yield from _routers(module.__name__)
