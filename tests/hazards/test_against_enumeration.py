"""`auto` on small lines, against the best of all plans as the readable check scores them."""

from random import Random

import pytest
from pytest import approx

from app.measures.registry import hazard_kinds
from app.solve import Options, solve
from tests.enumeration import every_plan
from tests.hazards.lines import arm, lifter, line_with, periods_of, random_hazard, random_value
from tests.support import make_line


def best_of_all(line):
    return min((each.objective[0] for _, each in every_plan(line) if not each.violations), default=None)


def assert_finds_the_best(line):
    best, result = best_of_all(line), solve(line, Options(iterations=200))
    if best is None:
        assert result.plan is None
    else:
        assert result.objective[0] == approx(best)
        assert result.bound[0] is None or result.bound[0] <= best + 1e-9


@pytest.mark.parametrize("kind", hazard_kinds())
def test_the_lowest_peak_of_each_kind(kind):
    for seed in range(4 if kind == "ocra" else 2):
        random = Random(seed)
        minutes = [random.choice([60, 60, 120]) for _ in range(3)]
        values = [[random_value(kind, random) for _ in minutes] for _ in range(3)]
        workers = [{"name": "Ana", "limits": {"h": 0.8}} if kind == "noise" else "Ana", "Ben", "Cem"]
        if kind == "jsi":
            workers = [
                lifter(),
                lifter("Ben", floor_knuckle=9, knuckle_shoulder=14, shoulder_overhead=7),
                lifter("Cem"),
            ]
        hazard = random_hazard(kind, random) | {"enforce": bool(seed % 2)}
        line = line_with(hazard, values, minutes, workers, goal=[{"peak": 1}])
        assert_finds_the_best(line)


@pytest.mark.parametrize(
    "goal", [{"misfit": 1}, {"shortfall": 1}, {"turnover": -1}, {"misfit": 1, "turnover": -0.2}]
)
def test_bottis_model_with_all_its_rules(goal):
    stations = [
        {"name": "A", "demands": {"pinching": 6, "hearing": 3}, "exposure": {"arm": arm(55, force=0.5)}},
        {
            "name": "B",
            "max_crew": 2,
            "demands": {"trunk flexion": 3, "lifting power": 6},
            "exposure": {"arm": arm(20)},
        },
    ]
    workers = [
        {"name": "Ana", "limits": {"arm": 2.6}, "capacities": {"lifting power": 1}},
        {"name": "Ben", "capacities": {"pinching": 2, "hearing": 2}},
        {"name": "Cem", "capacities": {"trunk flexion": 3}},
    ]
    line = make_line(
        stations,
        workers,
        periods_of(120, 120, 120, 120),
        hazards={"arm": {"kind": "ocra", "arm": "right", "hours_without_recovery": 0, "limit": 3.5}},
        rules={"everyone_works": True, "no_repeated_strain": True},
        goal=[goal],
    )
    assert best_of_all(line) is not None
    assert_finds_the_best(line)
