import re

from app.model import Rules
from tests.pages import error_at, fields_in, words
from tests.web.plant.pages import Plant, submit


def test_every_rule_can_be_set(planner, plant):
    typed = {"rotation": "cyclic", "ring_size": 2, "max_stay_minutes": 240, "max_visits": 3}
    typed |= {"high_bars_high": True, "everyone_works": True, "no_repeated_strain": True}
    assert {*typed, "unable_bars_station", "hours"} == set(Rules.model_fields)
    submit(planner, f"{plant.url}/rules", typed | {"unable_bars_station": None})
    assert plant.line().rules == Rules(**typed, unable_bars_station=False)


def test_switching_a_protection_off_is_logged(planner, admin, plant):
    submit(planner, f"{plant.url}/rules", {"unable_bars_station": None})
    assert "unable_bars_station" in admin.get("/audit").text


def test_a_stay_shorter_than_a_period_is_refused(planner, plant):
    page = submit(planner, f"{plant.url}/rules", {"max_stay_minutes": "90"})
    assert "a period of 120 minutes" in error_at(page, "max_stay_minutes")


def test_a_time_limit_is_added_changed_and_removed(planner, plant):
    url = f"{plant.url}/rules/hours"
    rule = {"stations": plant.station_ids["Press"], "max_minutes": "120"}
    assert "less than" in error_at(submit(planner, url, rule | {"min_minutes": "180"}), "max_minutes")
    first = re.search(r"rule=(\w+)", submit(planner, url, rule).text)[1]
    opened = planner.get(f"{url}?rule={first}")
    page = submit(planner, url, {"who": "some", "workers": plant.worker_ids["Ana"]}, opened)
    [stored] = plant.line().rules.hours
    assert (stored.stations, stored.workers, stored.max_minutes) == (("Press",), ("Ana",), 120)
    assert "Someone else has changed" in submit(planner, url, {"max_minutes": "60"}, opened).text
    assert "Someone else has changed" in planner.post(f"{url}/remove", data={"rule": first}).text
    planner.post(f"{url}/remove", data={"rule": fields_in(page)["rule"]})
    assert plant.line().rules.hours == ()


def test_only_eligible_people_are_offered_and_accepted_for_a_pin(planner, database):
    plant = Plant(database, workers=[{"name": "Ana", "barred": ["Press"]}, "Ben", "Cem"])
    url, ids = f"{plant.url}/rules/pins", plant.worker_ids
    pin = {"shift": plant.shift_id, "station": plant.station_ids["Press"], "periods": "1"}
    assert "Worker Choose… Ben Cem" in words(planner.get(url, params=pin))
    assert "may take it" in error_at(planner.post(url, data=pin | {"worker": ids["Ana"]}), "worker")
    planner.post(url, data=pin | {"worker": ids["Ben"]})
    assert "already pinned" in error_at(planner.post(url, data=pin | {"worker": ids["Cem"]}), "periods")
    planner.post(url, data=pin | {"worker": ids["Ana"], "station": "free"})
    assert [(p.worker, p.period, p.station) for p in plant.line().pins] == [
        ("Ben", 1, "Press"),
        ("Ana", 1, None),
    ]
    planner.post(f"{url}/remove", data={"pin": 1})
    assert [pin.worker for pin in plant.line().pins] == ["Ana"]


def test_a_pin_at_an_archived_station_is_said_to_have_lapsed(planner, database):
    plant = Plant(database, pins=[{"worker": "Ana", "period": 1, "station": "Press"}])
    assert "Not in force" not in words(planner.get(f"{plant.url}/rules"))
    planner.post(f"{plant.url}/stations/{plant.station_ids['Press']}/archive")
    assert "station is archived: 1 pin." in words(planner.get(f"{plant.url}/rules"))
