"""Workbooks for tests, written without the code under test."""

import datetime as dt
import io

import xlsxwriter

from app.files.line_file import line_to_data
from app.files.tables.questions import Dialogue
from app.files.tables.reader import read_tables
from app.files.workbook.contents import Contents
from app.files.workbook.export import to_workbook
from app.files.workbook.reader import read_contents

TODAY = dt.date(2027, 1, 4)


def xlsx(**sheets):
    """Sheet name → rows. An underscore in a name is a space."""
    output = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "default_date_format": "dd/mm/yyyy"}
    with xlsxwriter.Workbook(output, options) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name.replace("_", " "))
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return output.getvalue()


def rows_of(workbook):
    """Sheet name → rows, to edit and give to `xlsx`."""
    return {table.name: [list(row.cells) for row in table.rows] for table in read_tables(workbook)}


def workbook_of(line):
    return to_workbook(Contents(line_to_data(line)))


def line_in(workbook, **answers):
    return read_contents(workbook, Dialogue(answers)).line(TODAY)


def laid_over(line, table, /, **answers):
    """The line after a single table, as bytes or as pasted text, is laid over it."""
    return read_contents(table, Dialogue(answers), base=line_to_data(line)).line(TODAY)
