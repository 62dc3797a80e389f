"""`ergorota worker`: carries out runs from the queue, on any machine that reaches the database."""

import argparse
import time

from app.cli_support import Commands


def register(commands: Commands) -> None:
    commands.add_parser("worker", help="take runs from the queue").set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app.logs import log, start_logging
    from app.runs.worker import exit_on_terminate, working
    from app.settings import Settings
    from app.store.opening import opened

    settings = Settings.from_environment()
    start_logging()
    exit_on_terminate()
    with opened(settings) as database, working(settings, database):
        log("worker started", slots=settings.run_slots)
        while True:
            time.sleep(3600)
