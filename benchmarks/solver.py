"""Runs `auto`, the published methods and a direct CP-SAT model on the same lines, and prints Markdown tables.

python -m benchmarks.solver [SECTION …] [--scale 0.1] [--seed N] [--out FILE]
"""

import argparse
import os
import platform
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from app.cli_support import number_between
from benchmarks.solver_sections import SECTIONS, Bench


def report(names: list[str], bench: Bench) -> Iterator[str]:
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "ortools"))
    yield (
        f"{os.cpu_count()} cores, {platform.machine()}, load {os.getloadavg()[0]:.1f} at the start; "
        f"Python {platform.python_version()}, {libraries}; seed {bench.seed}."
    )
    if bench.scale != 1:
        yield f"\nEvery time limit and the generations were multiplied by {bench.scale:g}."
    for name in names:
        rows = SECTIONS[name](bench)
        headings = next(rows)
        lines = [f"| {' | '.join(row)} |" for row in (headings, ("---",) * len(headings), *rows)]
        yield "\n".join([f"\n### {SECTIONS[name].__doc__}\n", *lines])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.solver", description=__doc__.splitlines()[0])
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)}; default all"
    )
    parser.add_argument("--scale", type=number_between(0.001, 100), default=1, help="multiplies time limits")
    parser.add_argument("--seed", type=number_between(0, 2**30, int), default=0, help="for lines and methods")
    parser.add_argument("--out", type=Path, help="also write the tables to this file")
    given = parser.parse_args()
    if unknown := set(given.sections) - SECTIONS.keys():
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command line does
    parts = []
    for part in report(given.sections or list(SECTIONS), Bench(given.scale, given.seed)):
        print(part, flush=True)
        parts.append(part)
        if given.out:
            given.out.write_text("\n".join(parts) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
