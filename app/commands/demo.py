"""`ergorota demo`: the application on example data, for this machine only."""

import argparse
import os
import sys
import tempfile
import threading
import webbrowser
from pathlib import Path

from app.cli_support import Commands, number_between


def register(commands: Commands) -> None:
    parser = commands.add_parser("demo", help="try the application on example data")
    parser.add_argument("--port", type=number_between(0, 65_535, int), default=8000, metavar="N")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app import demo, server
    from app.logs import start_logging
    from app.runs.worker import exit_on_terminate
    from app.settings import Settings
    from app.store.demo_accounts import fill_demo
    from app.store.opening import opened

    start_logging(quiet=True)
    exit_on_terminate()
    listener, address = server.listen("127.0.0.1", given.port)
    # Made afresh each time, so that its published plans are always for this week.
    with listener, tempfile.TemporaryDirectory(prefix="ergorota-demo-") as folder:
        settings = Settings(data_dir=Path(folder), demo=True, trusted_proxies="")
        with opened(settings) as database:
            print("Preparing the example plant…", flush=True)
            with database.write() as db:
                fill_demo(db, demo.fill)
            print(f"The demo is at {address}\nCtrl-C stops it and forgets your changes.", flush=True)
            if not given.no_browser and _has_desktop():
                threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
            server.serve(settings, database, listener, with_worker=True)
    return 0


def _has_desktop() -> bool:
    """Without one, `webbrowser` would start a text browser in this very terminal."""
    graphical = sys.platform != "linux" or bool(os.environ.keys() & {"DISPLAY", "WAYLAND_DISPLAY"})
    return graphical and sys.stdout.isatty()
