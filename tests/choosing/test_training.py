import pytest

from app.insight.cover import cover_of
from app.insight.training import advise_training
from app.solve.options import Options
from tests.support import make_line

QUICK = Options(iterations=100)
NOISE = {"noise": {"kind": "noise", "standard": "osha"}}
PRESS = {"name": "Press", "requires": ["press"], "movements": {"pinching": 3}, "exposure": {"noise": 88}}
PACK = {"name": "Pack", "movements": {}, "exposure": {"noise": 70}}


def shop(ben=None, **keys):
    workers = [{"name": "Ana", "skills": ["press"]}, {"name": "Ben", **(ben or {})}]
    return make_line([PRESS, PACK], workers, hazards=NOISE, **keys)


def told(proposals):
    return [(proposal.worker, proposal.skills, proposal.stations) for proposal in proposals]


def test_stations_that_depend_on_one_or_two_people_come_first():
    stations = ["Pack", {"name": "Saw", "requires": ["saw"]}, {"name": "Weld", "requires": ["weld"]}]
    workers = [{"name": "Ana", "skills": ["saw", "weld"]}, {"name": "Ben", "skills": ["saw"]}, "Cy"]
    assert [
        (c.station, c.workers, c.trainable, c.is_thin) for c in cover_of(make_line(stations, workers))
    ] == [
        ("Weld", ("Ana",), 2, True),
        ("Saw", ("Ana", "Ben"), 1, True),
        ("Pack", ("Ana", "Ben", "Cy"), 0, False),
    ]


def test_the_gain_of_a_training_comes_from_planning_again():
    advice = advise_training(shop(), QUICK)
    assert told(advice.for_cover) == told(advice.for_goal) == [("Ben", ("press",), ("Press",))]
    # Ana alone at Press has a fatigue of 3. Taking turns with Ben leaves none.
    assert (advice.for_goal[0].gain, advice.for_goal[0].changes) == (1, {"fatigue": -1})


@pytest.mark.parametrize(
    ("ben", "rules"),
    [
        ({"limitations": {"pinching": 3}}, {}),
        ({"limitations": {"pinching": 3}}, {"unable_bars_station": False}),
        ({"limitations": {"pinching": 2}}, {"high_bars_high": False}),
        ({"cannot": ["Press"]}, {}),
        ({"barred": ["Press"]}, {}),
        ({"max_minutes": {"Press": 60}}, {}),
        ({"limits": {"noise": 0.1}}, {}),
    ],
)
def test_nobody_is_trained_round_a_medical_bar(ben, rules):
    advice = advise_training(shop(ben, rules=rules), QUICK)
    assert (advice.possible, advice.for_cover, advice.for_goal) == (0, (), ())


def test_the_training_that_helps_most_comes_first_and_idle_ones_are_left_out():
    stations = [{"name": name, "requires": [name.lower()]} for name in ("A", "B", "C")]
    workers = [
        {"name": "Ana", "skills": ["a"], "ranking": ["C", "B", "A"]},
        {"name": "Ben", "skills": ["b"], "ranking": ["B", "A", "C"]},
        {"name": "Cy", "skills": ["a", "b", "c"], "ranking": ["A", "B", "C"]},
    ]
    advice = advise_training(make_line(stations, workers, 1, goal=[{"preference": 1}]), QUICK)
    assert told(advice.for_goal) == [("Ana", ("c",), ("C",))]
    assert advice.for_goal[0].gain == pytest.approx((7 - 3) / 7, abs=1e-3)


def test_an_impossible_line_gets_the_trainings_that_make_it_possible():
    stations = [{"name": name, "requires": [name.lower()]} for name in ("A", "B", "C")]
    workers = [
        {"name": "Ana", "skills": ["a"]},
        {"name": "Ben", "barred": ["B"]},
        {"name": "Cy", "barred": ["A", "C"]},
    ]
    advice = advise_training(make_line(stations, workers), QUICK)
    assert advice.without_plan.status == "infeasible"
    assert sorted(told(advice.to_make_possible)) == [("Ben", ("c",), ("C",)), ("Cy", ("b",), ("B",))]


def test_a_second_person_makes_a_limit_on_stays_possible():
    advice = advise_training(shop(rules={"max_stay_minutes": 120}), QUICK)
    assert told(advice.to_make_possible) == [("Ben", ("press",), ("Press",))]
