"""Expected values are the paper's, hand arithmetic, or come from trying every way to share the periods."""

from functools import cache
from itertools import product

import pytest
from pytest import approx

from app.insight.crew import advise, for_fewest_people
from app.solve import Options
from tests.hazards.lines import line_with
from tests.support import case

OSHA = {"kind": "noise", "standard": "osha"}


def advice_for(line, then="peak", iterations=200, **options):
    return advise(for_fewest_people(line, then), Options(iterations=iterations, **options))


def lowest_peak(levels, workers):
    """Four periods of two hours under OSHA. Any sharing with at most four each can be laid out as a plan."""
    doses = [2 ** ((level - 90) / 5) / 4 for level in levels]

    @cache
    def best(left, workers):
        if not workers:
            return float("inf") if any(left) else 0
        days = (day for day in product(*(range(n + 1) for n in left)) if sum(day) <= 4)
        return min(
            max(
                sum(n * dose for n, dose in zip(day, doses, strict=True)),
                best(tuple(a - b for a, b in zip(left, day, strict=True)), workers - 1),
            )
            for day in days
        )

    return best((4,) * len(levels), workers)


def told(reductions):
    return {each.station: each.reduction for each in reductions}


def test_the_press_shop_needs_five_and_one_quieter_press_saves_a_worker():
    fewest, advice = advice_for(case("presses-noise"))
    assert (fewest.status, advice.now.people, advice.now.proven) == ("optimal", 5, True)
    assert (advice.now.peak, advice.now.highest) == (approx(0.9549, abs=1e-4), {"noise": "89.67 dBA"})
    assert (advice.one_more.people, advice.one_more.newcomers) == (6, 0)
    assert advice.one_more.peak == approx(lowest_peak((85, 95, 89, 92), 6))
    # The four full-day doses add up to 4.69, so 0.69 must go. MC1 has only 0.5 to give.
    assert told(advice.reductions) == {"MC2": "at 91 dBA", "MC4": "at 86 dBA", "MC3": "at 79 dBA"}


def test_the_evenest_spread_is_the_papers():
    _, advice = advice_for(case("presses-noise"), "spread", iterations=1500)
    assert advice.now.people == 5
    assert advice.now.spread <= 0.000355


def test_personal_limits_and_a_newcomer_who_takes_the_middle_one():
    _, advice = advice_for(case("heavy-jobs-energy"))
    assert (advice.now.people, advice.now.peak) == (4, approx(0.9815, abs=1e-4))
    assert (advice.one_more.people, advice.one_more.newcomers) == (5, 1)
    assert advice.one_more.peak < 0.9


def test_three_people_cannot_do_three_noisy_stations_and_a_fourth_can():
    _, advice = advice_for(case("three-noisy-stations"))
    assert (advice.now, advice.impossible) == (None, True)
    assert (advice.nearest.highest, advice.nearest.proven) == ({"noise": "90.54 dBA"}, True)
    assert (advice.enlarged.newcomers, advice.enlarged.proven) == (1, True)
    assert advice.enlarged.highest == {"noise": "88.31 dBA"}
    level = int(told(advice.reductions)["S1"].split()[1])
    assert lowest_peak((level, 91, 85), 3) <= 1 + 1e-9 < lowest_peak((level + 1, 91, 85), 3)


@pytest.mark.parametrize(("level", "reason"), [(120, "above 115 dBA"), (103, "one period there")])
def test_a_station_that_no_crew_can_make_safe_comes_with_the_reduction_that_is_enough(level, reason):
    _, advice = advice_for(line_with(OSHA, [level, 70], (120,) * 4, ["Ana", "Ben"]))
    (first,) = advice.redesign_first
    # Four hours each, and 95 dBA is allowed for four hours.
    assert (first.station, first.reduction, first.is_enough) == ("S0", "at 95 dBA", True)
    assert reason in first.reason
    assert advice.enlarged is None


def test_where_no_one_reduction_is_enough_several_are_given_together():
    _, advice = advice_for(line_with(OSHA, [98, 98], (120,) * 4, ["Ana", "Ben"]))
    levels = [int(each.reduction.split()[1]) for each in advice.together]
    assert (advice.reductions, len(levels)) == ((), 2)
    assert lowest_peak(levels, 2) <= 1 + 1e-9


def test_too_few_people_is_not_blamed_on_the_hazard():
    _, advice = advice_for(line_with(OSHA, [70, 70, 70], (120,) * 4, ["Ana"]))
    assert (advice.nearest, advice.reductions, advice.enlarged.newcomers) == (None, (), 2)


def test_a_run_that_is_stopped_at_once_calls_nothing_impossible():
    _, advice = advice_for(case("crew-50x4"), should_stop=lambda: True)
    assert (advice.impossible, advice.cut_short) == (False, True)
