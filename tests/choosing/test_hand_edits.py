import random

import pytest

from app.insight.comparison import compare
from app.insight.hand_edits import Adviser, move, open_places, refusals, swap
from app.measures.check import check
from app.model import Pin
from tests.support import case, make_line, published_plan

STATIONS = [
    {"name": "Press", "requires": ["press"], "movements": {"pinching": 3}},
    {"name": "Pack", "movements": {"pinching": 1}},
    {"name": "Glue", "movements": {}},
]
PLAN = {"Ana": ("Press", "Pack"), "Ben": ("Pack", "Glue"), "Cy": ("Glue", "Press"), "Di": (None, None)}


def line_with(cy=None, **keys):
    workers = [
        {"name": "Ana", "skills": ["press"]},
        "Ben",
        {"name": "Cy", "skills": ["press"], **(cy or {})},
        {"name": "Di", "skills": ["press"], "away": [1]},
    ]
    return make_line(STATIONS, workers, **keys)


def reasons(line, first, second):
    return [finding.message for finding in refusals(line, PLAN, swap(PLAN, first, second, [0]))]


def test_an_absent_or_untrained_person_is_refused_with_the_reason():
    assert reasons(line_with(), "Ana", "Di") == ["Di is away in period 1."]
    assert reasons(line_with(), "Ana", "Ben") == ["Ben may not work at Press: not trained in press."]
    assert reasons(line_with(), "Ana", "Cy") == []


def test_a_pinned_cell_cannot_be_swapped_away():
    line = line_with().changed(pins=(Pin(worker="Cy", period=1, station="Glue"),))
    assert reasons(line, "Ana", "Cy") == ["Cy is pinned to Glue in period 1. Take the pin out first."]


def test_only_eligible_people_are_offered_for_a_cell():
    eligible, others = Adviser(line_with(), PLAN, medical=True).offers("Ana", [0])
    assert [offer.worker.name for offer in eligible] == ["Cy"]
    assert {offer.worker.name: offer.obstacles[0].rule for offer in others} == {
        "Ben": "requires",
        "Di": "away",
    }


def test_someone_whose_swap_would_break_a_rule_is_not_offered():
    eligible, others = Adviser(line_with(rules={"max_visits": 1}), PLAN, medical=True).offers("Ana", [0])
    assert eligible == []
    assert "Cy spends 2 periods at Press" in others[1].obstacles[0].message


@pytest.mark.parametrize("goal", [[{"fatigue": 1}], [{"peak_fatigue": 1}, {"fatigue": 2, "competence": 1}]])
def test_offers_agree_with_checking_each_swap_in_full(goal):
    line, chance = case("parts-free", goal=goal), random.Random(1)
    plan = published_plan("parts-free.published", line)
    adviser, before = Adviser(line, plan, medical=True), check(line, plan)
    for holder in chance.sample(sorted(plan), 3):
        periods = [chance.randrange(4)]
        eligible, others = adviser.offers(holder, periods)
        assert len(eligible) + len(others) == len(plan) - 1
        assert [offer.cost for offer in eligible] == sorted(offer.cost for offer in eligible)
        for offer in eligible + others:
            after = check(line, {**plan, **swap(plan, holder, offer.worker.key, periods)})
            assert bool(after.violations) == bool(offer.obstacles)
            if not offer.obstacles:
                wanted = [new - old for new, old in zip(after.objective, before.objective, strict=True)]
                assert offer.cost == pytest.approx(wanted, abs=1e-6)


def test_in_rings_only_whole_days_are_offered():
    line = case("parts-cyclic")
    plan = published_plan("parts-cyclic.published", line)
    adviser, holder = Adviser(line, plan, medical=True), line.workers[0].key
    assert adviser.offers(holder, [1])[0] == []
    whole_days = adviser.offers(holder, range(4))[0]
    assert whole_days
    assert not check(line, {**plan, **swap(plan, holder, whole_days[0].worker.key, range(4))}).violations


def test_without_medical_access_no_figure_depends_on_a_limitation():
    def seen(limitations, medical):
        adviser = Adviser(line_with({"limitations": limitations}), PLAN, medical)
        offers = [(offer.worker.key, offer.cost, offer.scores) for offer in adviser.offers("Ana", [0])[0]]
        return adviser.assessment.as_json(), offers

    assert seen({"pinching": 1}, medical=False) == seen({}, medical=False)
    assert seen({"pinching": 1}, medical=True)[1] != seen({}, medical=True)[1]


def test_without_medical_access_a_medical_bar_is_told_without_its_reason():
    plan = {**PLAN, "Cy": ("Glue", None), "Di": (None, "Press")}
    _, others = Adviser(line_with({"limitations": {"pinching": 3}}), plan, medical=False).offers("Ana", [0])
    assert [found.message for found in others[1].obstacles] == ["Cy may not work at Press."]


def test_an_empty_station_is_an_open_place():
    plan = {**PLAN, **move(PLAN, "Ben", 1, None)}
    assert open_places(line_with(), PLAN, "Di", 1) == []
    assert [station.name for station in open_places(line_with(), plan, "Di", 1)] == ["Glue"]


def test_a_comparison_says_who_gains_and_who_loses():
    line, other = line_with(), {**PLAN, **swap(PLAN, "Ana", "Cy", [0])}
    found = compare(line, (PLAN, check(line, PLAN)), (other, check(line, other)), {"fatigue"})
    assert found.changed_cells == 2
    assert [outcome.verdict for outcome in found.workers] == ["gains", "same", "loses", "same"]
    # Press leaves 3 ÷ 3 = 1 of strain: it costs 1 × 1 before Pack, and 1 × 3 before Press again.
    assert (found.scores["fatigue"].before, found.scores["fatigue"].after) == pytest.approx((1, 3))
