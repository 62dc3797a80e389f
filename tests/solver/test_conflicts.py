"""An impossible line is explained by a few facts, with what would resolve them."""

import pytest

from app.solve import Options, solve
from app.solve.conflicts.facts import facts_of, problem_of
from app.solve.engine import solve_problem
from tests.solver.random_lines import best_by_enumeration, random_line
from tests.support import case, make_line

NOISE = {"noise": {"kind": "noise", "standard": "osha"}}


def conflicts_of(line):
    result = solve(line, Options(iterations=100))
    assert (result.status, result.plan) == ("infeasible", None)
    return result.conflicts


def test_two_stations_that_only_one_person_may_take():
    workers = [{"name": name, "barred": ["S2", "S3"]} for name in "AB"]
    (conflict,) = conflicts_of(make_line(["S1", "S2", "S3"], [*workers, "C"]))
    assert conflict.message == "S2 and S3 need 2 people and only C may work there."
    assert (conflict.stations, conflict.workers) == (("S2", "S3"), ("C",))
    assert conflict.remedies == (
        "Add a fourth worker who may work at these stations. That solves it.",
        "Close S2.",
        "Close S3.",
    )


def test_training_is_offered_but_never_round_a_medical_bar():
    press = {"name": "Press", "requires": ["pressing"], "movements": {"pinching": 2}}
    workers = [{"name": "Ana", "limitations": {"pinching": 3}}, "Ben"]
    (conflict,) = conflicts_of(make_line([press, {"name": "Desk", "movements": {}}], workers))
    assert conflict.message == "Press needs 1 person and nobody may work there."
    assert [remedy for remedy in conflict.remedies if "Train" in remedy] == ["Train Ben for Press."]


def test_too_few_people():
    (conflict,) = conflicts_of(make_line(["S1", "S2", "S3"], ["A", "B"]))
    assert conflict.message == "The stations need 3 people and only 2 people are present."
    assert "Close S1." in conflict.remedies


def test_too_few_people_in_one_period():
    (conflict,) = conflicts_of(make_line(["S1", "S2"], ["A", {"name": "B", "away": [2]}]))
    assert conflict.message.startswith(
        "In period 2 (10:00–12:00), the stations need 2 people and only 1 person is"
    )


def test_separate_shortages_are_each_named():
    stations = [{"name": name, "requires": [name]} for name in ("Press", "Oven")]
    assert [c.stations for c in conflicts_of(make_line(stations, ["A", "B"]))] == [("Press",), ("Oven",)]


def test_three_noisy_stations():
    (conflict,) = conflicts_of(case("three-noisy-stations"))
    assert conflict.message.startswith("The best that 3 people can do is 90.54 dBA")
    assert "Add a fourth worker who may work at these stations. That solves it." in conflict.remedies


def test_a_pin_against_a_bar_names_just_those_two():
    workers = [{"name": "A", "barred": ["S1"]}, {"name": "B", "barred": ["S2"]}, "C"]
    pins = [{"worker": "C", "period": 1, "station": "S3"}, {"worker": "A", "period": 2, "station": "S1"}]
    (conflict,) = conflicts_of(make_line(["S1", "S2", "S3"], workers, pins=pins, rules={"max_visits": 2}))
    assert conflict.message == "These cannot all hold: A is pinned to S1 in period 2; A may not work at S1."
    assert conflict.remedies == ("Remove the pin on A in period 2.", "Close S1.")


def test_a_rule_against_the_only_qualified_person():
    stations = [{"name": "Press", "requires": ["pressing"]}, "S2", "S3"]
    workers = [{"name": "Ana", "skills": ["pressing"]}, "Ben", "Cem"]
    (conflict,) = conflicts_of(make_line(stations, workers, rules={"max_stay_minutes": 120}))
    assert (conflict.stations, conflict.workers) == (("Press",), ("Ana",))
    assert "only Ana may work at Press" in conflict.message
    assert "more than 120 minutes in a row" in conflict.message
    assert {"Train Ben for Press.", "Allow longer stays.", "Close Press."} <= set(conflict.remedies)


def test_personal_figures_stay_out_of_the_public_message():
    energy = {"energy": {"kind": "sum", "unit": "kcal"}}
    tired = [{"name": "Ana", "limits": {"energy": 777}}]
    timed = [{"name": "Ana", "max_minutes": {"S1": 177}}]
    for line in (
        make_line([{"name": "S1", "exposure": {"energy": 300}}], tired, hazards=energy),
        make_line(["S1"], timed),
    ):
        (conflict,) = conflicts_of(line)
        assert "77" in conflict.message
        assert "77" not in conflict.redacted().model_dump_json()


def test_a_station_too_loud_for_any_stay():
    (conflict,) = conflicts_of(
        make_line([{"name": "Saw", "exposure": {"noise": 118}}], ["A", "B"], hazards=NOISE)
    )
    assert conflict.message.startswith("Nobody may work at Saw, however briefly")


def test_a_big_line_with_almost_no_time_is_never_called_impossible():
    assert solve(case("mixed-200x4"), Options(should_stop=lambda: True)).status == "unknown"


@pytest.mark.parametrize("seed", range(40))
def test_the_facts_together_allow_what_the_line_allows(seed):
    line = random_line(seed, most_plans=60)
    outcome = solve_problem(problem_of(line, facts_of(line)), Options(iterations=100))
    assert outcome.status == ("infeasible" if best_by_enumeration(line) is None else "optimal")
    if outcome.status == "infeasible":
        assert all(conflict.message and conflict.remedies for conflict in conflicts_of(line))


def test_the_least_reduction_that_is_enough_is_offered():
    # Two hours at 91 dBA are just under a day at 85 by the EU's rule; at 92 they are over.
    stations = [{"name": "Press", "exposure": {"noise": 95}}]
    line = make_line(stations, ["A", "B"], hazards={"noise": {"kind": "noise", "standard": "eu"}})
    (conflict,) = conflicts_of(line)
    assert conflict.remedies[0] == "Reduce the exposure at its source: Press at 91 dBA would do."
