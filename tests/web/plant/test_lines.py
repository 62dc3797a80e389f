import pytest

from app.store.building import build_line
from app.store.plant import get_plant
from tests.pages import error_at, words
from tests.web.plant.pages import Plant, submit

NEW = {"name": "Doors", "preset": "night", "stations": "Press\r\n\r\n Pack ", "workers": "Ana\r\nBen"}


def test_names_alone_make_a_line_that_can_be_planned(planner, database):
    assert "Start with your first line" in planner.get("/lines").text
    page = planner.post("/lines/new", data=NEW | {"time_zone": "Europe/Berlin"})
    assert "Ready to plan" in page.text
    with database.read() as db:
        line = build_line(db, 1)
        assert get_plant(db).time_zone == "Europe/Berlin"
    assert [station.name for station in line.stations] == ["Press", "Pack"]
    assert [worker.name for worker in line.workers] == ["Ana", "Ben"]
    assert (line.periods[0].start, line.periods[-1].end) == ("22:00", "06:00")
    assert line.rules.high_bars_high


@pytest.mark.parametrize(
    ("field", "typed", "error"),
    [
        ("name", " ", "Fill this in"),
        ("stations", "Press\npress", "Row 2"),
        ("stations", "Press\t2", "several columns"),
        ("stations", "x" * 201, "longer than 200"),
        ("workers", "Ana\nAna", "badge number"),
        ("workers", "Ana;7\nBen;7", "badge 7"),
        ("workers", "García\tAna", "Row 1"),
        ("workers", ";", "Row 1"),
    ],
)
def test_a_fault_keeps_what_was_typed_and_saves_nothing(planner, field, typed, error):
    page = planner.post("/lines/new", data=NEW | {field: typed})
    assert page.status_code == 422
    assert error in error_at(page, field)
    assert f">{typed if field == 'workers' else NEW['workers']}</textarea>" in page.text
    assert "Start with your first line" in planner.get("/lines").text
    assert "No workers yet" in planner.get("/workers").text


def test_the_checklist_links_to_what_is_missing(planner):
    page = planner.post("/lines/new", data=NEW | {"stations": "", "workers": ""})
    assert "Ready to plan" not in page.text
    assert 'href="/lines/1/stations">Add stations' in page.text
    for part in ("stations", "workers", "skills", "layout", "rules", "rules/pins", "rules/hours", "shifts"):
        assert planner.get(f"/lines/1/{part}").status_code == 200
    planner.post("/lines/1/stations", data={"names": "Press\nPack"})
    planner.post("/lines/1/workers", data={"names": "Ana"})
    assert "Night shift has 1 worker for 2 places" in words(planner.get("/lines/1"))


def test_the_checklist_names_uncovered_and_unmeasured_stations(planner, database):
    stations = [{"name": "Press", "requires": ["setting"], "exposure": {"noise": 80}}]
    plant = Plant(database, stations, hazards={"noise": {"kind": "noise", "standard": "eu"}})
    planner.post(f"{plant.url}/stations", data={"names": "Pack"})
    text = words(planner.get(plant.url))
    assert "can take Press" in text
    assert "noise is not measured at Pack" in text
    assert "Ready to plan" not in text


def test_search_ignores_accents_and_numbers_sort_by_value(planner):
    for name in ("Línea 10", "Línea 2", "Doors"):
        planner.post("/lines/new", data={"name": name, "preset": "day"})
    up, down = (words(planner.get(f"/lines?q=linea&sort={sort}")) for sort in ("name", "-name"))
    assert "Doors" not in up
    assert up.index("Línea 2") < up.index("Línea 10")
    assert down.index("Línea 10") < down.index("Línea 2")


def test_a_copy_has_the_stations_but_no_people(planner, plant):
    assert "Made-up line (copy)" in planner.post(f"{plant.url}/copy").text
    assert "Press" in words(planner.get(f"/lines/{plant.id + 1}/stations"))
    assert "Type their names" in words(planner.get(f"/lines/{plant.id + 1}/workers"))


def test_an_archived_line_cannot_come_back_under_a_taken_name(planner, plant):
    planner.post(f"{plant.url}/archive")
    assert "Made-up line" not in planner.get("/lines").text
    assert "Made-up line" in planner.get("/lines?archived=1").text
    planner.post("/lines/new", data={"name": "Made-up line", "preset": "day"})
    assert "Another line has this name" in planner.post(f"{plant.url}/restore").text
    submit(planner, f"{plant.url}/rename", {"name": "Old line"})
    assert "Restored Old line" in planner.post(f"{plant.url}/restore").text


def test_a_redacted_line_waits_for_someone_with_medical_access(planner, nurse, database):
    plant = Plant(database, redacted=True)
    assert "cannot be planned yet" in planner.get(plant.url).text
    assert "Ready to plan" in nurse.post(f"{plant.url}/confirm-medical").text
    assert not plant.line().redacted


def test_the_checklist_sees_that_one_person_cannot_cover_two_stations(planner, database):
    only_s1 = {"barred": ["S2", "S3"]}
    plant = Plant(database, ["S1", "S2", "S3"], [{"name": "A", **only_s1}, {"name": "B", **only_s1}, "C"])
    assert "1 place would stay empty" in planner.get(plant.url).text


def test_the_checklist_copes_with_a_period_in_which_nobody_works(planner, database):
    plant = Plant(database, [{"name": "S", "closed": [1]}], [{"name": "A", "away": [1]}])
    assert "Ready to plan" in planner.get(plant.url).text
    submit(planner, plant.worker("A"), {f"away.{plant.id}": "2"})
    assert "1 place would stay empty" in planner.get(plant.url).text
