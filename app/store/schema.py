"""Brings a database up to this release's tables."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Literal

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, TypeDecorator

from app.model.errors import InputError
from app.resources import MIGRATIONS
from app.store.database import Database
from app.store.tables.base import now


def alembic_config(scripts: Path = MIGRATIONS) -> Config:
    config = Config()
    config.set_main_option("script_location", str(scripts).replace("%", "%%"))
    return config


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def migrate(database: Database, scripts: Path = MIGRATIONS, *, to: str | None = None) -> None:
    """All or nothing. Of several processes that start at once, one migrates and the others wait."""
    config = alembic_config(scripts)
    known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
    with changing_tables(database) as connection:
        current = revision_of(connection)
        wanted = to or known[0]
        if current == wanted:
            return
        if unknown := {current, wanted} - {None, *known}:
            raise InputError(
                f"The database (revision {unknown.pop()}) was written by a newer Ergorota than this one "
                f"(revision {known[0]}). Install the newer release, or restore an older backup."
            )
        if current is not None and database.file:
            name = f"{database.file.stem}-revision-{current}-{now():%Y%m%d-%H%M%S}.sqlite3"
            copy_sqlite(database.file, database.file.with_name(name))
        config.attributes["connection"] = connection
        command.upgrade(config, wanted)
        if database.file and connection.exec_driver_sql("PRAGMA foreign_key_check").first():
            raise InputError("The upgrade would leave rows that refer to nothing, so it was undone.")


@contextmanager
def changing_tables(database: Database) -> Iterator[Connection]:
    """One writing transaction in which tables may be rebuilt."""
    with database.writing_engine.connect() as connection:
        if database.file:
            # Alembic alters a SQLite table by copying and dropping it, which would cascade to its children.
            connection.connection.cursor().execute("PRAGMA foreign_keys = OFF")
        try:
            with connection.begin():
                yield connection
        finally:
            if database.file:
                connection.invalidate()


def copy_sqlite(source: Path, target: Path) -> None:
    """A consistent copy, even while others write."""
    target.touch(mode=0o600)
    with closing(sqlite3.connect(source)) as original, closing(sqlite3.connect(target)) as copy:
        original.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE")


def is_ours(name: str | None, kind: str, _parents: object) -> bool:
    """On PostgreSQL the queue keeps tables of its own beside ours."""
    return not (kind == "table" and name is not None and name.startswith("huey_"))


def render_type(kind: str, item: object, _context: object) -> str | Literal[False]:
    """Write our column types as plain ones, so that no migration imports code that may change."""
    return f"sa.{item.impl!r}" if kind == "type" and isinstance(item, TypeDecorator) else False
