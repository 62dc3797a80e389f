import json
from itertools import combinations

import numpy as np
import pytest

from app.cli import main
from app.measures.check import check
from app.model import InputError
from app.solve import Options
from app.solve.batches import BatchScorer
from app.solve.pool import collect_pool
from app.solve.pool_moves import reorder_chains
from app.solve.pool_plans import Collection
from app.solve.problem import build_problem, days_from_plan
from tests.enumeration import every_plan
from tests.pool.small_lines import loaded_line, nameless
from tests.support import case, case_path, make_line

STEPS = Options(iterations=60)
WISHES = [{"name": "Ana", "ranking": ["A", "B", "C"]}, {"name": "Ben", "ranking": ["B", "A", "C"]}]
RINGS = {"rotation": "cyclic"}
SMALL = {
    "peak, all alike": (loaded_line(list("XYZ")), 0.2),
    "peak, one weaker": (
        loaded_line([{"name": "X", "limits": {"load": 12}}, "Y", "Z"], (3, [2, 1, 2], 1)),
        0.1,
    ),
    "a sum": (loaded_line([*WISHES, "Cy"], goal=[{"preference": 1}]), 0.15),
    "two levels": (loaded_line([*WISHES, "Cy"], goal=[{"peak": 1}, {"preference": 1}]), 0.2),
    "crew": (
        loaded_line(
            [{"name": "W", "limits": {"load": 13}}, *"XYZ"],
            (4, 3),
            3,
            goal=[{"crew": 1}, {"spread": 1, "peak": 1}],
        ),
        0.5,
    ),
    "a negative weight": (loaded_line([*WISHES, "Cy"], goal=[{"preference": -1}]), 0.1),
    "cyclic": (
        loaded_line([*WISHES, "Cy", "Di"], (4, 3, 2, 1), 2, rules=RINGS, goal=[{"preference": 1}]),
        0.2,
    ),
}


@pytest.mark.parametrize("name", SMALL)
def test_the_pool_is_what_enumeration_gives(name):
    line, within = SMALL[name]
    valid = [(plan, found.objective) for plan, found in every_plan(line) if not found.violations]
    best = min(tuple(round(value, 9) for value in objective) for _, objective in valid)
    wanted = {
        nameless(line, plan)
        for plan, objective in valid
        if all(value <= low + within * abs(low) + 1e-8 for value, low in zip(objective, best, strict=True))
    }
    pool = collect_pool(line, 500, within, STEPS)
    assert sorted(nameless(line, result.plan) for result in pool.plans) == sorted(wanted)
    assert len(wanted) > 2 and pool.plans[0].objective == pytest.approx(best)


@pytest.mark.parametrize("name", SMALL)
def test_plans_scored_together_agree_with_check(name):
    line = SMALL[name][0]
    line = line.changed(rules=line.rules.changed(rotation="free"))
    plans, assessments = zip(*every_plan(line), strict=True)
    scorer = BatchScorer(build_problem(line))
    parts = scorer.parts_of_plans(np.array([days_from_plan(line, plan) for plan in plans]))
    assert scorer.values(parts) == pytest.approx(np.array([each.objective for each in assessments]))
    assert (scorer.broken(parts) > 0).tolist() == [bool(each.violations) for each in assessments]


def test_five_hundred_different_plans_for_sixteen_workers():
    line = case("mixed-16x4")
    pool = collect_pool(line, 500, 0.02, Options(iterations=300))
    assert len({nameless(line, result.plan) for result in pool.plans}) == 500
    objectives = [result.objective[0] for result in pool.plans]
    assert objectives == pytest.approx(sorted(objectives)) and objectives[-1] <= 1.02 * objectives[0]
    assert pool.above_best[-1] == pytest.approx(objectives[-1] / objectives[0] - 1)
    assert min((a != b).sum() for a, b in combinations(pool.days[::5], 2)) > 4  # more than two swaps apart
    assert not check(line, pool.plans[-1].plan).violations


def test_free_periods_stay_evenly_shared():
    pool = collect_pool(loaded_line(list("WXYZ"), (1, 1, 1), 4), 50, 1, STEPS)
    assert len(pool.plans) == 50
    assert {day.count(None) for result in pool.plans for day in result.plan.values()} == {1}


def test_places_beyond_the_crew_are_used():
    line = make_line(
        [{"name": "A", "max_crew": 2}, {"name": "B", "max_crew": 2}],
        list("XYZ"),
        1,
        rules={"everyone_works": True},
    )
    pool = collect_pool(line, 10, 0, Options(iterations=1_000))
    assert sorted(sorted(result.plan.values()) for result in pool.plans) == [
        [("A",), ("A",), ("B",)],
        [("A",), ("B",), ("B",)],
    ]
    assert pool.exhausted


def test_a_better_plan_moves_the_ceiling_and_thinning_keeps_the_best():
    found = Collection(np.arange(1), 0.1, 0, 20, np.random.default_rng(0))
    plans = np.arange(200).reshape(200, 1, 1)
    found.add(plans[:2], plans[:2], np.array([[100.0], [108.0]]))
    found.add(plans[2:3], plans[2:3], np.array([[95.0]]))
    assert found.contents()[1].tolist() == [[95], [100]]
    for start in range(10, 200, 10):
        found.add(plans[start : start + 10], plans[start : start + 10], np.full((10, 1), 96.0))
    assert len(found) <= 20 and found.contents()[1][0] == 95


@pytest.mark.parametrize(
    ("count", "within", "method", "cause"),
    [(0, 0.02, "auto", "from 1 to 2,000"), (5, 2, "auto", "from 0 to 1"), (5, 0, "lifting", '"lifting-ga"')],
)
def test_bad_requests_are_refused(count, within, method, cause):
    with pytest.raises(InputError, match=cause):
        collect_pool(loaded_line(list("XYZ")), count, within, Options(method))


def test_the_command_prints_plans_or_why_there_are_none(capsys):
    def run(name, *flags):
        status = main(["pool", str(case_path(name)), "--count", "5", "--iterations", "100", *flags])
        return status, capsys.readouterr().out

    status, text = run("presses-noise", "--json")
    assert status == 0 and [plan["scores"]["crew"] for plan in json.loads(text)["plans"]] == [5] * 5
    assert "Different valid plans: 5" in run("presses-noise")[1]
    status, text = run("three-noisy-stations", "--json")
    assert (status, json.loads(text)["plans"]) == (1, [])
    assert run("presses-noise", "--method", "lifting-ga")[0] == 2


def test_reordering_any_chains_keeps_every_crew():
    random = np.random.default_rng(0)
    columns = [[0, 0, 1, 2, 3, 4, 4], [0, 0, 1, 2, 3, 4, 4], [0, 0, 1, 3, 4, 4, 4]]  # station 2 closes
    plans = random.permuted(np.tile(columns, (300, 1, 1)), axis=2).transpose(0, 2, 1)
    moved, chains = reorder_chains(random, plans)
    partly = np.where((chains % 2 == 0)[:, :, None], moved, plans)
    assert (np.sort(partly, axis=1) == np.array(columns).T).all()
    assert (np.sort(partly, axis=2) == np.sort(plans, axis=2)).all() and (partly != plans).any()


def test_stop_keeps_the_plans_found_so_far():
    messages = []
    options = Options(
        iterations=100,
        on_progress=lambda progress: messages.append(progress.message),
        should_stop=lambda: bool(messages) and messages[-1].startswith("Good plans met"),
    )
    pool = collect_pool(SMALL["a sum"][0], 500, 0.15, options)
    assert len(pool.plans) > 1 and sum(message.startswith("Good plans met") for message in messages) == 1
