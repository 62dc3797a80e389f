"""The first sheet of every workbook."""

from collections.abc import Sequence

from app.files.tables.writer import EXAMPLE, Column, Sheet, Value

READ_ME = "Read me"
REDACTED = "Redacted: medical data is left out. Uploading this workbook never clears any."
_STEPS = (
    ("To begin", "Fill in Stations and Workers, and check Periods. That is enough for a first plan."),
    ("Then", "Fill in any other sheets that you have data for. Leave the rest empty, or delete them."),
    ("To upload", "Choose Import in Ergorota. You see what would change before anything is saved."),
    (
        "Examples",
        f"Grey rows that start with {EXAMPLE.strip()} are made up and are not read. Write below them.",
    ),
    ("Help", "Select a cell to see what its column takes. Columns may be in any order."),
)
_MEDICAL = "Limitations and Personal limits hold medical data. Give this file only to people entitled to it."


def read_me(sheets: Sequence[Sheet], redacted: bool) -> Sheet:
    examples = any(str(row[0]).startswith(EXAMPLE) for sheet in sheets for row in sheet.rows)
    rows: list[Sequence[Value]] = [step for step in _STEPS if examples or step[0] != "Examples"]
    rows += [("Confidential", REDACTED if redacted else _MEDICAL), ()]
    rows += [(sheet.name, sheet.notes[0]) for sheet in sheets]
    columns = [Column("Topic", width=24), Column("What to do", width=110)]
    return Sheet(
        READ_ME, columns, rows, "Ergorota workbook", ["One line: its stations, people and rules."], 0
    )
