"""Untidy files give the same result as clean ones, and ambiguous ones get a question."""

import datetime as dt
import io
import json
import unicodedata
from pathlib import Path

import pytest
import xlsxwriter

from app.files.line_file import decode_json, line_to_data, parse_line, parse_plan
from app.files.tables.questions import Ambiguous
from app.model import InputError
from tests.files.workbooks import laid_over, line_in, xlsx
from tests.support import line_data, make_line

LINE = make_line(
    [{"name": name, "exposure": {"energy": 100}} for name in ("Fräse", "Packing")],
    [{"name": "Ana García", "id": "012", "ranking": ["Fräse"]}],
    hazards={"energy": {"kind": "sum", "limit": 9000}},
)
SEMICOLONS = "Badge;Name;Limit: energy\r\n007;Müller;85,5\r\n"
COMMAS = "Badge,Name,Limit: energy\n007,Müller,85.5\n"
SAME_TABLE = {
    "clean": COMMAS.encode(),
    "Windows-1252": SEMICOLONS.encode("cp1252"),
    "byte-order mark": SEMICOLONS.encode("utf-8-sig"),
    "UTF-16 with tabs": SEMICOLONS.replace(";", "\t").encode("utf-16"),
    "UTF-16 without a mark": COMMAS.encode("utf-16-be"),
    "separate accents": unicodedata.normalize("NFD", COMMAS).encode(),
    "declared separator": f"sep=;\n{SEMICOLONS}".encode(),
    "title and blank rows": "Staff, March 2027;;\n;;\nBadge;Name;Limit: energy\n\n007;Müller;85,5\n;;\n".encode(),
    "other order, case and spacing": ' LIMIT:ENERGY , employee  no. ,name\r"85,5", 007 , Müller \r'.encode(),
    "totals": f"{COMMAS}Total,,85.5\n".encode(),
    "pasted": "Badge\tName\tLimit: energy\r\n007\tMüller\t85,5",
    "xlsx": xlsx(Sheet1=[[], ["", "Name", "Badge", "Limit: energy"], ["", "Müller", "007", 85.5]]),
}


@pytest.mark.parametrize("form", SAME_TABLE)
def test_badge_name_and_number_arrive_whole(form):
    workers = line_to_data(laid_over(LINE, SAME_TABLE[form]))["workers"]
    assert workers[1:] == [{"name": "Müller", "id": "007", "limits": {"energy": 85.5}}]


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig"])
def test_a_row_without_headings_is_read_once_its_columns_are_named(encoding):
    row = "007;Müller;85,5".encode(encoding)
    with pytest.raises(Ambiguous):
        laid_over(LINE, row)
    columns = {"column:A": "Badge", "column:B": "Name", "column:C": "Limit: energy"}
    worker = laid_over(LINE, row, table="Workers", headings="no", **columns).worker("007")
    assert (worker.name, worker.limits) == ("Müller", {"energy": 85.5})


@pytest.mark.parametrize("name", ["night.xls", "night.ods"])
def test_older_and_open_formats(name):
    line = line_in((Path(__file__).parent / "samples" / name).read_bytes())
    assert [(w.id, w.name) for w in line.workers] == [("007", "Jürgen Müller"), ("12", "Ana García")]
    assert [period.label for period in line.periods] == ["22:00–02:30", "03:00–06:00"]
    assert line.station("Fräse").exposure == {"noise": 85.5}
    assert (line.changes[0].first, line.changes[0].set) == (
        dt.date(2027, 4, 3),
        {"limitations": {"neck flexion": 2}},
    )


def one_row(write):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Workers")
        sheet.write_row(0, 0, ["Name", "Badge", "Limit: energy"])
        sheet.write(1, 0, "Müller")
        write(book, sheet)
    return output.getvalue()


def test_a_badge_that_only_shows_its_zeros_keeps_them():
    workbook = one_row(lambda book, sheet: sheet.write(1, 1, 7, book.add_format({"num_format": "000"})))
    assert laid_over(LINE, workbook).workers[1].id == "007"


