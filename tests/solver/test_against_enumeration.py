"""`auto`, and each of its parts alone, against every plan of tiny random lines."""

import os
from functools import cache

import pytest

from app.measures.check import check
from app.solve import Options, solve
from app.solve.evaluate import Evaluator
from app.solve.problem import build_problem, days_from_plan
from app.solve.proof import columns, methods
from app.solve.search.rounds import Search
from tests.enumeration import staffed_plans
from tests.solver.random_lines import best_by_enumeration, random_line, unevenness

SEEDS = range(*map(int, os.environ.get("ERGOROTA_TEST_SEEDS", "0-60").split("-")))
LEFT_OUT = {
    "nothing": [],
    "exhausting": [(columns, "exhaust")],
    "columns": [(methods, "answer_by_columns")],
    "columns and cells": [(methods, "answer_by_columns"), (methods, "answer_by_cells")],
    "the search": [(Search, "run"), (Search, "begin")],
}


@cache
def line_and_best(seed):
    line = random_line(seed)
    return line, best_by_enumeration(line)


def assert_agrees(line, best, result, must_decide):
    if best is None:
        assert result.status in (["infeasible"] if must_decide else ["infeasible", "unknown"])
        return
    assert result.status in (["optimal"] if must_decide else ["optimal", "feasible", "unknown"])
    if result.status == "optimal":
        assert (unevenness(line, result.plan), *result.objective) == pytest.approx(best, abs=1e-7)
    for bound, value in zip(result.bound or (), best[1:], strict=False):
        assert bound is None or bound <= value + 1e-7


@pytest.mark.parametrize("seed", SEEDS)
def test_same_optimum_same_verdict_and_no_bound_above(seed, monkeypatch):
    line, best = line_and_best(seed)
    for name, parts in LEFT_OUT.items():
        with monkeypatch.context() as patch:
            for owner, part in parts:
                patch.setattr(owner, part, lambda *given: False)
            result = solve(line, Options(iterations=100, seed=seed))
        has_spread = "spread" in line.goal_scores
        provable = not has_spread or name != "exhausting"
        assert_agrees(line, best, result, must_decide=provable and "columns" not in name)


@pytest.mark.parametrize("seed", SEEDS)
def test_arrays_say_what_the_readable_check_says(seed):
    line = random_line(seed)
    line = line.changed(rules=line.rules.changed(rotation="free"))
    evaluator = Evaluator(build_problem(line))
    for plan in list(staffed_plans(line))[::7]:
        found, days = check(line, plan), days_from_plan(line, plan)
        assert evaluator.is_valid(days) == (not found.violations)
        if not found.violations:
            assert evaluator.values(days)[evaluator.unlisted :] == pytest.approx(found.objective, abs=1e-9)


def test_the_random_lines_have_both_verdicts_and_both_rotations():
    kinds = [(line.rules.rotation, best is None) for line, best in map(line_and_best, range(40))]
    assert len(set(kinds)) == 4
