"""Takes runs from the queue, each into a process of its own, and takes up those that others have lost.

Its threads read the huey queues directly. huey's own consumer needs a main thread and serves one queue, so it
would cost two more processes beside the web server.
"""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from functools import partial
from typing import Any

from sqlalchemy.exc import SQLAlchemyError
from sqlalchemy.orm import Session

from app.logs import log
from app.model.limits import MOST_RUN_SECONDS
from app.runs import states
from app.runs.child_process import ChildProcess
from app.runs.queue import queues_of
from app.settings import Settings
from app.store.database import Database
from app.store.tables.base import now
from app.store.tables.runs import RunRow
from app.store.uploads import drop_expired_uploads

QUICK_SLOTS = 2
POLL_SECONDS = 0.15
HEARTBEAT_SECONDS = 0.4
SPARE_SECONDS = 2
SECONDS_TO_STOP = 30  # after Stop, or after the longest run allowed, before the process is killed


def exit_on_terminate() -> None:
    """Make SIGTERM unwind the stack as Ctrl-C does, so that runs are handed back to the queue."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))


@contextmanager
def working(settings: Settings, database: Database, *, with_spare: bool = True) -> Iterator[None]:
    """Works in the background. At the end, unfinished runs go back to the queue."""
    worker = Worker(settings, database)
    lanes = ["quick"] * QUICK_SLOTS + ["long"] * settings.run_slots
    loops: list[tuple[Callable[[], None], float]] = [
        (partial(worker.take, lane), POLL_SECONDS) for lane in lanes
    ]
    loops.append((worker.sweep, settings.lost_run_seconds / 4))
    if with_spare:
        loops.append((worker.keep_spare, SPARE_SECONDS))
    threads = [threading.Thread(target=worker.repeat, args=loop, daemon=True) for loop in loops]
    for thread in threads:
        thread.start()
    try:
        yield
    finally:
        worker.closing.set()
        for thread in threads:
            thread.join(10)
        while worker.spares:
            worker.spares.pop().close()


class Worker:
    def __init__(self, settings: Settings, database: Database) -> None:
        self.settings, self.database = settings, database
        self.closing = threading.Event()
        self.spares: list[ChildProcess] = []

    def repeat(self, step: Callable[[], None], pause: float) -> None:
        while not self.closing.is_set():
            try:
                step()
            except Exception as error:  # whatever was dropped, the sweep finds again
                log("worker step failed", error=error)
                self.closing.wait(1)
            self.closing.wait(pause)

    def take(self, lane: str) -> None:
        while not self.closing.is_set() and (run_id := queues_of(self.database).receive(lane)):
            with self.database.write() as db:
                order = states.claim(db, run_id)
            if order:
                with closing(self._child()) as child:
                    child.begin(order, urgent=lane == "quick")
                    log("run started", run=run_id, kind=order["kind"], pid=child.pid)
                    self._follow(order, child)

    def keep_spare(self) -> None:
        """Loading the solver takes longer than most repairs, so one process does it ahead of time."""
        # The pause leaves the processor to the server's start, or to the run that took the last spare.
        if not self.spares and not self.closing.wait(SPARE_SECONDS):
            self.spares.append(ChildProcess(spare=True))

    def _child(self) -> ChildProcess:
        with suppress(IndexError):
            spare = self.spares.pop()
            if spare.is_alive():
                return spare
            spare.close()
        return ChildProcess()

    def sweep(self) -> None:
        """huey forgets a message once it is received, so a killed worker's run must be sent again."""
        patience, queues = self.settings.lost_run_seconds, queues_of(self.database)
        with self.database.read() as db:
            lost, queued = (states.silent_runs(db, state, patience) for state in ("running", "queued"))
            drop_expired_uploads(db)
        if lost:
            with self.database.write() as db:
                for run in states.silent_runs(db, "running", patience):
                    states.hand_back(run, "the worker that had it went silent")
                    log("run lost", run=run.id, state=run.state)
                    queues.send(run.id, run.kind)
        in_queue = queues.waiting() if queued else set()
        for run in queued:
            if run.id not in in_queue:
                queues.send(run.id, run.kind)

    def _follow(self, order: Mapping[str, Any], child: ChildProcess) -> None:
        began, asked_to_stop = time.monotonic(), math.inf
        while True:
            child.ended.wait(HEARTBEAT_SECONDS)
            try:
                with self.database.write() as db:
                    run = states.still_held(db, order)
                    if run is None:
                        return
                    if run.stop_requested or time.monotonic() > began + MOST_RUN_SECONDS:
                        asked_to_stop = min(asked_to_stop, time.monotonic())
                        child.ask_to_stop()
                    self._note(db, run, child, overdue=time.monotonic() > asked_to_stop + SECONDS_TO_STOP)
                    if run.state == "queued":
                        queues_of(self.database).send(run.id, run.kind)
            except (SQLAlchemyError, OSError) as error:
                # The work goes on, and is stored when that is possible.
                log("run not recorded", run=order["id"], error=error)
                if self.closing.wait(1):
                    return
            else:
                if run.state != "running":
                    log("run ended", run=run.id, state=run.state, **(child.ending or {}).get("crash", {}))
                    return

    def _note(self, db: Session, run: RunRow, child: ChildProcess, *, overdue: bool) -> None:
        ended, ending = child.ended.is_set(), child.ending
        if ending and "output" in ending:
            states.finish(db, run, ending["output"])
        elif ending:
            states.end(run, "failed", ending["failure"])
        elif self.closing.is_set() or (overdue and run.stop_requested):
            states.hand_back(run, None)
        elif ended:
            states.hand_back(run, child.cause_of_death())
        elif overdue:
            states.end(run, "failed", f"It ran past the limit of {MOST_RUN_SECONDS // 60} minutes.")
        else:
            run.heartbeat_at = now()
            for name, value in child.progress.items():
                setattr(run, name, value)