def test_a_badge_that_lost_its_zeros_is_the_same_person_only_under_the_same_name():
    assert len(laid_over(LINE, "Badge,Name\n12,Ana García").workers) == 1
    assert len(laid_over(LINE, "Badge,Name\n12,Ben").workers) == 2


def test_a_failed_formula_is_never_a_blank():
    workbook = one_row(lambda _, sheet: sheet.write_formula(1, 2, "=1/0", None, "#DIV/0!"))
    with pytest.raises(InputError, match=r'Sheet "Workers", row 2, column C .*has no result'):
        laid_over(LINE, workbook)


def test_ticks_in_a_matrix():
    matrix = "Badge;a;b;c;d;e;f;g;h\n012;x;Yes;1;✓;;no;0;-"
    assert laid_over(LINE, matrix).worker("012").skills == ("a", "b", "c", "d")


def test_another_spelling_of_a_station_does_not_rename_it():
    line = laid_over(LINE, "Station,Crew\nFRÄSE,2")
    assert [(station.name, station.crew) for station in line.stations] == [("Fräse", 2), ("Packing", 1)]


def limitation_from(first, last="", **answers):
    return laid_over(LINE, f"Badge;From;Until;pinching\n012;{first};{last};2", **answers).changes[0].first


@pytest.mark.parametrize(
    "spelling",
    [
        "2027-04-03",
        "2027/4/3",
        "03.04.2027",
        "3.4.27",
        "3 Apr 2027",
        "April 3, 2027",
        "3. April 2027",
        "46480",
    ],
)
def test_date_spellings(spelling):
    assert limitation_from(spelling) == dt.date(2027, 4, 3)


def test_an_ambiguous_date_is_asked_about_unless_another_cell_settles_it():
    with pytest.raises(Ambiguous) as asked:
        limitation_from("03/04/2027")
    assert asked.value.questions[0].options == {"dmy": "3 April 2027", "mdy": "4 March 2027"}
    assert limitation_from("03/04/2027", dates="mdy") == dt.date(2027, 3, 4)
    assert limitation_from("03/04/2027", "30/04/2027") == dt.date(2027, 4, 3)
    assert limitation_from("03/04/2027", "04/30/2027") == dt.date(2027, 3, 4)


def test_an_ambiguous_number_is_asked_about():
    table = "Station;energy\nPacking;1,250"
    with pytest.raises(Ambiguous, match="Row 2, column B"):
        laid_over(LINE, table)
    assert laid_over(LINE, table, decimal="point").station("Packing").exposure == {"energy": 1250}
    assert laid_over(LINE, f"{table}\nFräse;0,5").station("Packing").exposure == {"energy": 1.25}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Łukasz Wałęsa", "cp1250"), ("Иван", "cp1251"), ("Işık", "cp1254"), ("胶耙河", "cp936")],
)
def test_another_code_page_is_asked_about(name, encoding):
    table = f"Badge;Name\n1;{name}".encode(encoding)
    with pytest.raises(Ambiguous) as asked:
        laid_over(LINE, table)
    assert asked.value.questions[0].options[encoding].startswith(name)
    assert laid_over(LINE, table, encoding=encoding).worker("1").name == name


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_a_line_file_in_any_usual_encoding(encoding):
    raw = json.dumps(line_data(["Fräse"], ["Müller"]), ensure_ascii=False).encode(encoding)
    assert parse_line(decode_json(raw)).workers[0].name == "Müller"


def test_a_line_file_in_two_encodings_is_refused_rather_than_garbled():
    with pytest.raises(InputError, match=r"line 2: .* not UTF-8"):
        decode_json('["Zürich",\n'.encode() + '"Müller"]'.encode("cp1252"))


def test_a_plan_file_with_separate_accents():
    plan = {"plan": {"012": [unicodedata.normalize("NFD", "Fräse"), None]}}
    assert parse_plan(plan, LINE) == {"012": ("Fräse", None)}
