"""Botti's model, against hand arithmetic."""

from itertools import product
from random import Random

import numpy as np
import pytest
from pytest import approx

from app.measures import fit, registry
from app.measures.check import check
from app.model import InputError
from app.solve.problem import build_problem
from tests.support import make_line

STRAIN = {"no_repeated_strain": True}


def test_there_are_43_items():
    assert [len(items) for items in fit.ITEMS.values()] == [12, 19, 7, 5]


def test_misfit_and_shortfall_by_category_weight():
    station = {"name": "S", "demands": {"Arm flexion": 6, "hearing": 3}}
    worker = {"name": "Ana", "capacities": {"arm flexion": 2, "hearing": 2}}
    weights = {"fit": {"movements": 60, "functional": 40, "technical": 0, "relational": 0}}
    scores = check(make_line([station], [worker], settings=weights), {"Ana": ("S", "S")}).scores
    assert scores["misfit"] == approx(2 * (0.6 * (2 / 3 + 11 * 5) + 0.4 * (1 / 3 + 18 * 5)))
    assert scores["shortfall"] == approx(2 * (0.6 * 2 / 3 + 0.4 / 3))


def test_turnover_counts_changeovers_and_a_free_period_ends_them():
    stations = [
        {"name": "A", "demands": {"pinching": 6, "hearing": 6}},
        {"name": "B", "demands": {"neck flexion": 3}},
    ]
    assert check(make_line(stations, ["Ana"], 4), {"Ana": ("A", "B", None, "A")}).scores["turnover"] == 5 + 2


def test_no_fact_is_entered_twice():
    rates = dict(zip(fit.ITEMS["movements"], (4.9, 5, 15, 30, 31), strict=False))
    station = {"name": "S", "frequencies": rates, "movements": {"leg flexion": 2}, "requires": ["Writing"]}
    worker = {
        "name": "Ana",
        "limitations": {"arm flexion": 2, "pinching": 1},
        "capacities": {"arm flexion": 3},
    }
    line = make_line([station], [worker])
    demands = fit.station_demands(line)["S"]
    assert [demands[fit.item_key(name)] for name in (*rates, "leg flexion", "writing")] == [
        1,
        2,
        3,
        3,
        6,
        3,
        6,
    ]
    assert fit.worker_capacities(line)["Ana"] == {"armflexion": 2, "pinching": 3, "writing": 1}


def test_a_misspelt_item_is_refused():
    with pytest.raises(InputError, match='Did you mean "hearing"'):
        make_line([{"name": "S", "demands": {"haering": 6}}], ["Ana"])


@pytest.mark.parametrize(
    ("day", "continues", "fixed", "broken"),
    [("AA", False, False, True), ("AB", False, False, True), ("AC", False, False, False),
     ("AA", True, False, False), ("AB", True, False, True), ("AA", False, True, False)],
)  # fmt: skip
def test_no_repeated_strain(day, continues, fixed, broken):
    stations = [
        {"name": "A", "demands": {"pinching": 6}, "fixed_post": fixed},
        {"name": "B", "frequencies": {"Pinching with the fingers": 40}},
        {"name": "C", "demands": {"pinching": 3, "neck flexion": 6}},
    ]
    line = make_line(stations, ["Ana"], rules=STRAIN)
    line = line.changed(periods=(line.periods[0], line.periods[1].changed(continues=continues)))
    assert ("no_repeated_strain" in {f.rule for f in check(line, {"Ana": tuple(day)}).violations}) == broken
    bans = [s.banned for s in build_problem(line).successions if s.name == "no_repeated_strain"]
    assert any(banned["ABC".index(day[0]), "ABC".index(day[1])] for banned in bans) == broken


@pytest.mark.parametrize("name", ["misfit", "shortfall", "turnover"])
def test_costs_agree_with_the_scores_on_every_day(name):
    random, items = Random(name), [item for items in fit.ITEMS.values() for item in items]

    def some():
        return {item: random.choice([1, 2, 3, 6]) for item in random.sample(items, 20)}

    stations = [{"name": f"S{i}", "demands": some(), "movements": {"leg flexion": i}} for i in range(3)]
    workers = [{"name": f"W{i}", "capacities": some(), "limitations": {"leg flexion": i}} for i in range(2)]
    line = make_line(stations, workers, 3, settings={"fit": {"technical": 0.6}})
    score = registry.scores()[name]
    cost = score.cost(line)
    for worker, day in product(range(2), product(range(4), repeat=3)):
        priced = 0 if cost.cells is None else cost.cells[worker, range(3), day].sum()
        priced += sum((pair.periods * pair.stations[np.ix_(day, day)]).sum() for pair in cost.pairs)
        assert priced == approx(
            score.of_day(line, line.workers[worker], tuple([*line.stations, None][s] for s in day))
        )
