"""Reads the files that commands are given."""

import datetime as dt
import json
from pathlib import Path

from app.files.line_file import decode_json, line_to_data, parse_line, parse_plan
from app.files.tables.questions import Dialogue
from app.model import InputError, Line, Plan
from app.model.limits import MOST_FILE_BYTES


def read_bytes(path: Path) -> bytes:
    """At most one byte past the limit, which is enough to refuse the file."""
    try:
        with path.open("rb") as file:
            return file.read(MOST_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def is_json(source: bytes | str, file_name: str = "") -> bool:
    """By its first character. A broken file counts if its name says so, to be told what is wrong with it."""
    if isinstance(source, bytes):
        if source.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return False
        source = source[:4096].decode(json.detect_encoding(source), errors="replace")
    return source.lstrip("\ufeff \t\r\n").startswith("{") or file_name.lower().endswith(".json")


def read_line(path: Path, dialogue: Dialogue | None = None, onto: Line | None = None) -> Line:
    """A line file or a workbook. With `onto`, it may also be single tables to lay over that line."""
    raw = read_bytes(path)
    if is_json(raw, path.name):
        return parse_line(decode_json(raw))
    from app.files.workbook.reader import read_contents

    contents = read_contents(raw, dialogue or Dialogue(), path.stem, line_to_data(onto) if onto else None)
    if contents.given is not None and onto is None:
        raise InputError(
            f"A whole line needs a Stations and a Workers sheet, and this file has: {', '.join(contents.sheets)}. "
            "To add it to a line, use: ergorota convert FILE OUT --onto LINE"
        )
    return contents.line(dt.date.today())


def read_plan(path: Path, line: Line) -> Plan:
    return parse_plan(decode_json(read_bytes(path)), line)
