"""Each rule, on a line small enough to judge by eye."""

import pytest

from app.measures.check import check
from tests.support import make_line

PINCHING = {"name": "S1", "movements": {"Pinching": 3}}
CALM = {"name": "S2", "movements": {}}
SWAP = {"A": ("S1", "S2"), "B": ("S2", "S1")}
STAY = {"A": ("S1", "S1"), "B": ("S2", "S2")}


def broken(plan, stations=("S1", "S2"), ana=None, **keys):
    workers = [{"name": name} | ((ana or {}) if name == "A" else {}) for name in plan]
    found = check(make_line(stations, workers, keys.pop("periods", len(plan["A"])), **keys), plan)
    return sorted({finding.rule for finding in found.violations})


@pytest.mark.parametrize(
    ("rule", "plan", "keys"),
    [
        ("staffing", {"A": ("S1", "S1"), "B": ("S2", None)}, {}),
        ("staffing", {"A": ("S1", "S1"), "B": ("S2", "S2"), "C": ("S1", None)}, {}),
        ("staffing", STAY, {"stations": ["S1", {"name": "S2", "crew": 0}]}),
        ("away", SWAP, {"ana": {"away": [2]}}),
        ("barred", SWAP, {"ana": {"barred": ["S2"]}}),
        ("requires", STAY, {"stations": [{"name": "S1", "requires": ["welding"]}, "S2"]}),
        (
            "cannot",
            STAY,
            {"stations": [{"name": "S1", "skills": ["Hearing"]}, "S2"], "ana": {"cannot": ["hearing"]}},
        ),
        (
            "unable_bars_station",
            STAY,
            {"stations": [PINCHING, CALM], "ana": {"limitations": {"pinching": 3}}},
        ),
        ("not_assessed", STAY, {"stations": ["S1", CALM], "ana": {"limitations": {"pinching": 1}}}),
        ("max_minutes", STAY, {"ana": {"max_minutes": {"S1": 239}}}),
        ("max_work_minutes", SWAP, {"ana": {"max_work_minutes": 120}}),
        ("max_stay_minutes", STAY, {"rules": {"max_stay_minutes": 239}}),
        ("max_visits", STAY, {"rules": {"max_visits": 1}}),
        ("rotation", STAY, {"rules": {"rotation": "cyclic"}}),
        ("fixed_post", SWAP, {"stations": [{"name": "S1", "fixed_post": True}, "S2"]}),
        ("pin", SWAP, {"pins": [{"worker": "A", "period": 2, "station": "S1"}]}),
        ("hours", STAY, {"rules": {"hours": [{"stations": ["S1"], "min_minutes": 60}]}}),
        ("everyone_works", STAY | {"C": (None, None)}, {"rules": {"everyone_works": True}}),
    ],
)
def test_a_broken_rule_is_named_and_no_other(rule, plan, keys):
    assert broken(plan, **keys) == [rule]


def test_a_swap_is_a_ring_and_keeps_the_rules_on_stays():
    assert broken(SWAP, rules={"rotation": "cyclic", "max_stay_minutes": 120, "max_visits": 1}) == []


def test_a_free_period_ends_a_stay_and_a_break_does_not():
    rules, stations = {"max_stay_minutes": 120}, ["S1"]
    assert broken({"A": ("S1", None, "S1"), "B": (None, "S1", None)}, stations, rules=rules) == []
    over_lunch = {"A": (None, "S1", "S1"), "B": ("S1", None, None)}
    assert broken(over_lunch, stations, rules=rules) == ["max_stay_minutes"]


def test_a_high_limitation_is_a_warning_until_its_rule_is_on():
    keys = {"stations": [PINCHING, CALM], "ana": {"limitations": {"pinching": 2}}}
    assert broken(STAY, **keys) == []
    assert broken(STAY, **keys, rules={"high_bars_high": True}) == ["high_bars_high"]


def test_a_misspelt_limitation_gets_a_warning():
    line = make_line([PINCHING, CALM], [{"name": "A", "limitations": {"pincing": 3}}, "B"])
    (warning,) = check(line, STAY).warnings
    assert '"pincing"' in warning.message
    assert 'Did you mean "Pinching"?' in warning.message


def test_a_well_spelt_movement_is_not_offered_another_part_of_the_body():
    neck = {"name": "S1", "movements": {"neck extension": 1}}
    line = make_line([neck, CALM], [{"name": "A", "limitations": {"Trunk extension": 3}}, "B"])
    (warning,) = check(line, STAY).warnings
    assert warning.message == 'No station lists "Trunk extension", which is entered for A.'


@pytest.mark.parametrize(("level", "expected"), [(90, []), (90.000001, ["limit"])])
def test_a_dose_equal_to_the_limit_is_allowed(level, expected):
    stations, hazards = (
        [{"name": "S1", "exposure": {"noise": level}}],
        {"noise": {"kind": "noise", "standard": "osha"}},
    )
    assert broken({"A": ("S1",) * 4}, stations, hazards=hazards) == expected
