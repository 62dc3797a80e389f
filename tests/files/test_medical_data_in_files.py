import datetime as dt
import io
from zipfile import ZipFile

import pytest
from sqlalchemy import select

from app.cli import main
from app.store.building import build_line
from app.store.limitations import blank_record
from app.store.lines import create_line
from app.store.tables.audit import AuditEntry
from app.store.tables.limitations import LimitationRow
from app.store.tables.workers import WorkerRow
from tests.files.uploading import NOTHING, confirm, line_file, preview, stored_line, upload, words
from tests.files.workbooks import rows_of, xlsx
from tests.storing import logged

WORD = "zyxtwist"
STATIONS = [{"name": "Press", "movements": {"pinching": 3}}, {"name": "Pack", "movements": {}}]
ANA = {"name": "Ana", "id": "007", "limitations": {"pinching": 3, WORD: 1}, "cannot": [f"{WORD} ability"]}
DATED = "Badge;From;Until;Review;pinching\n012;2099-03-01;2099-03-31;2099-03-15;3"


@pytest.fixture
def line_id(nurse):
    later = {"first": "2099-01-01", "worker": "012", "set": {"cannot": [WORD]}}
    return upload(
        nurse, line_file(STATIONS, [ANA, {"name": "Ben", "id": "012"}], date="2027-01-04", changes=[later])
    )


def text_of(download):
    if not download.startswith(b"PK"):
        return download.decode()
    with ZipFile(io.BytesIO(download)) as book:
        return "".join(book.read(part).decode() for part in book.namelist())


def bens_limitations(database, line_id, *date):
    with database.read() as db:
        return build_line(db, line_id, None, dt.date(*date)).worker("012").limitations


@pytest.mark.parametrize("kind", ["xlsx", "json"])
def test_a_redacted_download_is_marked_bare_and_cannot_be_planned_from(
    kind, line_id, planner, nurse, database, tmp_path, capsys
):
    address = f"/lines/{line_id}/export.{kind}"
    for download in (planner.get(address), nurse.get(f"{address}?redacted=true")):
        assert "(redacted)" in download.headers["content-disposition"]
        assert WORD not in text_of(download.content)
    assert logged(database, "medical.read") == []
    assert WORD in text_of(nurse.get(address).content)
    assert len(logged(database, "medical.read")) == 1

    file, line = tmp_path / f"line.{kind}", tmp_path / "read.json"
    file.write_bytes(download.content)
    assert main(["solve", str(file), "--iterations", "1"]) == 2
    assert "medical data" in capsys.readouterr().err
    assert main(["convert", str(file), str(line)]) == 0
    assert '{"name": "Ana", "id": "007", "barred": ["Press"]}' in line.read_text()


def test_an_edited_redacted_workbook_never_clears_medical_data(line_id, planner, nurse, database):
    before = stored_line(database, line_id)
    sheets = rows_of(planner.get(f"/lines/{line_id}/export.xlsx").content)
    sheets["Stations"].append(["Paint"])
    sheets["Line"] = [row for row in sheets["Line"] if row[0] != "Redacted"]

    upload(nurse, xlsx(**sheets), "edited.xlsx")

    after = stored_line(database, line_id)
    assert (after.workers, after.changes, len(after.stations)) == (before.workers, before.changes, 3)


def test_a_line_from_a_redacted_file_waits_and_its_later_medical_data_is_not_called_absent(nurse, database):
    line_id = upload(nurse, line_file(STATIONS, [{"name": "Ben", "id": "012"}], redacted=True))
    upload(nurse, DATED, line=line_id)
    assert stored_line(database, line_id).redacted
    assert "hold medical data" in str(rows_of(nurse.get(f"/lines/{line_id}/export.xlsx").content)["Read me"])


def test_without_medical_access_a_file_can_only_tighten_and_tells_nothing(line_id, planner, database):
    assert NOTHING in words(
        preview(planner, line_file(STATIONS, [{"name": "Ana", "id": "007"}], date="2027-01-04"))
    )
    guesses = [preview(planner, f"Badge;From;pinching\n007;;{level}", line=line_id) for level in (3, 1)]
    assert words(guesses[0]) == words(guesses[1])

    confirm(planner, guesses[1])
    upload(planner, DATED, line=line_id)

    assert stored_line(database, line_id).worker("007").limitations["pinching"] == 3
    assert bens_limitations(database, line_id, 2099, 3, 5) == {"pinching": 3}
    assert logged(database, "medical.change") == ["import"] * 4
    assert NOTHING in words(preview(planner, DATED, line=line_id))


def test_dates_on_limitations_go_out_and_in_and_can_be_changed(line_id, nurse, database):
    upload(nurse, DATED, line=line_id)
    assert [bens_limitations(database, line_id, 2099, month, 1) for month in (2, 3, 4)] == [
        {},
        {"pinching": 3},
        {},
    ]
    for kind in ("json", "xlsx"):
        download = nurse.get(f"/lines/{line_id}/export.{kind}").content
        assert NOTHING in words(preview(nurse, download, f"a.{kind}"))

    sheets = rows_of(download)
    sheets["Limitations"][-1] = [{"2099-03-31": "2099-03-10"}.get(c, c) for c in sheets["Limitations"][-1]]
    upload(nurse, xlsx(**sheets), "a.xlsx")

    assert [bens_limitations(database, line_id, 2099, 3, day) for day in (10, 11)] == [{"pinching": 3}, {}]


def test_a_workbook_never_lifts_what_was_typed_into_a_form(line_id, nurse, database):
    with database.write() as db:
        typed = blank_record(db.scalar(select(WorkerRow.id).where(WorkerRow.badge == "012")))
        typed.limitations, typed.starts = {"pinching": 2}, dt.date(2020, 1, 1)
        typed.steps = [{"from": "2020-01-01", "minutes": 120}, {"from": "2020-02-01", "minutes": 240}]
        db.add(typed)
    workbook = nurse.get(f"/lines/{line_id}/export.xlsx").content
    assert NOTHING in words(preview(nurse, workbook, "a.xlsx"))
    sheets = rows_of(workbook)
    sheets["Limitations"] = [row for row in sheets["Limitations"] if row[0] not in ("007", "012")]

    page = preview(nurse, xlsx(**sheets), "a.xlsx")
    confirm(nurse, page)

    assert "Ben (012) has limitations that the file does not list" in words(page)
    with database.read() as db:
        assert db.scalars(select(LimitationRow.id)).all() == [typed.id]


def test_a_redacted_file_in_an_empty_line_waits_as_a_new_line_does(database, planner):
    with database.write() as db:
        empty = create_line(db, "Empty").id
    upload(planner, line_file(STATIONS, ["Ana", "Ben"], redacted=True), line=empty)
    assert stored_line(database, empty).redacted


def test_a_file_that_switches_a_medical_rule_off_says_so_and_is_logged(database, planner):
    line_id = upload(planner, line_file(STATIONS, ["Ana", "Ben"], rules={"high_bars_high": True}))
    page = preview(planner, line_file(STATIONS, ["Ana", "Ben"]))
    assert "This switches off the bar on high demands" in words(page)
    confirm(planner, page)
    with database.read() as db:
        entry = db.scalars(select(AuditEntry).filter_by(action="rule.switched_off")).one()
        assert (entry.line_id, entry.detail) == (line_id, "high_bars_high")
