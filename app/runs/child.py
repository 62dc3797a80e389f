"""The process that carries out one run. It speaks JSON lines with its parent, and ends when that does.

In: the order, then perhaps "stop". Out: {"progress"} any number of times, then {"output"} or {"failure"}.
"""

import importlib
import json
import os
import sys
import threading
import time
from typing import Any

from app.logs import stack_of
from app.model import InputError
from app.runs.job import jobs, perform
from app.solve.options import Progress

SECONDS_BETWEEN_REPORTS = 0.2


def main() -> None:
    # Native solvers may print, so the channel to the parent moves off standard output.
    channel = os.fdopen(os.dup(1), "w", encoding="ascii")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    if "--spare" in sys.argv:
        jobs()
        importlib.import_module("app.solve.auto")
    order = json.loads(sys.stdin.readline())
    stop, speaking = threading.Event(), threading.Lock()
    reported = 0.0
    has_plan = False

    def say(**message: Any) -> None:
        with speaking:
            print(json.dumps(message), file=channel, flush=True)

    def listen() -> None:
        while sys.stdin.readline():
            stop.set()
        os._exit(1)  # the pipe closed, so the parent is gone

    def report(progress: Progress) -> None:
        nonlocal reported, has_plan
        is_first_plan = progress.objective is not None and not has_plan
        if is_first_plan or time.monotonic() - reported > SECONDS_BETWEEN_REPORTS:
            reported, has_plan = time.monotonic(), has_plan or is_first_plan
            say(progress={"done": float(progress.done), "message": progress.message, "has_plan": has_plan})

    threading.Thread(target=listen, daemon=True).start()
    try:
        say(output=perform(order, should_stop=stop.is_set, on_progress=report))
    except InputError as error:
        say(failure=str(error))
    except MemoryError:
        say(failure="The machine ran out of memory. Plan fewer workers or periods at once.")
    except Exception as error:
        failure = "The fault is in Ergorota, not in your data, and it is in the server's log."
        say(failure=failure, crash={"exception": type(error).__name__, "stack": stack_of(error)})
    os._exit(0)  # an orderly exit would wait for the thread that reads standard input


if __name__ == "__main__":
    main()
