import datetime as dt
import json
import re
from contextlib import closing
from unittest.mock import Mock

import pytest
from sqlalchemy import select

from app.files.line_file import parse_line
from app.main import create_app
from app.store.database import Database
from app.store.tables.base import now
from app.store.tables.uploads import UploadRow
from app.store.tables.workers import SkillRow
from app.store.uploads import drop_expired_uploads
from tests.files.uploading import (
    NOTHING,
    answer,
    confirm,
    line_file,
    line_names,
    preview,
    stored_line,
    upload,
    words,
)
from tests.files.workbooks import rows_of, xlsx
from tests.fixtures.clients import Client
from tests.support import case, case_path


@pytest.mark.parametrize("name", ["parts-cyclic", "every-hazard"])
def test_a_line_file_comes_back_as_it_was_sent_and_no_download_changes_anything(
    nurse, planner, database, name
):
    content = case_path(name).read_bytes()
    page = preview(nurse, content)
    assert f"{len(case(name).workers)} workers added" in words(page)
    assert line_names(database) == []

    line_id = upload(nurse, content)

    assert parse_line(json.loads(nurse.get(f"/lines/{line_id}/export.json").content)) == case(name)
    assert NOTHING in words(preview(nurse, content))
    for sender in (nurse, planner):
        for kind in ("json", "xlsx"):
            download = sender.get(f"/lines/{line_id}/export.{kind}").content
            assert NOTHING in words(preview(sender, download, f"download.{kind}")), kind


def test_a_workbook_makes_the_same_line_as_its_line_file(nurse, database):
    name = "every-hazard"
    first = upload(nurse, case_path(name).read_bytes())
    second = upload(nurse, nurse.get(f"/lines/{first}/export.xlsx").content, "copy.xlsx", line="new")
    assert stored_line(database, second).changed(name=case(name).name).model_dump() == case(name).model_dump()


def test_errors_are_told_by_sheet_row_and_column_and_nothing_is_saved(planner, database):
    workbook = xlsx(
        Stations=[["Our stations"], [], ["Station", "Crew"], ["Press", 1], ["Pack", "two"]],
        Workers=[["Name", "Away in periods"], ["Ana", "soon"]],
    )
    page = preview(planner, workbook, "line.xlsx")
    assert 'Stations 5 B (Crew) "two" is not a number' in words(page)
    assert 'Workers 2 B (Away in periods) "soon" is not a number' in words(page)
    planner.post(f"{page.url.path}/confirm", data={"seen": ""})
    assert line_names(database) == []


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (b'{"format": 1,\n "name": }', "line 2, column 10: this is not JSON"),
        (
            line_file(["Press"], [{"name": "Ana", "barred": ["Pres"]}]),
            'workers[0].barred (Ana) There is no station "Pres"',
        ),
        (b"", "This file is empty"),
    ],
    ids=["malformed", "contradictory", "empty"],
)
def test_a_bad_line_file_gets_its_place_and_cause(planner, content, told):
    assert told.lower() in words(preview(planner, content)).lower()


def test_a_failure_half_way_saves_nothing(nurse, database, monkeypatch):
    page = preview(nurse, line_file(["Press"], ["Ana"]))
    monkeypatch.setattr("app.store.audit.record", Mock(side_effect=OSError("disk full")))
    assert confirm(nurse, page).status_code == 503
    assert line_names(database) == []


def test_an_upload_is_its_senders_alone_and_is_imported_once(planner, nurse, settings, database):
    page = preview(planner, line_file(["Press"], ["Ana"]), line="new")
    assert nurse.get(page.url.path).status_code == confirm(nurse, page).status_code == 410
    with closing(Database(settings.url)) as own_connections:
        another_process = Client(create_app(settings, own_connections), planner.token)
        assert confirm(another_process, page).status_code == 303
    assert confirm(planner, page).status_code == 410
    assert line_names(database) == ["Made-up line"]


def test_a_waiting_file_is_deleted_after_an_hour(planner, database, monkeypatch):
    page = preview(planner, line_file(["Press"], ["Ana"]))
    monkeypatch.setattr("app.store.uploads.now", lambda: now() + dt.timedelta(minutes=61))
    assert planner.get(page.url.path).status_code == 410
    with database.read() as db:
        drop_expired_uploads(db)
    with database.read() as db:
        assert db.scalars(select(UploadRow)).all() == []


def test_what_was_not_previewed_is_not_imported(planner, database):
    line_id = upload(planner, line_file(["Press"], ["Ana"]))
    page = preview(planner, line_file(["Press"], ["Ana", "Ben"]))
    upload(planner, line_file([{"name": "Press", "crew": 2}], ["Ana"]))

    again = planner.get(confirm(planner, page).headers["location"])

    assert "the line changed after this preview" in words(again)
    assert "Press Station Changed crew" in words(again)
    assert [worker.name for worker in stored_line(database, line_id).workers] == ["Ana"]


