import pytest

from app.web.plant.shift_presets import PRESETS
from tests.pages import error_at, words
from tests.support import make_line
from tests.web.plant.pages import Plant, submit


def times(*periods):
    return {
        f"{edge}.{row}": period.split("-")[edge == "end"]
        for row, period in enumerate(periods, 1)
        for edge in ("start", "end")
    }


def test_a_night_shift_with_a_break(planner, plant):
    page = planner.post(f"{plant.url}/shifts/new", data=times("22:00-02:00", "02:30-06:00"))
    assert "Night shift 22:00–06:00 Overnight 22:00–02:00 30 min break 02:30–06:00 7 h 30 min" in words(page)
    planner.post(f"{plant.url}/workers", data={"names": "Cem", "shift": plant.shift_id + 1})
    assert [span.hours for span in plant.line(shift=plant.shift_id + 1).spans] == [4, 3.5]


def test_presets_are_as_their_labels_say():
    hours = {"day": 8, "early": 7.5, "late": 7.5, "night": 7.5, "hourly": 8, "twelve": 11}
    for key, preset in PRESETS.items():
        line = make_line(["Press"], ["Ana"], preset.times)
        assert sum(span.hours for span in line.spans) == hours[key]
        assert preset.label.endswith(f"{line.periods[0].start}–{line.periods[-1].end}")
        assert preset.summary.startswith(f"{len(line.periods)} periods")


@pytest.mark.parametrize(
    ("periods", "field", "error"),
    [
        ((), "start.1", "Fill this in"),
        (("14:00-",), "end.1", "Fill this in"),
        (("14:00-14:00",), "end.1", "same time"),
        (("14:00-16:00", "15:00-17:00"), "start.2", "before the period above ends"),
        (("14:00-16:00", "16:00-15:00"), "end.2", "before its start"),
        (("14:00-18:00",), "end.1", "longest stay"),
        (("08:00-09:00",), "name", "already has a shift"),
    ],
)
def test_a_fault_stands_beside_its_field(planner, database, periods, field, error):
    plant = Plant(database, rules={"max_stay_minutes": 120})
    assert error in error_at(planner.post(f"{plant.url}/shifts/new", data=times(*periods)), field)


def test_a_shift_is_archived_only_when_nobody_needs_it(planner, plant):
    shift = f"{plant.url}/shifts/{plant.shift_id}"
    assert "needs one shift" in planner.post(f"{shift}/archive").text
    planner.post(f"{shift}/copy")
    move = {"worker": plant.worker_ids["Ana"], "to_shift": plant.shift_id}
    planner.post(f"{plant.url}/workers/selected", data=move)
    assert "Move them to another shift first" in planner.post(f"{shift}/archive").text
    planner.post(f"{plant.url}/workers/selected", data={"worker": list(plant.worker_ids.values())})
    assert "Archived Day shift" in planner.post(f"{shift}/archive").text
    assert "Restored Day shift" in planner.post(f"{shift}/restore").text


def test_removing_a_period_removes_its_pins(planner, database):
    plant = Plant(database, pins=[{"worker": "Ana", "period": p, "station": "Press"} for p in (1, 2)])
    submit(planner, f"{plant.url}/shifts/{plant.shift_id}", {"start.2": "", "end.2": ""})
    assert [pin.period for pin in plant.line().pins] == [1]
