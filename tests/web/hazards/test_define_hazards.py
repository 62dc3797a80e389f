import pytest
from pytest import approx

from app.measures.registry import hazard_kinds, hazards_of
from app.model import InputError
from tests.pages import error_at, fields_in, submit, words
from tests.storing import built, stored
from tests.support import case, make_line


@pytest.fixture
def cell(database):
    return stored(database, make_line(["Press"], ["Ana"]))


def test_a_new_hazard_blocks_planning_until_each_station_is_measured(database, planner, cell):
    url, press = f"/lines/{cell.line_id}/hazards", cell.station_ids["Press"]
    submit(planner, f"{url}/new?kind=noise", {"standard": "osha", "limit": "85"})
    assert "Still to measure: Press" in words(planner.get(url))
    with pytest.raises(InputError, match="Press"):
        built(database, cell)

    refused = submit(planner, f"{url}/measurements?hazard=noise", {f"{press}.value": "950"})
    assert "at most 140" in error_at(refused, f"{press}.value")
    assert fields_in(refused)[f"{press}.value"] == ["950"]
    assert "Ready" in words(submit(planner, f"{url}/measurements?hazard=noise", {f"{press}.value": "85,5"}))
    line = built(database, cell)
    assert (line.hazards["noise"].limit, line.stations[0].exposure) == (0.5, {"noise": 85.5})


def test_every_form_warns_of_forbidden_substances_and_one_is_refused(planner, cell):
    url = f"/lines/{cell.line_id}/hazards/new"
    assert all("OSHA forbids rotation" in planner.get(f"{url}?kind={kind}").text for kind in hazard_kinds())
    refused = submit(planner, f"{url}?kind=sum", {"name": "Hexavalent chromium", "limit": "5"})
    assert "1910.1026" in error_at(refused, "name")


def test_ocra_is_added_for_both_arms_with_its_unconfirmed_constants_editable(planner, cell):
    url = f"/lines/{cell.line_id}/hazards"
    assert error_at(submit(planner, f"{url}/new?kind=ocra"), "hours_without_recovery") == "Fill this in."
    submit(planner, f"{url}/new?kind=ocra", {"hours_without_recovery": "4", "duration_240": "1.4"})
    for arm in ("left", "right"):
        page = planner.get(f"{url}/edit?hazard=OCRA {arm} arm")
        assert "unconfirmed" in page.text
        assert fields_in(page)["duration_240"] == ["1.4"]


def test_lifting_by_time_of_day_in_us_units(database, nurse, cell):
    url, ana = f"/lines/{cell.line_id}/hazards", cell.worker_ids["Ana"]
    group = {"name": "2", "floor_knuckle": "40", "knuckle_shoulder": "30", "shoulder_overhead": "20"}
    options = {"units": "us", "percentile": "100"} | {
        f"groups.0.{key}": value for key, value in group.items()
    }
    submit(nurse, f"{url}/new?kind=jsi", options)
    assert "No capacity yet for Ana" in words(nurse.get(url))
    submit(nurse, f"{url}/people?hazard=lifting", {f"{ana}.group": "2"})

    press = f"{url}/stations/{cell.station_ids['Press']}?hazard=lifting"
    page = submit(nurse, press, {"more": "times"})
    lift = {"0.rows.1.zone": "floor_knuckle", "0.rows.1.weight": "30", "0.rows.1.rate": "2"}
    times = {"0.start": "08:00", "0.end": "10:00", "1.start": "09:00", "1.end": "12:00"}
    page = nurse.post(
        press, data=fields_in(page) | lift | times | {"0.rows.1.weight_to": "20", "1.none": "on"}
    )
    assert "upside down" in error_at(page, "0.rows.1.weight_to")
    page = submit(nurse, press, {"0.rows.1.weight_to": "50"}, page)
    assert "overlap" in error_at(page, "1.start")
    assert "Not measured for 10:00–12:00" in words(submit(nurse, press, {"1.start": "11:00"}, page))
    submit(nurse, press, {"1.start": "10:00"})
    line = built(database, cell)
    assert hazards_of(line)["lifting"].dose(line.workers[0], line.stations * 2) == approx(50 / 40 / 2)

    assert "add the hazard anew" in error_at(
        submit(nurse, f"{url}/edit?hazard=lifting", {"units": "metric"}), "units"
    )
    assert "rely on a group" in words(submit(nurse, f"{url}/edit?hazard=lifting", {"groups.0.name": "3"}))


def test_saving_every_form_untouched_changes_no_dose_or_limit(database, nurse):
    line = case("every-hazard")
    imported = stored(database, line)
    url = f"/lines/{imported.line_id}/hazards"
    for name in line.hazards:
        for page in ("edit", "measurements", "people", f"stations/{imported.station_ids['Knock-out']}"):
            assert submit(nurse, f"{url}/{page}?hazard={name}").status_code == 200
    after = hazards_of(built(database, imported))
    for name, hazard in hazards_of(line).items():
        assert after[name].cells() == approx(hazard.cells())
        assert [after[name].limit(w) for w in after[name].line.workers] == [
            hazard.limit(w) for w in line.workers
        ]


def test_the_second_of_two_editors_is_told(database, planner, nurse):
    imported = stored(database, case("presses-noise"))
    url, field = (
        f"/lines/{imported.line_id}/hazards/measurements?hazard=noise",
        f"{imported.station_ids['MC1']}.value",
    )
    earlier = planner.get(url)
    submit(nurse, url, {field: "99"})
    assert "Someone else changed this" in words(submit(planner, url, {field: "80"}, earlier))
    assert built(database, imported).stations[0].exposure == {"noise": 99}


def test_removing_a_hazard_removes_its_measurements(database, planner):
    imported = stored(database, case("heavy-jobs-energy"))
    planner.post(f"/lines/{imported.line_id}/hazards/remove?hazard=energy")
    line = built(database, imported)
    assert not line.hazards and not line.stations[0].exposure
