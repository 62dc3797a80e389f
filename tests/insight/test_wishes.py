import pytest

from app.insight.matching_scenarios import four_scenarios
from app.insight.wishes import analyse_wishes
from app.solve import Options
from tests.support import case, make_line, published_plan


def analysis_of(name, scenario):
    line = case(name)
    return analyse_wishes(line, published_plan(f"{name}.published-{scenario}", line))


def test_shares_printed_in_the_paper():
    ap, ac = analysis_of("preferences-fixed", "ap"), analysis_of("preferences-fixed", "ac")
    acr = analysis_of("preferences-rotating", "acr")
    shares = [ap.preference.top(1), ap.preference.top(5), ac.preference.top(5), ac.competence.top(1)]
    shares += [ac.competence.top(5), acr.competence.top(1), acr.competence.top(5), acr.preference.top(10)]
    assert shares == pytest.approx([0.4118, 1, 0.5588, 0.3235, 0.8529, 0.1176, 0.5882, 0.8674], abs=3e-4)


def test_totals_and_sums_of_the_rotating_scenario():
    apr = analysis_of("preferences-rotating", "apr")
    assert (apr.preference.total, apr.competence.total, apr.risk, apr.carry_over) == (249, 495, 1261, 21)
    assert (apr.total, sum(apr.competence.by_station.values())) == (2005, 495)
    # Worker 1 has jobs 5, 6, 14 and 13: choices 2, 3, 5 and 6; three low risks, then a high one.
    assert (apr.preference.by_worker["Worker 1"], apr.risk_by_worker["Worker 1"]) == (16, 2 * (2 * 6 + 7 * 4))


def test_the_papers_matchings_are_stable():
    assert [s.blocking for s in analysis_of("preferences-fixed", "ac").stability] == [0] * 4
    assert [s.blocking_with_rotation for s in analysis_of("preferences-rotating", "apr").stability] == [0] * 4


def test_a_blocking_pair_is_named_unless_it_is_barred_or_pinned_apart():
    stations = [{"name": "A", "competence_order": ["Ana", "Ben"]}, "B"]
    plan = {"Ana": ("A", "B"), "Ben": ("B", "A")}

    def stability(ana, **keys):
        line = make_line(stations, [{"name": "Ana", "ranking": ["A"], **ana}, "Ben"], **keys)
        return analyse_wishes(line, plan).stability

    first, second = stability({})
    assert (first.blocking, second.blocking, second.example) == (0, 1, ("Ana", "A"))
    assert second.blocking_with_rotation == 0
    assert stability({"max_minutes": {"A": 120}})[1].blocking == 0
    assert stability({}, pins=[{"worker": "Ben", "period": 2, "station": "A"}])[1].blocking == 0


def test_ties_count_at_their_best_place_and_unranked_stations_are_no_choice():
    line = make_line(["A", "B", "C"], [{"name": "Ana", "ranking": [["A", "B"]]}], 3)
    wishes = analyse_wishes(line, {"Ana": ("B", "C", None)}).preference
    assert (wishes.counts, wishes.unlisted, wishes.top(5), wishes.total) == ({1: 1}, 1, 0.5, 1.5 + 3)


def test_chance_allows_for_ties_and_for_people_without_a_ranking():
    """Two of Ana's four stations are first choices and one is third. Ben has none, and works as long."""
    line = make_line(["A", "B", "C", "D"], [{"name": "Ana", "ranking": [["A", "B"], "C"]}, "Ben"])
    wishes = analyse_wishes(line, {"Ana": ("A", "B"), "Ben": ("B", "A")}).preference
    assert (wishes.top_by_chance(1), wishes.top_by_chance(5)) == (2 / 4 / 2, 3 / 4 / 2)


def test_four_scenarios_of_one_line_are_table_5_and_those_that_break_its_rules_are_drafts():
    line = case("preferences-rotating")
    results = four_scenarios(line, Options())
    assert [result.status for result in results.values()] == ["invalid", "invalid", "feasible", "feasible"]
    assert results["AC"].draft == published_plan("preferences-fixed.published-ac", line)
    assert results["APR"].plan == published_plan("preferences-rotating.published-apr", line)
