"""Opens xlsx, xls and ods files, in a process of its own.

calamine lays a sheet out as a full rectangle and aborts the process when memory runs out, which two cells in
far corners of a tiny file can cause. Here that ends only this child, and the caller says what happened.
"""

import datetime as dt
import io
import pickle
import sys
from contextlib import suppress
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

from app.files.tables import limits
from app.files.tables.shown import shown_cells

Grid = list[list[str | float | bool]]
TOO_LARGE = (
    "The workbook is too large to read. Delete any stray cells far below or to the right of the tables, "
    "or copy the tables into a new workbook."
)
DAMAGED = "The workbook is damaged, or is not a spreadsheet. Open it in your spreadsheet program and save it as xlsx."
LOCKED = "The workbook is protected by a password. Save a copy without one."


class Refused(Exception):
    pass


def _plain(value: object) -> str | float | bool:
    match value:
        case str():
            return sys.intern(value)
        case bool() | float():
            return value
        case int():
            return float(value) if abs(value) < 2**53 else str(value)
        case dt.timedelta():
            return "{}:{:02d}".format(*divmod(round(value.total_seconds() / 60), 60))
        case dt.time():
            minutes = round(value.hour * 60 + value.minute + value.second / 60)
            return f"{minutes // 60:02d}:{minutes % 60:02d}"
    return str(value)


def _check_archive(archive: ZipFile) -> None:
    parts = archive.infolist()
    if len(parts) > limits.MOST_PARTS or sum(part.file_size for part in parts) > limits.MOST_UNPACKED_BYTES:
        raise Refused(
            f"The workbook unpacks to more than {limits.MOST_UNPACKED_BYTES >> 20} MB, which is the limit."
        )


def grids_in(data: bytes) -> dict[str, Grid]:
    archive = ZipFile(io.BytesIO(data)) if data.startswith(b"PK") else None
    if archive:
        _check_archive(archive)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if len(names) > limits.MOST_SHEETS:
        raise Refused(f"The workbook has more than {limits.MOST_SHEETS} sheets, which is the limit.")
    grids, cells = {}, 0
    for name in names:
        sheet = workbook.get_sheet_by_name(name)
        rows, columns = (last + 1 for last in sheet.end or (-1, -1))
        cells += rows * columns
        if too_much := limits.excess(rows, columns, cells):
            raise Refused(f'Sheet "{name}" {too_much}. Delete any stray cells far below or beside the table.')
        grids[name] = [[_plain(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for name, row, column, text in shown_cells(archive) if archive else ():
        if name in grids and not limits.excess(row + 1, column + 1, (row + 1) * (column + 1)):
            grid = grids[name]
            grid.extend([] for _ in range(row + 1 - len(grid)))
            grid[row].extend([""] * (column + 1 - len(grid[row])))
            grid[row][column] = text
    return grids


def main() -> None:
    """A file on standard input; its sheets, or the reason for refusing it, on standard output."""
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower cap is already in force
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (limits.MOST_UNPACKING_MEMORY,) * 2)
    answer: dict[str, Grid] | str
    try:
        answer = grids_in(sys.stdin.buffer.read())
    except Refused as refusal:
        answer = str(refusal)
    except PasswordError:
        answer = LOCKED
    except MemoryError:
        answer = TOO_LARGE
    except BaseException as error:  # a panic inside calamine is no Exception
        answer = TOO_LARGE if "limit exceeded" in str(error) else DAMAGED
    sys.stdout.buffer.write(pickle.dumps(answer))
