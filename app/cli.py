"""The `ergorota` command. Exit status: 0 done, 1 no valid plan, 2 bad input."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from app.discovery import modules_in


def main(arguments: Sequence[str] | None = None) -> int:
    # The matrices here are small, so BLAS threads would only fight the solver's own for the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from app.model import InputError

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = argparse.ArgumentParser(prog="ergorota", description="Plans job rotation.")
    parser.add_argument("--version", action="version", version=f"ergorota {version('ergorota')}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in modules_in("app.commands"):
        module.register(commands)
    given = parser.parse_args(arguments)
    try:
        return int(given.run(given))
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


if __name__ == "__main__":
    sys.exit(main())
