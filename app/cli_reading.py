"""The flags that answer what a spreadsheet leaves open, for every command that takes a LINE."""

import argparse
import shlex
import sys
from pathlib import Path

from app.files.tables.questions import Ambiguous, Dialogue, Question
from app.model import InputError, Line

MOST_OPTIONS_SHOWN = 16


def _pair(text: str) -> tuple[str, str]:
    name, equals, meaning = text.rpartition("=")
    if not equals:
        raise argparse.ArgumentTypeError("must look like NAME=MEANING")
    return name.strip(), meaning.strip()


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    flags = parser.add_argument_group("for spreadsheets that can be read in more than one way")
    flags.add_argument(
        "--dates", choices=("dmy", "mdy"), help="whether 03/04/2027 has the day or the month first"
    )
    flags.add_argument("--decimal", choices=("point", "comma"), help="which mark is the decimal one in 1,250")
    flags.add_argument("--encoding", help="of a CSV file, such as cp1250")
    flags.add_argument("--table", help="what a single table holds, such as Workers")
    flags.add_argument(
        "--headings", choices=("yes", "no"), help="whether an unrecognised first row is headings"
    )
    for noun, meaning in (("column", "HEADING"), ("sheet", "TABLE")):
        flags.add_argument(
            f"--{noun}",
            type=_pair,
            action="append",
            default=[],
            metavar=f"NAME={meaning}",
            help=f"what an unknown {noun} holds; NAME=ignore leaves it out",
        )


def line_from(given: argparse.Namespace, path: Path | None = None, onto: Line | None = None) -> Line:
    """The command's LINE. Remarks on how it was read go to standard error."""
    from app.files.reading import read_line

    single = ("dates", "decimal", "encoding", "table", "headings")
    answers = {key: value for key in single if (value := getattr(given, key))}
    answers |= {f"column:{name}": meaning for name, meaning in given.column}
    answers |= {f"table:{name}": meaning for name, meaning in given.sheet}
    dialogue = Dialogue(answers)
    try:
        line = read_line(path or given.line, dialogue, onto)
    except Ambiguous as error:
        raise InputError("\n".join(map(_with_flags, error.questions))) from None
    for note in dialogue.notes:
        print(f"Note: {note}", file=sys.stderr)
    for question in dialogue.assumed:
        meaning = next(iter(question.options.values()))
        print(f"Note: read as {meaning}. If that is wrong, give --{question.key}.", file=sys.stderr)
    return line


def _with_flags(question: Question) -> str:
    flag, _, name = question.key.partition(":")
    if flag == "column" or (flag == "table" and name):
        flag, meaning = ("column", "HEADING") if flag == "column" else ("sheet", "TABLE")
        ways = [shlex.quote(f"{name}={answer}") for answer in (meaning, "ignore")]
        return f"{question.text} Correct it, or give --{flag} {ways[0]} or --{flag} {ways[1]}."
    options = list(question.options.items())[:MOST_OPTIONS_SHOWN]
    return "\n".join([question.text, *(f"  --{flag} {shlex.quote(a)}  {meaning}" for a, meaning in options)])
