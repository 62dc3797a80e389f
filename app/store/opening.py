"""Opens the database for a command, and says in plain words why it cannot."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import exc, make_url

from app.model.errors import InputError
from app.settings import Settings
from app.store.database import Database
from app.store.schema import migrate


@contextmanager
def opened(settings: Settings, *, create: bool = True, upgrade: bool = True) -> Iterator[Database]:
    """The database, migrated unless `upgrade` is off."""
    with explained(settings):
        address = make_url(settings.url)
        if not create and address.drivername == "sqlite" and not Path(address.database or "").exists():
            raise InputError(f"There is no database at {address.database}. Set ERGOROTA_DATA_DIR.")
        database = Database(settings.url)
        if upgrade:
            migrate(database)
    try:
        yield database
    finally:
        database.close()


@contextmanager
def explained(settings: Settings, outcome: str = "") -> Iterator[None]:
    try:
        address = make_url(settings.url)
    except (exc.ArgumentError, ValueError):
        raise InputError("ERGOROTA_DATABASE_URL: this is not a database address.") from None
    try:
        yield
    except (OSError, exc.DBAPIError, sqlite3.Error) as error:
        place = address.database if address.drivername == "sqlite" else address.set(query={})
        cause = str(getattr(error, "orig", error)).strip().partition("\n")[0]
        outcome = outcome or f"The database at {place} cannot be used"
        raise InputError(f"{outcome}: {cause}") from None
