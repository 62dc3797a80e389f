"""A plan for a date knows what its people work on other lines that day."""

import json

import pytest
from sqlalchemy import update

from app.model import InputError
from app.store.tables.runs import RunRow
from tests.daily.plant import MONDAY, PLAN, press_line, stored, words

CREW = [{"name": name, "id": name} for name in PLAN]
EVENING = [("18:00", "19:00")]
DAY = {"Ana": ("Press",), "Ben": ("Pack",), "Cy": (None,)}


def planned(database, planner, finish_runs, line):
    """The plan's page and its run's input."""
    asked = {"date": MONDAY, "aim": "fatigue", "rotation": "free"}
    run = planner.post(f"/lines/{line.line_id}/plan", data=asked).url.path
    with database.write() as db:
        db.execute(update(RunRow).values(options={"iterations": 20}))
    finish_runs()
    return planner.get(run), json.loads(planner.get(f"{run}/input").text)


def test_those_who_have_had_their_dose_are_not_planned_into_the_noise(database, planner, finish_runs):
    stored(database, press_line(CREW)).publish()
    crew = [*CREW[:2], CREW[2] | {"barred": ["Press"]}]
    page, _ = planned(database, planner, finish_runs, stored(database, press_line(crew, periods=EVENING)))
    assert "No plan can keep all the rules" in words(page)


def test_a_dose_that_was_not_measured_gives_no_personal_limit_away(database, planner, finish_runs):
    morning = press_line(CREW, periods=[("06:00", "10:00")], stations=["Press", "Pack"], hazards={})
    stored(database, morning).publish(DAY)
    hazards = {"noise": {"kind": "noise", "standard": "osha"}, "energy": {"kind": "sum", "unit": "kcal"}}
    stations = [
        {"name": name, "movements": {"wrist": 2}, "exposure": {"noise": 85, "energy": 100}}
        for name in ("Press", "Pack")
    ]
    crew = [worker | {"limits": {"noise": 0.8, "energy": 2300}} for worker in CREW]
    evening = stored(database, press_line(crew, periods=EVENING, stations=stations, hazards=hazards))
    page, given = planned(database, planner, finish_runs, evening)
    assert "All rules are kept" in words(page)
    assert given["workers"][0]["doses"] == {"noise": 0.5}  # four hours of eight at the shared limit


def test_a_personal_limit_holds_on_a_line_that_spells_the_hazard_otherwise(database):
    stored(database, press_line([CREW[0] | {"limits": {"noise": 0.2}}, *CREW[1:]]))
    stations = [{"name": name, "exposure": {"Noise": 95}} for name in ("Press", "Pack")]
    hazards = {"Noise": {"kind": "noise", "standard": "osha"}}
    other = stored(database, press_line(CREW, periods=EVENING, stations=stations, hazards=hazards))
    with pytest.raises(InputError, match="more than Ana may do"):  # an hour there is a quarter
        other.publish(DAY)
