"""The parent's end of a run's process."""

import json
import os
import subprocess
import sys
import threading
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

LONG_RUN_NICENESS = 5  # pages and repairs go first


class ChildProcess:
    def __init__(self, *, spare: bool = False) -> None:
        """A spare one loads the solver while it waits for its order."""
        self.progress: dict[str, Any] = {}
        self.ending: dict[str, Any] | None = None
        self.ended = threading.Event()
        # It needs no database, so it is not given the database's password.
        environment = {
            name: value for name, value in os.environ.items() if not name.startswith(("ERGOROTA_", "PG"))
        }
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "app.runs.child", *(["--spare"] if spare else [])],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={"OPENBLAS_NUM_THREADS": "1"} | environment,
            start_new_session=True,  # Ctrl-C is for the parent, which then hands the run back
        )
        self.pid = self._process.pid
        self._reader: threading.Thread | None = None
        self._ordered = False

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def begin(self, order: Mapping[str, Any], *, urgent: bool) -> None:
        if not urgent and sys.platform != "win32":
            with suppress(OSError):
                os.setpriority(os.PRIO_PROCESS, self.pid, os.nice(0) + LONG_RUN_NICENESS)
        self._reader = threading.Thread(target=self._converse, args=[json.dumps(order)], daemon=True)
        self._reader.start()

    def _converse(self, order: str) -> None:
        assert self._process.stdout
        self._tell(order)
        self._ordered = True
        with suppress(ValueError):  # a line cut short by a kill
            for line in self._process.stdout:
                message = json.loads(line)
                if "progress" in message:
                    self.progress = message["progress"]
                else:
                    self.ending = message
        self.ended.set()

    def _tell(self, line: str) -> None:
        assert self._process.stdin
        with suppress(OSError):  # it has died, which `ended` will show
            self._process.stdin.write(line.encode() + b"\n")
            self._process.stdin.flush()

    def ask_to_stop(self) -> None:
        if self._ordered:
            self._tell("stop")

    def cause_of_death(self) -> str:
        status = self._process.wait()
        if status == -9:
            return "its process was killed, perhaps because the machine ran out of memory"
        return f"its process ended with status {status}"

    def close(self) -> None:
        self._process.kill()
        if self._reader:
            self._reader.join()
        with suppress(OSError):
            self._process.__exit__(None, None, None)
