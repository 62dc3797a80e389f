"""`ergorota reset-password`: the way back in when no administrator can sign in."""

import argparse

from app.cli_support import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("reset-password", help="print a one-time link to choose a new password")
    parser.add_argument("username", metavar="USER")
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from sqlalchemy import select

    from app.model.errors import InputError, suggestion
    from app.settings import Settings
    from app.store import accounts, audit
    from app.store.opening import opened
    from app.store.tables.accounts import Account

    settings = Settings.from_environment()
    with opened(settings, create=False) as database, database.write() as db:
        account = accounts.find_account(db, given.username)
        if account is None or not account.active:
            hint = suggestion(given.username, db.scalars(select(Account.username).where(Account.active)))
            raise InputError(f'No account that may sign in has the user name "{given.username}".{hint}')
        path = accounts.reset_password(db, account)
        audit.record(db, None, "password.reset", detail=account.username)
    print(f"Open this one-time link:\n  {settings.public_url or 'http://127.0.0.1:8000'}{path}")
    return 0
