import numpy as np
import pytest

from app.model import InputError
from app.solve import Options, solve
from app.solve.published.rga import RgaParameters
from app.solve.published.rga_operators import Encoding, Population
from tests.support import case, make_line

LOAD = {"load": {"kind": "sum", "limit": 10}}


def rga(line, generations=100, seed=0, **parameters):
    return solve(line, Options("rga", iterations=generations, seed=seed, parameters=parameters))


def encoding(size, periods, cyclic):
    return Encoding(np.tile(np.arange(size), (periods, 1)), cyclic)


def test_the_defaults_are_those_of_section_3_2():
    given = RgaParameters()
    assert (given.population, given.crossover, given.mutation, given.elite) == (50, 0.6, 0.3, 1)
    assert given.generations == 10_000


def test_the_assignment_extension_of_figure_2():
    first_rows = np.array([[[15, 5, 13, 10], [3, 9, 7, 16], [1, 8, 12, 6], [2, 4, 11, 14]]])
    rows = encoding(16, 4, cyclic=True).extended(first_rows)[0].tolist()
    assert rows[::4] == [[15, 5, 13, 10], [5, 13, 10, 15], [13, 10, 15, 5], [10, 15, 5, 13]]


@pytest.mark.parametrize("cyclic", [True, False])
def test_the_operators_keep_every_place_filled_once(cyclic):
    coding, random = encoding(12, 4, cyclic), np.random.default_rng(0)
    first, second = (coding.random_population(random, 40) for _ in range(2))
    children = coding.crossed(random, first, second)
    inherited = (children.places == first.places) | (children.places == second.places)
    assert inherited.all(axis=2).any(axis=1).all()  # the row that is copied first is whole
    assert (children.places != first.places).any() and (children.places != second.places).any()

    before = Population(children.workers.copy(), children.places.copy())
    coding.mutate(random, children, np.arange(40))
    assert ((children.places != before.places).sum(axis=(1, 2)) == 2).all()
    assert ((children.workers != before.workers).sum(axis=1) == 2).all()
    assert (np.sort(coding.days(children), axis=1) == np.arange(12)[:, None]).all()


@pytest.mark.parametrize(
    ("name", "optimum", "rings"), [("parts-cyclic", 492.802, 4), ("parts-free", 476.967, 0)]
)
def test_a_tenth_of_the_generations_comes_close_on_the_papers_line(name, optimum, rings):
    result = rga(case(name), 1_000)
    assert (result.status, result.method, len(result.groups)) == ("feasible", "rga", rings)
    assert optimum - 1e-3 <= result.objective[0] <= 1.03 * optimum  # random plans have about 547


def test_the_seed_decides_the_plan_and_progress_never_gets_worse():
    line, seen = case("preferences-rotating"), []
    result = solve(line, Options("rga", iterations=60, on_progress=lambda at: seen.append(at.objective)))
    objectives = [objective for objective in seen if objective]
    assert objectives == sorted(objectives, reverse=True) and objectives[-1] == pytest.approx(
        result.objective
    )
    assert result.plan == rga(line, 60).plan != rga(line, 60, seed=1).plan


def test_ending_on_a_broken_rule_gives_a_draft_and_no_plan():
    result = rga(case("three-noisy-stations"))
    assert (result.status, result.plan) == ("invalid", None)
    assert result.draft and {violation.rule for violation in result.violations} == {"limit"}


@pytest.mark.parametrize("away", [[], [1, 2]])
def test_too_few_workers_leave_places_empty(away):
    result = rga(make_line(["A", "B"], [{"name": "Ana", "away": away}]), 5)
    assert result.status == "invalid" and {violation.rule for violation in result.violations} == {"staffing"}


def test_crews_spare_workers_absences_pins_and_goal_levels():
    stations = [{"name": "A", "crew": 2, "exposure": {"load": 2}}, {"name": "B", "exposure": {"load": 1}}]
    workers = [{"name": "Ana", "away": [1]}, {"name": "Ben", "away": [1, 2]}, "Cy", "Di", "Ed"]
    pins = [{"worker": "Cy", "period": 1, "station": "B"}]
    result = rga(make_line(stations, workers, hazards=LOAD, pins=pins, goal=[{"crew": 1}, {"peak": 1}]))
    assert (result.status, result.objective) == ("feasible", (3, 0.8))


def test_a_spare_worker_has_a_free_place_in_the_ring():
    line = make_line(
        ["A", "B", "C"], [*"WXYZ", {"name": "Off", "away": [1, 2, 3, 4]}], 4, rules={"rotation": "cyclic"}
    )
    (ring,) = rga(line, 5).groups
    assert set(ring.stations) == {"A", "B", "C", None}


@pytest.mark.parametrize(
    ("workers", "rules", "parameters", "cause"),
    [
        ("XYZ", {"rotation": "cyclic"}, {}, "3 workers do not divide into rings of 2"),
        ("XYZ", {"rotation": "cyclic", "ring_size": 3}, {}, "has rings of 3"),
        ("XY", {}, {"elite": 50}, "smaller than the population"),
        ("XY", {}, {"crossover": 1.5}, "crossover"),
    ],
)
def test_what_the_method_cannot_do_is_refused(workers, rules, parameters, cause):
    with pytest.raises(InputError, match=cause):
        rga(make_line(["A", "B"], list(workers), rules=rules), **parameters)


def test_stop_ends_the_run_with_the_best_so_far():
    asked = iter([False] * 3 + [True])
    assert solve(make_line(["A", "B"], ["X", "Y"]), Options("rga", should_stop=lambda: next(asked))).plan
