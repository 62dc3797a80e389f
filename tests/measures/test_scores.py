"""The scores' edges, by hand arithmetic."""

import pytest

from app.measures.check import check
from tests.support import make_line

HEAVY = {"name": "S1", "movements": {"lifting": 3}, "risk": {"back": "high"}}


def test_strain_fades_through_a_free_period_but_risk_carry_over_ends():
    times = [("08:00", "10:00"), ("10:00", "12:00"), ("12:00", "14:00")]
    line = make_line([HEAVY], ["A", "B"], times)
    own = check(line, {"A": ("S1", None, "S1"), "B": (None, "S1", None)}).workers["A"]
    assert own["risk"] == 7 * 2 * 1 + 7 * 2 * 3
    assert own["fatigue"] == pytest.approx(3 / (1 + 1) / 3 * 3)


def test_a_break_does_not_end_carry_over():
    line = make_line([HEAVY], ["A"], [("08:00", "10:00"), ("11:00", "13:00")])
    scores = check(line, {"A": ("S1", "S1")}).scores
    assert scores["risk"] == 7 * 2 * 1 + 7 * 2 * 2 + 4
    assert scores["fatigue"] == pytest.approx(3 / (1 + 0.5) / 3 * 3)


def test_unranked_stations_share_the_places_left_and_ties_their_mean():
    workers = [{"name": "A", "ranking": ["S1"]}, {"name": "B", "ranking": [["S1", "S2"]]}, "C", "D"]
    line = make_line(["S1", "S2", "S3", "S4"], workers, 1)
    found = check(line, {"A": ("S3",), "B": ("S2",), "C": ("S1",), "D": ("S4",)}).workers
    assert [found[key]["preference"] for key in "ABC"] == [(1 + 1 + 4) / 2, 1.5, 2.5]


def test_peak_spread_and_crew_leave_out_whoever_never_works():
    stations = [{"name": "S1", "exposure": {"e": 100}}, {"name": "S2", "exposure": {"e": 300}}]
    line = make_line(stations, ["A", "B", "C"], hazards={"e": {"kind": "sum", "unit": "kcal", "limit": 2000}})
    scores = check(line, {"A": ("S1", "S1"), "B": ("S2", "S2"), "C": (None, None)}).scores
    assert (scores["crew"], scores["peak"], scores["spread"]) == pytest.approx((2, 0.6, 0.08))


def test_walking_is_in_straight_lines_between_stations():
    stations = [{"name": "S1", "position": {"x": 0, "y": 0}}, {"name": "S2", "position": {"x": 3, "y": 4}}]
    assert (
        check(make_line(stations, ["A", "B"]), {"A": ("S1", "S2"), "B": ("S2", "S1")}).scores["walking"] == 10
    )
