"""The largest spreadsheet that is read. All are well above real use."""

MOST_UNPACKED_BYTES = 100 * 1024 * 1024
MOST_PARTS = 2_000  # files inside an xlsx or ods archive
MOST_SHEETS = 100
MOST_ROWS = 50_000
MOST_COLUMNS = 2_100
MOST_TABLE_CELLS = 4_000_000  # rows × columns, over all sheets
MOST_CELL_LENGTH = 32_767  # Excel's own limit
MOST_UNPACKING_MEMORY = 768 * 1024 * 1024
MOST_UNPACKING_SECONDS = 30


def excess(rows: int, columns: int, cells: int) -> str | None:
    """What is too large, as the end of a sentence about a table."""
    if rows > MOST_ROWS:
        return f"has more than {MOST_ROWS:,} rows"
    if columns > MOST_COLUMNS:
        return f"has more than {MOST_COLUMNS:,} columns"
    if cells > MOST_TABLE_CELLS:
        return f"takes the file past {MOST_TABLE_CELLS:,} cells"
    return None