def test_a_new_line_gets_a_name_of_its_own(planner, database):
    upload(planner, line_file(["Press"], ["Ana"]))
    page = preview(planner, line_file(["Press"], ["Ana"]), line="new")
    assert "Another line has this name" in words(confirm(planner, page, name="made-up LINE"))
    assert line_names(database) == ["Made-up line"]
    confirm(planner, page, name="Second")
    assert line_names(database) == ["Made-up line", "Second"]


def test_a_namesake_with_another_badge_is_added_with_a_warning(planner, database):
    line_id = upload(planner, line_file(["Press"], ["Ana García"]))
    page = preview(planner, "Badge;Name\n007;Ana García\n012;Ben", line=line_id)
    assert "that person's limitations: Ana García (007). If" in words(page)
    confirm(planner, page)
    assert [worker.key for worker in stored_line(database, line_id).workers] == ["Ana García", "007", "012"]


def test_a_pasted_table_is_asked_about_and_laid_over_the_line(planner, database):
    line_id = upload(
        planner, line_file(["Press", "Pack"], [{"name": "Ana", "id": "007", "skills": ["crane"]}])
    )
    page = preview(planner, "Badge\tName\tforklift\tfirst aid\n007\tAna\t03/04/2099\tx")
    assert "Which line is this table for?" in words(page)
    page = answer(planner, page, line=line_id)
    assert "3 April 2099 4 March 2099" in words(page)

    confirm(planner, answer(planner, page, dates="mdy"))

    with database.read() as db:
        skills = {skill.name: skill.expires for skill in db.scalars(select(SkillRow))}
    assert skills == {"crane": None, "forklift": dt.date(2099, 3, 4), "first aid": None}
    workbook = planner.get(f"/lines/{line_id}/export.xlsx").content
    assert NOTHING in words(preview(planner, workbook, "a.xlsx"))
    assert "2099-03-04" in str(rows_of(workbook)["Skills"])


def test_a_line_is_built_table_by_table(planner, database):
    line_id = upload(planner, "Station\nPress\nPack")
    here = {"line": line_id}
    upload(planner, "Hazard;Kind;Standard\nnoise;Noise;eu", **here)
    upload(planner, "Badge;Name\n1;Ana García\n2;Ana García", **here)
    page = preview(planner, "Station;noise\nPress;88,5", **here)
    assert 'Pack: "noise" was not measured here' in words(page)
    confirm(planner, page)
    unfinished = planner.get(f"/lines/{line_id}/export.xlsx").content
    assert NOTHING in words(preview(planner, unfinished, "a.xlsx"))
    assert re.search(
        r"2 B \(noise\) .{0,20}at most 140", words(preview(planner, "Station;noise\nPack;950", **here))
    )
    upload(planner, "Station;noise\nPack;70", **here)
    upload(planner, "Worker;Period;Station\n2;1;Pack", **here)

    line = stored_line(database, line_id)
    assert [station.exposure for station in line.stations] == [{"noise": 88.5}, {"noise": 70}]
    assert [(pin.worker, pin.station) for pin in line.pins] == [("2", "Pack")]


def test_a_missing_sheet_clears_nothing_and_a_blank_in_a_whole_workbook_does(nurse, database):
    line_id = upload(nurse, case_path("parts-cyclic").read_bytes())
    sheets = rows_of(nurse.get(f"/lines/{line_id}/export.xlsx").content)
    two = xlsx(Stations=sheets["Stations"], Workers=sheets["Workers"])
    assert NOTHING in words(preview(nurse, two, "a.xlsx", line=line_id))

    sheets["Movements"][-1] = sheets["Movements"][-1][:1]
    upload(nurse, xlsx(**sheets), "a.xlsx")

    assert [station.assessed for station in stored_line(database, line_id).stations[-2:]] == [True, False]


def test_the_untouched_template_adds_no_example(planner):
    page = words(preview(planner, planner.get("/template.xlsx").content, "Template.xlsx"))
    assert "has no stations yet" in page
    assert "Ana" not in page


def test_each_shift_has_its_own_workbook(planner, database):
    line_id = upload(planner, line_file(["Press"], ["Ana"]))
    upload(planner, line_file(["Press"], ["Ben"], [("22:00", "06:00")]))
    links = re.findall(r'href="([^"]+\.xlsx[^"]*)"', planner.get(f"/lines/{line_id}/export").text)
    workbooks = [planner.get(link).content for link in links]
    assert [rows_of(workbook)["Workers"][-1] for workbook in workbooks] == [["", "Ana"], ["", "Ben"]]
    assert all(NOTHING in words(preview(planner, workbook, "a.xlsx")) for workbook in workbooks)
