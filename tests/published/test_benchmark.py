import pytest

from app.solve import Options
from benchmarks.solver_cp_sat import solve_directly
from benchmarks.solver_runs import Run
from tests.enumeration import every_plan
from tests.pool.small_lines import loaded_line
from tests.support import make_line

STATIONS = [
    {"name": name, "movements": {"arm": arm, "neck": neck}}
    for name, arm, neck in zip("ABCD", (3, 2, 0, 1), (0, 2, 3, 2), strict=True)
]
WORKERS = [{"name": "W", "limitations": {"arm": 2}}, {"name": "X", "barred": ["C"]}, "Y", "Z"]


@pytest.mark.parametrize(
    "line",
    [
        make_line(STATIONS[:3], WORKERS[:3], 3, rules={"max_stay_minutes": 240}),
        make_line(STATIONS, WORKERS, 2, rules={"rotation": "cyclic"}),
        loaded_line(list("WXYZ"), (4, [3, 1]), 2, goal=[{"crew": 1}, {"peak": 1}]),
    ],
)
def test_the_direct_model_is_a_fair_rival_that_finds_the_optimum(line):
    best = min(found.objective for _, found in every_plan(line) if not found.violations)
    result = solve_directly(line, Options(seconds=600))
    assert (result.status, result.objective) == ("optimal", pytest.approx(best))


def test_time_to_equal_quality_is_the_first_moment_at_least_as_good():
    run = Run("feasible", trace=((0.1, (9.0,)), (0.5, (7.0,)), (2.0, (6.0,))))
    assert [run.seconds_to(wanted) for wanted in (None, (7.0,), (6.5,), (5.0,))] == [0.1, 0.5, 2.0, None]
