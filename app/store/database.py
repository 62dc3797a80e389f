"""Connections and transactions, alike on SQLite and PostgreSQL.

A reader sees one snapshot and never waits. Writers take turns, so what a writing transaction has read stays
true until it commits.
"""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Engine, create_engine, event, make_url
from sqlalchemy.orm import Session

from app.store.tables import all_tables

WAIT_FOR_TURN_SECONDS = 30
WRITERS_LOCK = 0x4572676F  # any number that all processes share
SQLITE_PRAGMAS = (
    "journal_mode = WAL",
    "journal_size_limit = 8000000",  # or the log would stay as large as the largest import
    "foreign_keys = ON",
    "secure_delete = ON",
)
KEEPALIVE = {"keepalives_idle": 15, "keepalives_interval": 5, "keepalives_count": 3}
POSTGRESQL_CONNECTION = {"connect_timeout": 5, **KEEPALIVE}


class Database:
    def __init__(self, url: str) -> None:
        all_tables()
        address = make_url(url)
        self.file = Path(address.database or "") if address.get_backend_name() == "sqlite" else None
        self.engine = _sqlite(url, self.file) if self.file else _postgresql(url)
        self.writing_engine = self.engine.execution_options(writing=True)

    def session(self, *, writing: bool) -> Session:
        """The transaction starts at the first query, so slow work done before it holds nobody up."""
        engine = self.writing_engine if writing else self.engine
        return Session(engine, expire_on_commit=False, info={"database": self, "writing": writing})

    @contextmanager
    def read(self) -> Iterator[Session]:
        with self.session(writing=False) as session:
            yield session

    @contextmanager
    def write(self) -> Iterator[Session]:
        """All or nothing: commits when the block ends, and rolls back if it raises."""
        with self.session(writing=True) as session:
            yield session
            session.commit()

    def close(self) -> None:
        self.engine.dispose()


def database_of(session: Session) -> Database:
    database: Database = session.info["database"]
    return database


@contextmanager
def writing(session: Session) -> Iterator[Session]:
    """The session itself if it may write, or else a short transaction of its own."""
    if session.info["writing"]:
        yield session
    else:
        with database_of(session).write() as own:
            yield own


def _engine(url: str, **options: Any) -> Engine:
    return create_engine(
        url,
        hide_parameters=True,  # errors reach the log, and parameters may be medical data
        json_serializer=partial(json.dumps, separators=(",", ":")),
        pool_size=8,
        max_overflow=22,
        **options,
    )


def _is_writing(connection: Connection) -> bool:
    return bool(connection.get_execution_options().get("writing"))


def _sqlite(url: str, file: Path) -> Engine:
    file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not file.exists():
        file.touch(mode=0o600)
    engine = _engine(url, connect_args={"timeout": WAIT_FOR_TURN_SECONDS, "isolation_level": None})

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _record: object) -> None:
        for pragma in SQLITE_PRAGMAS:
            connection.execute(f"PRAGMA {pragma}")
        # SQLite's own lower() knows only ASCII, so a search for "émile" would miss "Émile".
        connection.create_function("lower", 1, _lower, deterministic=True)

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writes = _is_writing(connection)
        connection.exec_driver_sql(f"PRAGMA query_only = {not writes}")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writes else "BEGIN")

    return engine


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _postgresql(url: str) -> Engine:
    engine = _engine(url, pool_pre_ping=True, connect_args=POSTGRESQL_CONNECTION)

    @event.listens_for(engine, "connect")
    def configure(connection: Any, _record: object) -> None:
        # A machine that vanishes while it holds the writers' lock would otherwise keep it for two hours.
        for name, value in KEEPALIVE.items():
            connection.execute(f"SET tcp_{name} = {value}")
        connection.commit()

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        if _is_writing(connection):
            connection.exec_driver_sql(f"SET LOCAL lock_timeout = '{WAIT_FOR_TURN_SECONDS}s'")
            connection.exec_driver_sql(f"SELECT pg_advisory_xact_lock({WRITERS_LOCK})")
        else:
            connection.exec_driver_sql("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")

    return engine
