"""`ergorota front`: the trade-off between two scores."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli_reading import add_reading_flags, line_from
from app.cli_support import (
    Commands,
    add_planning_flags,
    number_between,
    options_from,
    print_json,
    result_text,
    table,
)
from app.model import Line

if TYPE_CHECKING:
    from app.solve.front import Front


def _two_scores(text: str) -> list[str]:
    names = [name.strip().lower() for name in text.split(",")]
    if len(names) != 2 or not all(names):
        raise argparse.ArgumentTypeError("must name two scores, such as fatigue,preference")
    return names


def register(commands: Commands) -> None:
    from app.solve.front import DEFAULT_POINTS, MOST_POINTS

    parser = commands.add_parser("front", help="show the trade-off between two scores")
    parser.add_argument("line", type=Path, metavar="LINE", help="a line file or workbook")
    parser.add_argument("--between", type=_two_scores, required=True, metavar="A,B", help="the two scores")
    parser.add_argument(
        "--points",
        type=number_between(2, MOST_POINTS, int),
        default=DEFAULT_POINTS,
        help=f"the most plans to find (default {DEFAULT_POINTS})",
    )
    add_planning_flags(parser)
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def _text(line: Line, front: "Front") -> str:
    if front.failure:
        return result_text(line, front.failure)
    rows = [["Plan", *front.between, "On the front"]]
    for number, (plan, proven) in enumerate(zip(front.plans, front.proven, strict=True), 1):
        values = (f"{plan.scores[score]:.7g}" for score in front.between)
        rows.append([str(number), *values, "proven" if proven else "best found"])
    reach = "This is the whole front." if front.complete else "There may be more points between these."
    return f"{table(rows)}\n\n{reach} ({front.seconds:.1f} s) Add --json for the plans themselves."


def run(given: argparse.Namespace) -> int:
    from app.solve.front import find_front

    line = line_from(given)
    front = find_front(line, given.between, options_from(given), given.points)
    if given.json:
        print_json(front.as_json())
    else:
        print(_text(line, front))
    return 0 if front.plans else 1
