"""Serves the application, and carries out runs beside it."""

import gc
import socket
from contextlib import nullcontext

import uvicorn

from app.main import create_app
from app.model.errors import InputError
from app.runs.worker import working
from app.settings import Settings
from app.store.database import Database


def listen(host: str, port: int) -> tuple[socket.socket, str]:
    """The open socket and its address. Port 0 takes any free one."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except (OSError, TypeError, UnicodeError) as error:
        raise InputError(f"Cannot listen on {host}:{port}: {error}. Try another --port.") from None
    # Accepted connections inherit this. Without it, each answer on a kept connection waits 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    shown = "localhost" if host in ("0.0.0.0", "::", "") else f"[{host}]" if ":" in host else host
    return listener, f"http://{shown}:{listener.getsockname()[1]}"


def serve(settings: Settings, database: Database, listener: socket.socket, *, with_worker: bool) -> None:
    config = uvicorn.Config(
        create_app(settings, database),
        log_config=None,
        access_log=False,  # its lines would hold personal links
        server_header=False,
        ws="none",
        forwarded_allow_ips=settings.trusted_proxies,
        timeout_graceful_shutdown=5,
    )
    gc.freeze()  # or each full collection would walk all the loaded code, and hold a page up meanwhile
    with working(settings, database) if with_worker else nullcontext():
        uvicorn.Server(config).run([listener])
