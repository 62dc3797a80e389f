"""Past a limit the refusal is clear, and takes little memory: the command runs under a cap."""

import io
import json
import subprocess
import sys
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter

from app.files.line_file import decode_json, parse_line
from app.files.tables.reader import read_tables
from app.model import InputError
from tests.files.workbooks import laid_over, xlsx
from tests.support import line_data, make_line

CAP = 600 * 2**20
UNDER_A_CAP = f"""
import json, resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, ({CAP}, {CAP}))
from app.files.reading import read_line
from app.model import InputError
told = {{}}
for path in Path(sys.argv[1]).iterdir():
    try:
        read_line(path)
    except InputError as error:
        told[path.name] = str(error)
print(json.dumps(told))
"""


def inflating():
    output = io.BytesIO(xlsx(Workers=[["Name"]]))
    with ZipFile(output, "a", ZIP_DEFLATED, compresslevel=1) as book, book.open("xl/more.xml", "w") as part:
        for _ in range(101):
            part.write(bytes(2**20))
    return output.getvalue()


def far_corner():
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Workers")
        sheet.write(0, 0, "Name")
        sheet.write(1_048_575, 16_383, "stray")
    return output.getvalue()


def line_file(stations=1, workers=1, periods=1):
    times = [
        (f"{n // 60:02d}:{n % 60:02d}", f"{(n + 1) // 60:02d}:{(n + 1) % 60:02d}") for n in range(periods)
    ]
    return json.dumps(line_data(map(str, range(stations)), map(str, range(workers)), times)).encode()


TOO_MUCH = {
    "big.json": (lambda: b"{" + b" " * 21 * 2**20, "larger than 20 MB"),
    "deep.json": (lambda: b'{"a":' + b"[" * 5_000_000, "nested more than 20 levels"),
    "digits.json": (lambda: b'{"format": ' + b"9" * 100_000 + b"}", "too many digits"),
    "values.json": (
        lambda: b'{"pins":[' + b"{}," * 2_000_000 + b"{}]}",
        "more than 500,000 lists and objects",
    ),
    "faults.json": (lambda: b'{"pins":[' + b"1," * 9_000_000 + b"1]}", "more than 3,000,000 values"),
    "more faults.json": (lambda: line_file()[:-1] + b',"pins":[' + b"1," * 2_900_000 + b"1]}", "pins"),
    "wrong names.json": (
        lambda: json.dumps(line_data(["S"], [{"name": "W", "ranking": [0.5] * 1_000}] * 2_000)).encode(),
        "ranking",
    ),
    "workers.json": (lambda: line_file(workers=100_000), "workers: may hold at most 2000"),
    "stations.json": (lambda: line_file(stations=2_001), "stations: may hold at most 2000"),
    "periods.json": (lambda: line_file(periods=49), "periods: may hold at most 48"),
    "cells.json": (lambda: line_file(2_000, 2_000, 5), "at most 16,000,000"),
    "inflating.xlsx": (inflating, "unpacks to more than 100 MB"),
    "corner.xlsx": (far_corner, "stray cells"),
    "rows.csv": (lambda: b"Name\n" + b"a\n" * 5_000_000, "more than 50,000 rows"),
    "columns.csv": (lambda: b"a," * 5_000_000, "more than 2,100 columns"),
}


@pytest.fixture(scope="module")
def told(tmp_path_factory):
    folder = tmp_path_factory.mktemp("too-much")
    for name, (make, _) in TOO_MUCH.items():
        (folder / name).write_bytes(make())
    child = subprocess.run([sys.executable, "-c", UNDER_A_CAP, folder], capture_output=True, text=True)
    assert child.returncode == 0, child.stderr[-2000:]
    return json.loads(child.stdout)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_each_refusal_names_its_limit(told):
    assert {
        name: told.get(name) for name, (_, cause) in TOO_MUCH.items() if cause not in told.get(name, "")
    } == {}


def test_the_largest_counts_are_accepted():
    assert len(parse_line(decode_json(line_file(160, 2_000, 48))).workers) == 2_000


def test_too_many_workers_in_a_table():
    with pytest.raises(InputError, match=r"Row 2001, column A .*at most 2,000 workers"):
        laid_over(
            make_line(["S"], ["W"]), "Worker\n" + "\n".join(f"w{n}" for n in range(2_000)), table="Workers"
        )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (xlsx(Workers=[["Name"]])[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r" + bytes(range(256)), "not a spreadsheet"),
        (b"<html><table></table></html>", "web page"),
        (b'Name\n"Ana\nBen\n', "Row 2, column A: A quotation mark is never closed"),
        (b";;\n;;\n", "every cell is empty"),
    ],
    ids=["cut short", "password", "picture", "web page", "open quotation", "empty"],
)
def test_what_is_no_table_is_named(content, cause):
    with pytest.raises(InputError, match=cause):
        read_tables(content)
