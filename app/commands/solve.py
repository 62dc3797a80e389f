"""`ergorota solve`: plans a day."""

import argparse
from pathlib import Path

from app.cli_support import Commands, add_planning_flags, options_from, print_json, result_text


def register(commands: Commands) -> None:
    parser = commands.add_parser("solve", help="plan a day")
    parser.add_argument("line", type=Path, metavar="LINE", help="a line file or workbook")
    parser.add_argument(
        "--method",
        default="auto",
        help="auto (the default), rga, gs-preferences, gs-competence or crew-heuristic",
    )
    add_planning_flags(parser)
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app.files.reading import read_line
    from app.solve import solve

    line = read_line(given.line)
    result = solve(line, options_from(given))
    if given.json:
        print_json(result.as_json())
    else:
        print(result_text(line, result))
    return 0 if result.plan else 1
