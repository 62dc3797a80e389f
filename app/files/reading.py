"""Reads the files that commands are given."""

from pathlib import Path

from app.files.line_file import decode_json, parse_line, parse_plan
from app.model import InputError, Line, Plan
from app.model.limits import MOST_FILE_BYTES


def read_bytes(path: Path) -> bytes:
    """At most one byte past the limit, which is enough to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def read_line(path: Path) -> Line:
    return parse_line(decode_json(read_bytes(path)))


def read_plan(path: Path, line: Line) -> Plan:
    return parse_plan(decode_json(read_bytes(path)), line)
