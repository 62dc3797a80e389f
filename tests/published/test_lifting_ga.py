import numpy as np
import pytest

from app.measures.check import check
from app.model import InputError
from app.solve import Options
from app.solve.pool import collect_pool
from app.solve.published.lifting_ga import LiftingParameters, partially_mapped
from tests.support import case, case_data

SHORT = Options("lifting-ga", iterations=60, parameters={"runs": 2})


def test_the_defaults_are_those_of_section_2_2():
    given = LiftingParameters()
    assert (given.population, given.species, given.runs, given.generations, given.samples) == (
        195,
        3,
        10,
        300,
        10,
    )


def test_partially_mapped_crossover_by_hand():
    first = np.array([[[0, 1, 2, 3], [0, 1, 2, 3], [0, 1, 2, 3]]])
    second = np.array([[[3, 2, 1, 0], [1, 2, 3, 0], [2, 3, 0, 1]]])
    # The cut period starts 0, 1. Its last place, 0, is taken and maps to 1, which is taken and maps to 2.
    assert partially_mapped(first, second, np.array([6])).tolist() == [
        [[0, 1, 2, 3], [0, 1, 3, 2], [2, 3, 0, 1]]
    ]


def test_every_child_is_a_permutation_in_every_period():
    random = np.random.default_rng(0)
    first, second = random.random((2, 200, 3, 7)).argsort(axis=-1)
    assert (np.sort(partially_mapped(first, second, random.integers(21, size=200))) == np.arange(7)).all()


def test_it_collects_valid_plans_that_beat_nearly_all_random_ones():
    line, random = case("lifting-4x8"), np.random.default_rng(0)
    pool = collect_pool(line, 100, 0.03, SHORT)
    peaks = [check(line, plan.plan).scores["peak"] for plan in pool.plans]
    assert len({str(plan.plan) for plan in pool.plans}) == len(peaks) >= 10
    assert {(plan.status, plan.method) for plan in pool.plans} == {("feasible", "lifting-ga")}
    assert max(peaks) <= 1.03 * peaks[0]

    def random_peak():
        columns = [random.permutation(list(line.station_index)).tolist() for _ in line.periods]
        return check(line, dict(zip(line.worker_index, zip(*columns, strict=True), strict=True))).scores[
            "peak"
        ]

    assert max(peaks) < np.quantile([random_peak() for _ in range(100)], 0.05)


def test_a_limit_that_it_cannot_keep_gives_a_draft_and_no_plans():
    hazards = case_data("lifting-4x8")["hazards"]
    hazards["lifting"]["limit"] = 0.1
    pool = collect_pool(case("lifting-4x8", hazards=hazards), 10, 0.02, Options("lifting-ga", iterations=2))
    assert (pool.plans, pool.best.status, pool.best.plan) == ((), "invalid", None)


def test_lines_without_lifting_and_cyclic_lines_are_refused():
    with pytest.raises(InputError, match="needs a lifting hazard"):
        collect_pool(case("presses-noise"), 10, 0.02, SHORT)
    with pytest.raises(InputError, match="cannot make rings"):
        collect_pool(case("lifting-4x8", rules={"rotation": "cyclic", "ring_size": 4}), 10, 0.02, SHORT)
