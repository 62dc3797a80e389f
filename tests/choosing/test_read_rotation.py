import pytest

from app.files.rotation_table import read_rotation
from app.files.tables.writer import Sheet, write_workbook
from app.model import InputError
from tests.support import make_line

LINE = make_line(
    ["Press", {"name": "Pack", "max_crew": 2}],
    [{"name": "Ana García", "id": "007"}, {"name": "Müller", "id": "12"}, "Cy"],
)
EXPECTED = {"007": ("Press", "Pack"), "12": ("Pack", "Press"), "Cy": ("Pack", None)}


@pytest.mark.parametrize(
    "source",
    [
        "Ana García\tPress\tPack\nMüller\tPack\tPress\nCy\tPack\t\n",
        "Worker,1,2\r\nana garcia,PRESS,pack\r\n\r\nMÜLLER, Pack , Press\r\nCy,Pack,Free",
        "Badge;Name;First;Second\n007;Ana García;Press;Pack\n12;Müller;Pack;Press\n;Cy;Pack;-".encode(
            "cp1252"
        ),
        "Week 9\nName\t8:00-10:00\tBreak\t10:00-12:00\tNotes\n"
        "007\tPress\ttea\tPack\n12\tPack\t\tPress\tnew\nCy\tPack",
        "Station\tEarly\tLate\nPress\tAna García\tMüller\nPack\tMüller, Cy\tAna García\nFree\t\tCy",
        write_workbook(
            [
                Sheet("Notes", ["Note"], [["Made up"]]),
                Sheet(
                    "Plan",
                    ["Who", "A", "B"],
                    [["007", "Press", "Pack"], [12, "Pack", "Press"], ["Cy", "Pack", ""]],
                ),
            ]
        ),
    ],
    ids=["bare", "loose spelling", "badges", "timed columns", "by station", "workbook"],
)
def test_ordinary_tables_are_read(source):
    assert read_rotation(source, LINE) == EXPECTED


@pytest.mark.parametrize(
    ("source", "told"),
    [
        ("Cy\tPres\tPack", 'Row 1, column B: this line has no station "Pres". Did you mean "Press"?'),
        (
            "Muler\tPack\tPress\nCy\tPress\tPack",
            'Row 1, column A: this line has no worker "Muler". Did you mean "Müller"?',
        ),
        ("Cy\tPress\tPack\tPress", "has 3 periods, but the shift has 2"),
        ("Cy\tPress\tPack\nCy\tPack\tPack", "Cy already has a station in period 1, in row 1"),
        ("Lorem\tipsum", "names none of this line's workers or stations"),
    ],
)
def test_a_wrong_table_is_told_with_its_cell(source, told):
    with pytest.raises(InputError) as error:
        read_rotation(source, LINE)
    assert told in str(error.value)


def test_namesakes_are_told_apart_by_badge():
    line = make_line(["Press", "Pack"], [{"name": "Ana", "id": "1"}, {"name": "Ana", "id": "2"}], 1)
    assert read_rotation("Ana (1)\tPack\n2\tPress", line) == {"1": ("Pack",), "2": ("Press",)}
    with pytest.raises(InputError, match=r'Write "Ana \(1\)" or "Ana \(2\)"'):
        read_rotation("Ana\tPack", line)
