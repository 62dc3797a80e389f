"""`ergorota convert`: line file to workbook, and back."""

import argparse
import datetime as dt
from pathlib import Path

from app.cli_reading import add_reading_flags, line_from
from app.cli_support import Commands
from app.model import InputError


def register(commands: Commands) -> None:
    parser = commands.add_parser("convert", help="turn a line file into a workbook, or the reverse")
    parser.add_argument(
        "line", type=Path, metavar="IN", help='a line file or spreadsheet, or the word "template"'
    )
    parser.add_argument("out", type=Path, metavar="OUT", help="a name that ends in .json or .xlsx")
    parser.add_argument(
        "--onto", type=Path, metavar="LINE", help="lay IN, one table or a few, over this line"
    )
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app.files.line_file import line_to_data
    from app.files.workbook.contents import Contents
    from app.files.workbook.export import to_workbook
    from app.files.workbook.template import template
    from app.files.writing import json_bytes

    kind = given.out.suffix.lower()
    if kind not in (".json", ".xlsx"):
        raise InputError(f"{given.out}: the name must end in .json for a line file, or .xlsx for a workbook.")
    if given.line == Path("template") and not given.line.exists() and kind == ".xlsx":
        content = template(dt.date.today())
    else:
        data = line_to_data(line_from(given, onto=given.onto and line_from(given, given.onto)))
        content = to_workbook(Contents(data)) if kind == ".xlsx" else json_bytes(data)
    try:
        given.out.write_bytes(content)
    except OSError as error:
        raise InputError(f"{given.out} cannot be written: {error.strerror}.") from None
    return 0
