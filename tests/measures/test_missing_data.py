"""What was not assessed is never silently counted as nothing."""

import pytest

from app.measures.check import check
from app.store.copying import copy_line
from app.store.tables.lines import LineRow
from tests.daily.plant import press_line, stored
from tests.support import make_line

KNOWN = {"name": "Press", "movements": {"pinching": 2}, "risk": {"back": "high"}}
PLAN = {"A": ("Press", "Saw"), "B": ("Saw", "Press")}


@pytest.mark.parametrize("score", ["fatigue", "peak_fatigue", "risk", "misfit", "shortfall", "turnover"])
def test_a_station_without_the_data_of_the_goal_is_named(score):
    def warnings(saw):
        return check(make_line([KNOWN, saw], ["A", "B"], goal=[{score: 1}]), PLAN).warnings

    [warning] = warnings("Saw")
    assert (warning.rule, "at Saw," in warning.message) == ("not_assessed", True)
    assert warnings(KNOWN | {"name": "Saw"}) == ()


def test_copying_a_line_does_not_end_its_wait_for_medical_data(database):
    line = stored(database, press_line(redacted=True))
    with database.write() as db:
        assert copy_line(db, db.get_one(LineRow, line.line_id)).redacted
