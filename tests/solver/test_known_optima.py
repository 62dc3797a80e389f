"""The published and generated cases, against values worked out elsewhere."""

import pytest

from app.measures.check import check
from app.solve import Options, solve
from app.solve.baseline import without_rotation
from tests.support import case, make_line


@pytest.mark.parametrize(
    ("name", "optimum"),
    [
        ("parts-cyclic", [492.802]),
        ("parts-free", [476.967]),
        ("preferences-rotating", [1934]),
        ("presses-noise", [5, 0.9549]),
        ("heavy-jobs-energy", [4, 0.9815]),
    ],
)
def test_the_papers_lines_are_proven(name, optimum):
    result = solve(case(name), Options(seconds=300))
    assert (result.status, result.violations) == ("optimal", ())
    assert result.objective == result.bound == pytest.approx(optimum, abs=5e-4)


def test_a_large_line_gets_a_near_plan_and_a_true_bound():
    result = solve(case("mixed-40x4"), Options(iterations=2000))
    assert result.status == "feasible"
    assert result.bound[0] <= 1616.079
    assert result.objective[0] < 1.01 * 1616.079


def test_the_crew_meets_the_known_lower_bound():
    assert solve(case("crew-20x4"), Options(iterations=3000)).objective == (26,)


def test_without_rotation_sets_limits_aside_and_gives_the_loudest_station_to_the_strongest():
    stations = [{"name": "S1", "exposure": {"e": 100}}, {"name": "S2", "exposure": {"e": 300}}]
    workers = [{"name": "A", "limits": {"e": 1000}}, {"name": "B", "limits": {"e": 800}}]
    keys = {
        "hazards": {"e": {"kind": "sum", "unit": "kcal"}},
        "rules": {"max_visits": 1},
        "goal": [{"peak": 1}],
    }
    line = make_line(stations, workers, **keys)
    plan = without_rotation(line)
    assert plan == {"A": ("S2", "S2"), "B": ("S1", "S1")}
    assert check(line, plan).scores["peak"] == pytest.approx(1.2)


def test_without_rotation_keeps_bars():
    assert (
        without_rotation(make_line(["S1", "S2"], [{"name": name, "barred": ["S2"]} for name in "AB"])) is None
    )
