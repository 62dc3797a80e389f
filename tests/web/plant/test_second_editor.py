"""When two people edit one record, the second is told and nothing is overwritten unseen."""

import pytest

from tests.pages import error_at, fields_in
from tests.web.plant.pages import submit


@pytest.mark.parametrize(
    ("url", "field", "first", "second"),
    [
        ("/plant", "name", "North", "South"),
        ("/lines/1/rename", "name", "North", "South"),
        ("/lines/1/stations/1", "crew", "2", "3"),
        ("/lines/1/shifts/1", "end.2", "12:30", "13:00"),
        ("/lines/1/rules", "max_visits", "1", "2"),
        ("/lines/1/layout", "x.1", "4", "5"),
        ("/workers/1", "badge", "7", "8"),
        ("/workers/1/limitations/1", "max_work_minutes", "120", "240"),
    ],
)
def test_the_second_is_shown_the_other_value_and_may_then_save(nurse, plant, url, field, first, second):
    submit(nurse, "/workers/1/limitations/new", {"level.pinching": "1"})
    submit(nurse, "/lines/1/layout", {"x.1": "0", "y.1": "0"})
    opened = nurse.get(url)
    submit(nurse, url, {field: first})
    refused = submit(nurse, url, {field: second}, opened)
    assert refused.status_code == 409
    assert f"“{first}”" in error_at(refused, field)
    assert fields_in(nurse.get(url))[field] == [first]
    assert submit(nurse, url, {}, refused).status_code == 200
    assert fields_in(nurse.get(url))[field] == [second]


def test_edits_to_different_fields_are_both_kept(nurse, plant):
    submit(nurse, f"{plant.worker('Ana')}/limitations/new", {"cannot": ["standing", "sitting"]})
    url = f"{plant.worker('Ana')}/limitations/1"
    opened = nurse.get(url)
    submit(nurse, url, {"level.pinching": "3", "cannot": ["standing", "hearing"]})
    refused = submit(
        nurse, url, {"level.legflexion": "1", "cannot": ["standing", "sitting", "walking"]}, opened
    )
    assert refused.status_code == 409
    submit(nurse, url, {}, refused)
    ana = plant.line().worker("Ana")
    assert ana.limitations == {"pinching": 3, "leg flexion": 1}
    assert set(ana.cannot) == {"standing", "hearing", "walking"}


def test_moving_a_station_does_not_disturb_someone_editing_it(planner, plant):
    opened = planner.get(plant.station("Press"))
    submit(planner, f"{plant.url}/layout", {"x.1": "3", "y.1": "4"})
    assert submit(planner, plant.station("Press"), {"crew": "2"}, opened).status_code == 200
    assert plant.line().station("Press").position.x == 3


def test_a_record_that_has_just_changed_is_not_deleted(nurse, plant):
    url = f"{plant.worker('Ana')}/limitations"
    listed = submit(nurse, f"{url}/new", {"level.pinching": "1"})
    submit(nurse, f"{url}/1", {"level.pinching": "3"})
    assert "not deleted" in submit(nurse, f"{url}/1/delete", {}, listed).text
    submit(nurse, f"{url}/1/delete", {}, nurse.get(url))
    assert plant.line().worker("Ana").limitations == {}
