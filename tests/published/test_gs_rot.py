import itertools
import random

import pytest

from app.model import InputError
from app.solve import Options, solve
from tests.support import case, make_line, published_plan


@pytest.mark.parametrize(
    ("name", "scenario", "method", "scores"),
    [
        ("preferences-fixed", "ap", "gs-preferences", (152, 468, 1300)),
        ("preferences-fixed", "ac", "gs-competence", (466, 202, 1294)),
        ("preferences-rotating", "apr", "gs-preferences", (249, 495, 1261)),
        ("preferences-rotating", "acr", "gs-competence", (389, 368, 1261)),
    ],
)
def test_every_cell_of_table_5(name, scenario, method, scores):
    line = case(name)
    result = solve(line, Options(method=method))
    assert result.plan == published_plan(f"{name}.published-{scenario}", line)
    assert tuple(result.scores[score] for score in ("preference", "competence", "risk")) == scores


def test_rotation_can_be_switched_on_for_a_line_that_does_not_ask_for_it():
    line = case("preferences-fixed")
    result = solve(line, Options(method="gs-competence", parameters={"rotation": True}))
    assert result.plan == published_plan("preferences-rotating.published-acr", line)


def test_rotation_can_be_switched_off():
    workers = [{"name": "Ana", "ranking": ["A", "B"]}, {"name": "Ben", "ranking": ["B", "A"]}]
    line = make_line(["A", "B"], workers, 4, rules={"max_visits": 2})
    on, off = (
        solve(line, Options(method="gs-preferences", parameters=given)) for given in ({}, {"rotation": False})
    )
    assert on.plan["Ana"] == ("A", "B", "A", "B")
    assert off.plan["Ana"] == ("A", "A", "B", "B")


def stable_matchings(wish, order, crews):
    """By enumeration: each is a tuple of every worker's station, or None."""
    for seats in itertools.product([*crews, None], repeat=len(wish)):
        at = dict(zip(wish, seats, strict=True))
        held = {s: [w for w in wish if at[w] == s] for s in crews}
        if all(len(held[s]) <= crews[s] for s in crews) and not any(
            (at[w] is None or wish[w].index(s) < wish[w].index(at[w]))
            and (len(held[s]) < crews[s] or any(order[s].index(w) < order[s].index(h) for h in held[s]))
            for w in wish
            for s in crews
        ):
            yield at


@pytest.mark.parametrize("seed", range(25))
def test_crews_and_unequal_numbers_give_the_proposers_best_stable_matching(seed):
    chance = random.Random(seed)
    crews = {name: chance.randint(1, 2) for name in "ABC"}
    names = [f"W{n}" for n in range(chance.randint(3, 5))]
    wish = {w: chance.sample(list(crews), 3) for w in names}
    order = {s: chance.sample(names, len(names)) for s in crews}
    stations = [{"name": s, "crew": crews[s], "competence_order": order[s]} for s in crews]
    line = make_line(stations, [{"name": w, "ranking": wish[w]} for w in names], 1)
    stable = list(stable_matchings(wish, order, crews))

    def wishes(at):
        return sum(wish[w].index(s) for w, s in at.items() if s)

    for method, pick in (("gs-preferences", min), ("gs-competence", max)):
        result = solve(line, Options(method=method))
        assert {w: day[0] for w, day in (result.plan or result.draft).items()} == pick(stable, key=wishes)
        assert (result.status == "invalid") == (len(names) < sum(crews.values()))


def test_ties_and_unranked_stations_are_settled_by_the_seed():
    line = make_line(
        [{"name": s, "competence_order": ["Ana"]} for s in "ABCD"],
        [{"name": "Ana", "ranking": [["A", "B"]]}, "Ben", "Cy", "Di"],
        1,
    )
    plans = [solve(line, Options(method="gs-preferences", seed=seed)).plan for seed in (*range(12), 0)]
    assert {plan["Ana"] for plan in plans} == {("A",), ("B",)}
    assert plans[0] == plans[-1]


def test_an_empty_place_is_reported_and_the_plan_is_only_a_draft():
    stations = [{"name": "A", "competence_order": ["Ana", "Ben"]}, "B"]
    line = make_line(stations, [{"name": "Ana", "ranking": ["A"]}, {"name": "Ben", "barred": ["B"]}], 1)
    result = solve(line, Options(method="gs-preferences"))
    assert (result.status, result.plan, result.draft) == ("invalid", None, {"Ana": ("A",), "Ben": (None,)})
    assert [(v.rule, v.station, v.period) for v in result.violations] == [("staffing", "B", 1)]


def test_a_broken_dose_limit_is_reported():
    result = solve(case("presses-noise"), Options(method="gs-preferences"))
    assert result.status == "invalid"
    assert {violation.rule for violation in result.violations} == {"limit"}


def test_pins_absences_fixed_posts_and_working_time_hold():
    stations = [{"name": "A", "competence_order": ["Ben"]}, {"name": "Post", "fixed_post": True}]
    workers = [
        {"name": "Ana"},
        {"name": "Ben", "ranking": ["A"], "max_work_minutes": 120, "barred": ["Post"]},
        {"name": "Cy", "away": [4], "barred": ["Post"]},
        "Di",
    ]
    pins = [{"worker": "Ana", "period": 1, "station": "A"}]
    line = make_line(stations, workers, 4, pins=pins, rules={"max_stay_minutes": 120})
    for method, seed in itertools.product(("gs-preferences", "gs-competence"), range(5)):
        result = solve(line, Options(method=method, seed=seed))
        assert {violation.rule for violation in result.violations} <= {"staffing"}


def test_a_misspelt_setting_is_refused():
    with pytest.raises(InputError, match=r'rotate: is not a setting.*"rotation"'):
        solve(case("preferences-fixed"), Options(method="gs-preferences", parameters={"rotate": True}))
