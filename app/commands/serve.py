"""`ergorota serve`: the application, on the plant's own data."""

import argparse

from app.cli_support import Commands, number_between


def register(commands: Commands) -> None:
    parser = commands.add_parser("serve", help="serve the application on your own data")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets other machines in")
    parser.add_argument("--port", type=number_between(0, 65_535, int), default=8000, metavar="N")
    parser.add_argument("--no-worker", action="store_true", help="leave runs to `ergorota worker` processes")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app import server
    from app.logs import start_logging
    from app.runs.worker import exit_on_terminate
    from app.settings import Settings
    from app.store import accounts
    from app.store.opening import opened

    settings = Settings.from_environment()
    start_logging()
    exit_on_terminate()
    listener, address = server.listen(given.host, given.port)
    address = settings.public_url or address
    with listener, opened(settings) as database:
        with database.write() as db:
            link = None if accounts.has_accounts(db) else accounts.new_password_link(db, None)
        print(f"Ergorota is at {address}", flush=True)
        if link:
            print(f"Create the administrator with this one-time link:\n  {address}{link}", flush=True)
        server.serve(settings, database, listener, with_worker=not given.no_worker)
    return 0
