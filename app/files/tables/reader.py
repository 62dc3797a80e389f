"""Any spreadsheet as plain tables. What the file is comes from its content, never from its name."""

import pickle
import subprocess
import sys
from pathlib import Path

import app
from app.files.tables.decoding import decode
from app.files.tables.delimited import Judge, split_text
from app.files.tables.limits import MOST_UNPACKING_SECONDS
from app.files.tables.questions import Dialogue
from app.files.tables.table import Table, table_of
from app.files.tables.unpacking import DAMAGED, LOCKED, TOO_LARGE
from app.model.errors import InputError
from app.model.limits import MOST_FILE_BYTES

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CHILD = "import sys; sys.path.append(sys.argv[1]); from app.files.tables.unpacking import main; main()"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_tables(
    source: bytes | str, dialogue: Dialogue | None = None, judge: Judge | None = None
) -> list[Table]:
    """The sheets of a file (bytes), or the one table of pasted text (str). Empty sheets are left out."""
    if len(source) > MOST_FILE_BYTES:
        raise InputError(f"The file is larger than {MOST_FILE_BYTES >> 20} MB, which is the limit.")
    if isinstance(source, str):
        tables = [split_text(source, judge)]
    elif is_workbook(source):
        tables = _unpack(source)
    else:
        tables = [split_text(decode(source, dialogue or Dialogue()), judge)]
    if filled := [table for table in tables if table.rows]:
        return filled
    raise InputError("There is nothing in it: every cell is empty.")


def _unpack(data: bytes) -> list[Table]:
    if data.startswith(_COMPOUND_FILE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError(LOCKED)
    command = [sys.executable, "-P", "-c", _CHILD, str(Path(app.__file__).parents[1])]
    try:
        child = subprocess.run(command, input=data, capture_output=True, timeout=MOST_UNPACKING_SECONDS)
    except subprocess.TimeoutExpired:
        raise InputError(TOO_LARGE) from None
    if child.returncode:
        raise InputError(TOO_LARGE if b"memory" in child.stderr.lower() else DAMAGED)
    answer = pickle.loads(child.stdout)  # written by our own child, not taken from the file
    if isinstance(answer, str):
        raise InputError(answer)
    return [table_of(name, enumerate(grid, 1)) for name, grid in answer.items()]
