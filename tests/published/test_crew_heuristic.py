import numpy as np
import pytest

from app.model import InputError
from app.solve import Options, solve
from app.solve.problem import build_problem
from app.solve.published.crew_heuristic import exchange_until_feasible, first_fit, most_slack_first
from app.solve.published.crew_table import Workload
from tests.support import case, make_line

HEURISTIC = Options(method="crew-heuristic")
LOAD = {"load": {"kind": "sum", "limit": 10}}


def jobs(*per_hour, **keys):
    return [{"name": f"J{n}", "exposure": {"load": load}, **keys} for n, load in enumerate(per_hour, 1)]


def first_tables(name, size):
    """The paper breaks ties between periods arbitrarily, so its table is one of several."""
    workload = Workload(build_problem(case(name)))
    return [most_slack_first(workload, np.arange(size), np.random.default_rng(seed)) for seed in range(20)]


def test_step_1_can_give_the_doses_of_table_1():
    doses = [table.sums[0].tolist() for table in first_tables("presses-noise", 5)]
    assert pytest.approx([0.9549, 0.9549, 0.9352, 0.9676, 0.8774], abs=2e-4) in doses


def test_steps_1_and_2_give_the_energies_of_tables_4_and_5():
    def energies(table):
        return sorted(np.rint([2804, 2709, 2503, 2202] * (1 - table.residual)))

    table = next(each for each in first_tables("heavy-jobs-energy", 4) if energies(each) == [2451] * 4)
    assert not table.feasible
    assert exchange_until_feasible(table)
    assert energies(table) == [2201, 2451, 2451, 2701]


def test_phase_1_fills_each_worker_before_taking_the_next():
    line = make_line(jobs(3, 1), ["A", "B", "C", "D"], hazards=LOAD)
    table = first_fit(Workload(build_problem(line)), np.arange(4))
    assert table.days.tolist() == [[0, 1], [1, 0], [2, 2], [2, 2]]


def test_presses_need_five_workers_and_phase_3_evens_them_out_as_in_table_3():
    scores = solve(case("presses-noise"), HEURISTIC).scores
    assert (scores["crew"], round(scores["peak"], 4), round(scores["spread"], 5)) == (5, 0.9549, 0.00035)


def test_heavy_jobs_need_four_workers_as_in_table_6():
    result = solve(case("heavy-jobs-energy"), HEURISTIC)
    assert (result.status, result.scores["crew"]) == ("feasible", 4)
    assert 0.9815 <= round(result.scores["peak"], 4) <= 0.9995  # the optimum, and the paper's


def test_those_with_the_highest_limits_are_chosen():
    workers = [{"name": name, "limits": {"load": limit}} for name, limit in (("A", 5), ("B", 9), ("C", 6))]
    result = solve(make_line(jobs(2), workers, hazards=LOAD), HEURISTIC)
    assert result.plan == {"A": (None, None), "B": ("J1", "J1"), "C": (None, None)}


def test_bars_crews_pins_and_two_hazards_are_kept():
    stations = [
        {"name": "Loud", "crew": 2, "exposure": {"load": 1, "noise": 94}},
        {"name": "Heavy", "exposure": {"load": 2, "noise": 80}},
    ]
    workers = [{"name": "A", "barred": ["Loud"]}, {"name": "B", "away": [1]}, *"CDEFG"]
    hazards = LOAD | {"noise": {"kind": "noise", "standard": "osha"}}
    pins = [{"worker": "G", "period": 2, "station": "Heavy"}]
    assert solve(make_line(stations, workers, 4, hazards=hazards, pins=pins), HEURISTIC).status == "feasible"


def test_too_few_people_give_a_staffed_draft_that_is_over_the_limit():
    result = solve(case("three-noisy-stations"), HEURISTIC)
    assert (result.status, result.plan) == ("invalid", None)
    assert {violation.rule for violation in result.violations} == {"limit"}


def test_a_line_without_a_limit_is_refused():
    with pytest.raises(InputError, match="needs a hazard with a daily limit"):
        solve(case("parts-free"), HEURISTIC)
