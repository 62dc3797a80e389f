"""What the planning commands share: flags, progress and readable output."""

import argparse
import json
import signal
import sys
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from app.model import Assessment, Line, Plan, Result
from app.model.limits import MOST_RUN_SECONDS
from app.solve.options import Options, Progress

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
HEADLINES = {
    "optimal": "The best possible plan, proven.",
    "feasible": "A valid plan.",
    "infeasible": "No plan can keep all the rules.",
    "unknown": "Ran out of time before a valid plan was found. One may still exist: allow more seconds.",
    "invalid": "This method ended on a plan that breaks a rule. Try --method auto.",
}


def number_between(
    least: float, most: float, kind: type[int] | type[float] = float
) -> Callable[[str], float]:
    """An argparse type."""

    def read(text: str) -> float:
        try:
            if least <= kind(text) <= most:
                return kind(text)
        except ValueError:
            pass
        what = "a whole number" if kind is int else "a number"
        raise argparse.ArgumentTypeError(f"must be {what} from {least:,} to {most:,}")

    return read


def add_json_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON, and nothing else")


def _setting(text: str) -> tuple[str, float | bool | str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("must look like name=value")
    try:
        return name, float(value)
    except ValueError:
        return name, {"true": True, "false": False}.get(value.lower(), value)


def add_planning_flags(parser: argparse.ArgumentParser) -> None:
    """--seconds, --iterations, --seed, --set and --json."""
    parser.add_argument("--seconds", type=number_between(0, MOST_RUN_SECONDS), help="stop after this long")
    parser.add_argument("--iterations", type=number_between(1, 10**9, int), help="stop after this many steps")
    parser.add_argument(
        "--seed", type=number_between(0, 2**63, int), default=0, help="for the random choices"
    )
    parser.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a method's own setting",
    )
    add_json_flag(parser)


def options_from(given: argparse.Namespace) -> Options:
    """The first Ctrl-C stops the run and keeps its best plan. The second ends the program."""
    stop = threading.Event()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, interrupt)
    last_shown = time.monotonic()

    def show(progress: Progress) -> None:
        nonlocal last_shown
        if not given.json and time.monotonic() - last_shown >= 1:
            last_shown = time.monotonic()
            best = f"; best so far {figures(progress.objective)}" if progress.objective else ""
            print(f"{progress.done:4.0%} {progress.message}{best}", file=sys.stderr)

    return Options(
        method=getattr(given, "method", "auto"),
        seconds=given.seconds,
        iterations=given.iterations,
        seed=given.seed,
        parameters=dict(given.set),
        should_stop=stop.is_set,
        on_progress=show,
    )


def print_json(data: Any) -> None:
    print(json.dumps(data, allow_nan=False))


def figures(values: Sequence[float | None]) -> str:
    return ", ".join("none" if value is None else f"{value:.7g}" for value in values)


def table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(len(cell) for cell in column) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)


def plan_text(line: Line, plan: Plan) -> str:
    rows = [["Worker", *(period.label for period in line.periods)]]
    for worker in line.workers:
        cells = enumerate(line.day(plan, worker))
        names = [
            line.label(s) if s else "free" if worker.is_present(period) else "away" for period, s in cells
        ]
        rows.append([line.label(worker), *names])
    return table(rows)


def assessment_text(line: Line, assessment: Assessment) -> str:
    parts = []
    for number, group in enumerate(assessment.groups, 1):
        ring = " > ".join(line.label(line.station(key)) if key else "free" for key in group.stations)
        parts.append(
            f"Group {number}: {ring} ({', '.join(line.label(line.worker(k)) for k in group.workers)})"
        )
    if assessment.objective is not None:
        parts.append(f"Objective: {figures(assessment.objective)}")
        parts.append(
            "Scores: " + ", ".join(f"{name} {value:.7g}" for name, value in assessment.scores.items())
        )
    parts += [f"BROKEN: {finding.message}" for finding in assessment.violations]
    parts += [f"Warning: {finding.message}" for finding in assessment.warnings]
    return "\n".join(parts)


def result_text(line: Line, result: Result) -> str:
    from app.insight.verdict import rules_kept

    headline = HEADLINES[result.status]
    if result.status == "feasible" and (gap := result.gap):
        headline += f" It is at most {max(gap, 0.0001):.2%} from the best possible."
    if result.plan and any(finding.waived for finding in result.warnings):
        headline += f" {rules_kept(result)}."
    parts = [f"{headline} ({result.status}, {result.seconds:.1f} s)"]
    if shown := result.plan or result.draft:
        parts.append(plan_text(line, shown))
    parts += ["\n".join([c.message, *(f"  - {remedy}" for remedy in c.remedies)]) for c in result.conflicts]
    return "\n\n".join(filter(None, [*parts, assessment_text(line, result)]))
