import json

import pytest

from app.files.line_file import parse_line
from tests.files.uploading import line_names, preview, stored_line, upload, words
from tests.support import case, case_path

NOTHING = "Nothing would change"


@pytest.mark.parametrize("name", ["parts-cyclic", "every-hazard", "preferences-rotating"])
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


@pytest.mark.parametrize("name", ["parts-cyclic", "every-hazard"])
def test_a_workbook_makes_the_same_line_as_its_line_file(nurse, database, name):
    first = upload(nurse, case_path(name).read_bytes())
    second = upload(nurse, nurse.get(f"/lines/{first}/export.xlsx").content, "copy.xlsx", line="new")
    assert stored_line(database, second).changed(name=case(name).name).model_dump() == case(name).model_dump()
