"""The two huey queues: one for quick runs and one for long ones. A message is only a run's id."""

import threading
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

from app.runs.job import jobs
from app.store.database import POSTGRESQL_CONNECTION, Database

LANES = ("quick", "long")


class QueueError(OSError):
    """The queue's storage failed, whichever kind it is."""


def lane_of(kind: str) -> str:
    return "quick" if kind in jobs() and jobs()[kind].quick else "long"


def take_up(run_id: int) -> int:
    """The task's name in the queue. The worker that receives it claims the run itself."""
    return run_id


class Queues:
    def __init__(self, database: Database) -> None:
        self._hueys = {lane: _huey(database, lane) for lane in LANES}
        self._tasks = {lane: huey.task()(take_up) for lane, huey in self._hueys.items()}

    def send(self, run_id: int, kind: str) -> None:
        lane = lane_of(kind)
        for last_try in (False, True):  # after a restart of PostgreSQL, the first finds its connection dead
            try:
                self._tasks[lane](run_id)
                return
            except Exception as error:
                with suppress(Exception):
                    self._hueys[lane].storage.close()
                if last_try:
                    raise QueueError from error

    def receive(self, lane: str) -> int | None:
        task = self._hueys[lane].dequeue()
        return None if task is None else int(task.args[0])

    def waiting(self) -> set[int]:
        return {task.args[0] for huey in self._hueys.values() for task in huey.pending()}


_opened: WeakKeyDictionary[Database, Queues] = WeakKeyDictionary()
_opening = threading.Lock()


def queues_of(database: Database) -> Queues:
    with _opening:
        if database not in _opened:
            _opened[database] = Queues(database)
        return _opened[database]


def _huey(database: Database, lane: str) -> Any:
    from huey import PostgresHuey, SqliteHuey

    if database.file:
        # A file of its own, because a run is sent while its transaction holds the database's lock.
        file = database.file.with_name(f"{database.file.stem}-queue.sqlite3")
        return SqliteHuey(lane, filename=str(file), results=False, cache_mb=1, fsync=False)
    dsn = database.engine.url.set(drivername="postgresql").render_as_string(hide_password=False)

    def connect() -> Any:
        return PostgresHuey(lane, dsn=dsn, results=False, blocking=False, **POSTGRESQL_CONNECTION)

    try:
        return connect()
    except Exception:  # two processes created its tables at once, and the other one won
        return connect()
