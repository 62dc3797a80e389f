"""Backups. Whatever the database, a backup is one SQLite file that holds every table."""

import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlalchemy import JSON, Connection, MetaData, Table, event, func, select, text

from app.model.errors import InputError
from app.store.database import Database
from app.store.schema import copy_sqlite, migrate, revision_of
from app.store.tables import all_tables

ROWS_AT_ONCE = 200  # a run's row holds its whole line
Counts = dict[str, int]


def back_up(database: Database, target: Path) -> Counts:
    """One moment's data, while others go on writing. `target` appears only once it is whole."""
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".ergorota-backup-") as folder:
        draft = Path(folder) / "draft.sqlite3"
        if database.file:
            copy_sqlite(database.file, draft)
        else:
            _copy_postgresql(database, draft)
        counts = _checked_counts(draft)
        draft.replace(target)
    return counts


@contextmanager
def opened_backup(file: Path) -> Iterator[Database]:
    """A copy of the backup, brought up to this release. The file itself is left as it is."""
    with tempfile.TemporaryDirectory(prefix="ergorota-restore-") as folder:
        copy = Path(folder) / "backup.sqlite3"
        try:
            if Path(f"{file}-wal").exists():  # a live database, whose newest rows are in that second file
                copy_sqlite(file, copy)
            else:
                shutil.copyfile(file, copy)
            if "alembic_version" not in _checked_counts(copy):
                raise InputError(f"{file} is not a backup of Ergorota.")
        except OSError as error:
            raise InputError(f"{file} cannot be read: {error.strerror}.") from None
        except sqlite3.Error as error:
            raise InputError(f"{file} is damaged, or is not a backup: {error}.") from None
        with closing(Database(f"sqlite:///{copy}")) as backup:
            migrate(backup)
            yield backup


def restore(backup: Database, target: Connection) -> Counts:
    """Replace every table's rows, inside the writing transaction of `target`."""
    for table in reversed(all_tables().sorted_tables):
        target.execute(table.delete())
    with backup.engine.connect() as source:
        return {table.name: _copy_table(table, source, target) for table in all_tables().sorted_tables}


def holds_data(connection: Connection) -> bool:
    tables = all_tables().tables
    return any(
        connection.scalar(select(tables[name].c.id).limit(1)) for name in ("accounts", "lines", "workers")
    )


def _copy_postgresql(database: Database, draft: Path) -> None:
    """At the database's own revision, so that a backup can be made before an upgrade."""
    with closing(Database(f"sqlite:///{draft}")) as copy, database.engine.connect() as source:
        revision = revision_of(source)
        if revision is None:
            raise InputError("This database holds none of Ergorota's tables. Check ERGOROTA_DATABASE_URL.")
        migrate(copy, to=revision)
        with copy.writing_engine.begin() as target:
            for table in _tables_in(target):
                _copy_table(table, source, target)
    with closing(sqlite3.connect(draft)) as single_file:
        single_file.execute("PRAGMA journal_mode = DELETE")


def _tables_in(connection: Connection) -> list[Table]:
    found = MetaData()

    @event.listens_for(found, "column_reflect")
    def keep_nulls(_inspector: object, _table: Table, column: dict[str, Any]) -> None:
        is_json = isinstance(column["type"], JSON)
        column["type"] = JSON(none_as_null=True) if is_json else column["type"].as_generic()

    found.reflect(connection)
    return [table for table in found.sorted_tables if table.name != "alembic_version"]


def _copy_table(table: Table, source: Connection, target: Connection) -> int:
    count = 0
    ordered = select(table).order_by(*table.primary_key).execution_options(yield_per=ROWS_AT_ONCE)
    for rows in source.execute(ordered).mappings().partitions():
        target.execute(table.insert(), [dict(row) for row in rows])
        count += len(rows)
    if (column := table.autoincrement_column) is not None:
        # An id is never given out twice, not even that of a deleted row: the audit log may name it.
        highest = target.scalar(select(func.max(column))) or 0
        _set_last_id(target, table, max(highest, _last_id(source, table), _last_id(target, table)))
    return count


def _last_id(connection: Connection, table: Table) -> int:
    if connection.dialect.name == "sqlite":
        query = "SELECT seq FROM sqlite_sequence WHERE name = :table"
    else:
        query = "SELECT pg_sequence_last_value(pg_get_serial_sequence(:table, :column))"
    return int(connection.scalar(text(query), _names(table)) or 0)


def _set_last_id(connection: Connection, table: Table, last: int) -> None:
    if not last:
        return
    values = _names(table) | {"last": last}
    if connection.dialect.name == "sqlite":
        connection.execute(text("DELETE FROM sqlite_sequence WHERE name = :table"), values)
        connection.execute(text("INSERT INTO sqlite_sequence VALUES (:table, :last)"), values)
    else:
        connection.execute(text("SELECT setval(pg_get_serial_sequence(:table, :column), :last)"), values)


def _names(table: Table) -> dict[str, Any]:
    return {"table": table.name, "column": table.primary_key.columns[0].name}


def _checked_counts(file: Path) -> Counts:
    with closing(sqlite3.connect(file)) as connection:
        if connection.execute("PRAGMA integrity_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("it fails the integrity check")
        names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        ours = [name for (name,) in names if name.isidentifier()]
        return {name: connection.execute(f'SELECT count(*) FROM "{name}"').fetchone()[0] for name in ours}
