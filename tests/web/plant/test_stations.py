import pytest

from tests.pages import error_at, fields_in, words
from tests.support import case_data
from tests.web.plant.pages import Plant, submit


def test_every_part_of_the_form_reaches_the_line(planner, plant):
    typed = {
        "crew": "2",
        "max_crew": "3",
        "fixed_post": "on",
        "closed": ["2"],
        "rate.neckflexion": "7,5",
        "rate.pinching": "2",
        "score.trunkflexion": "2",
        "new_requires": "Forklift licence, setting",
        "new_helps": "Soldering",
        "abilities": ["standing"],
        "risk.repetitiveness": "medium",
        "risk.neck": "rodgers",
        "rodgers.effort.neck": "3",
        "rodgers.time.neck": "2",
        "rodgers.rate.neck": "1",
    }
    assert "Saved Press" in submit(planner, plant.station("Press"), typed).text
    press = plant.line().station("Press")
    assert (press.crew, press.max_crew, press.fixed_post, press.closed) == (2, 3, True, (2,))
    assert press.demand == {"neckflexion": 3, "pinching": 1, "trunkflexion": 2}
    assert press.requires == ("Forklift licence", "setting")
    assert press.skills == ("standing", "Soldering")
    assert press.risk == {"repetitiveness": "medium", "neck": "high"}
    assert fields_in(planner.get(plant.station("Press")))["rodgers.effort.neck"] == ["3"]


def test_an_empty_form_is_not_an_assessment(planner, plant):
    submit(planner, plant.station("Press"), {})
    submit(planner, plant.station("Pack"), {"undemanding": "on"})
    assert [station.assessed for station in plant.line().stations] == [False, True]


@pytest.mark.parametrize("name", ["parts-cyclic", "preferences-rotating", "every-hazard"])
def test_saving_an_untouched_form_changes_nothing(planner, database, name):
    data = case_data(name)
    periods = [(period["start"], period["end"]) for period in data.pop("periods")]
    plant = Plant(database, periods=periods, **data)
    before = plant.line()
    for url in (*map(plant.station, list(plant.station_ids)[:2]), plant.worker(before.workers[0].key)):
        assert submit(planner, url, {}).status_code == 200
    for page in ("rules", "layout", f"shifts/{plant.shift_id}"):
        assert submit(planner, f"{plant.url}/{page}", {}).status_code == 200
    assert plant.line() == before


@pytest.mark.parametrize(
    ("typed", "field", "error"),
    [
        ({"name": "pack"}, "name", "taken"),
        ({"crew": "2", "max_crew": "1"}, "max_crew", "fewer"),
        ({"crew": "1.5"}, "crew", "whole"),
        ({"score.pinching": "4"}, "score.pinching", "3 or less"),
        ({"rate.pinching": "often"}, "rate.pinching", "number"),
        ({"risk.neck": "rodgers", "rodgers.effort.neck": "1"}, "risk.neck", "all three"),
    ],
)
def test_a_fault_stands_beside_its_field(planner, plant, typed, field, error):
    before = plant.line()
    page = submit(planner, plant.station("Press"), typed)
    assert page.status_code == 422
    assert error in error_at(page, field)
    assert fields_in(page)[field] == [typed[field]]
    assert plant.line() == before


def test_add_copy_archive_and_restore(planner, plant):
    submit(planner, f"{plant.url}/stations/new", {"name": "Weld", "score.pinching": "3"})
    planner.post(f"{plant.url}/stations/3/copy")
    planner.post(f"{plant.station('Press')}/archive")
    assert [station.name for station in plant.line().stations] == ["Pack", "Weld", "Weld (copy)"]
    assert plant.line().station("Weld (copy)").demand == {"pinching": 3}
    planner.post(f"{plant.url}/stations", data={"names": "Press"})
    assert "Another station has this name" in planner.post(f"{plant.station('Press')}/restore").text
    submit(planner, plant.station("Press"), {"name": "Old press"})
    planner.post(f"{plant.station('Press')}/restore")
    assert plant.line().stations[0].name == "Old press"


def test_a_new_name_keeps_bars_and_rankings(planner, database):
    plant = Plant(database, workers=[{"name": "Ana", "barred": ["Press"], "ranking": ["Press"]}])
    page = submit(planner, plant.station("Press"), {"name": "Big press", "next": "1"})
    assert page.url.path == plant.station("Pack")
    ana = plant.line().worker("Ana")
    assert (ana.barred, ana.ranking) == (("Big press",), ("Big press",))


def test_positions_typed_in_feet_are_stored_in_metres(planner, plant):
    submit(planner, "/plant", {"units": "us"})
    x, y = (f"{axis}.{plant.station_ids['Press']}" for axis in "xy")
    assert error_at(submit(planner, f"{plant.url}/layout", {x: "10"}), y) == "Fill this in."
    page = submit(planner, f"{plant.url}/layout", {x: "10", y: "5"})
    position = plant.line().station("Press").position
    assert (position.x, position.y) == pytest.approx((3.048, 1.524))
    assert fields_in(page)[x] == ["10"]


def test_the_plant_can_extend_the_catalogue(planner, plant):
    planner.post("/catalogue", data={"name": "Kneeling", "kind": "movement", "region": "Legs"})
    assert "already listed" in words(planner.post("/catalogue", data={"name": "Standing", "kind": "skill"}))
    submit(planner, plant.station("Press"), {"score.kneeling": "2"})
    planner.post("/catalogue/1/remove")
    assert "Kneeling" not in planner.get("/catalogue").text
    submit(planner, plant.station("Press"), {})
    assert plant.line().station("Press").movements == {"Kneeling": 2}
