from itertools import product

import numpy as np
import pytest

from app.insight.hour_rules import Bound, derive_hour_rules, minutes_per_station, period_minutes
from app.insight.rule_sampling import Reliability, RuleTable
from app.insight.rule_sentences import reliability_in_words, sentences
from app.insight.rules_of_thumb import as_hour_rules, derive_guide, screen
from app.measures.check import check
from app.solve import Options
from app.solve.pool import collect_pool
from tests.enumeration import every_plan
from tests.pool.small_lines import loaded_line
from tests.support import make_line

# Carnahan et al. 2000, Figure 5: hours at tasks A, B, C and D.
FIGURE_5 = (
    "2150 3032 1160 3140 3023 1151 2042 1052 0170 2051 1043 2033 2141 0062 0053 4121 3131 0071 3122 4130 1061"
)
VECTORS = np.array([[int(hours) for hours in vector] for vector in FIGURE_5.split()])
HOURS = np.full(8, 60)
STEPS = Options(iterations=100)


@pytest.fixture(scope="module")
def figure_5_rules():
    return derive_hour_rules(np.array([np.repeat(np.arange(4), vector) for vector in VECTORS]), HOURS, 4)


def test_figure_5_gives_the_papers_rules(figure_5_rules):
    line = make_line(list("ABCD"), ["Ana"], [(f"{hour}:00", f"{hour + 1}:00") for hour in range(8, 16)])
    told = sentences(line, figure_5_rules)
    assert told[:4] == [
        "Between 2 h and 7 h at C.",
        "At most 4 h at A.",
        "At most 3 h at D.",
        "At most 1 h at B.",
    ]
    assert Bound(stations=(0, 2), least=300, most=420) in figure_5_rules.combined
    assert "Between 5 h and 7 h at A and C together." in told
    assert figure_5_rules.conditional and told[-1].startswith("With ")
    assert figure_5_rules.holds(60 * VECTORS).all()


def test_the_table_of_rules_says_the_same_as_the_rules(figure_5_rules):
    days = np.random.default_rng(0).choice(5, (3_000, 8), p=[0.25, 0.08, 0.5, 0.15, 0.02])
    followed = RuleTable([figure_5_rules], HOURS, 4).followed(np.zeros(len(days), dtype=int), days)
    assert followed.tolist() == figure_5_rules.holds(minutes_per_station(days, HOURS, 4)).tolist()
    assert 0.1 < followed.mean() < 0.9


@pytest.fixture(scope="module")
def guided():
    """Loads vary by period, so hours alone cannot tell whether a day is within its limit."""
    workers = [{"name": "Ana", "limits": {"load": 12}}, "Ben", "Cy"]
    line = loaded_line(workers, ([4, 2, 3], [1, 3, 2], 1))
    pool = collect_pool(line, 500, 0.1, STEPS)
    return line, pool, derive_guide(line, pool, STEPS)


def test_the_sampled_shares_are_those_of_enumeration(guided):
    line, _, guide = guided
    plans = [(not screen(line, guide, line, plan), not found.violations) for plan, found in every_plan(line)]
    by_the_rules = np.mean([valid for follows, valid in plans if follows])
    sampled = guide.reliability
    assert 0.2 < by_the_rules < 0.95 and sampled.has_limits
    assert sampled.within_limits / sampled.samples == pytest.approx(by_the_rules, abs=0.06)
    assert sampled.unguided_within_limits / sampled.samples == pytest.approx(
        np.mean(plans, axis=0)[1], abs=0.06
    )


def test_the_pools_plans_pass_screening_and_another_is_told_where_it_departs(guided):
    line, pool, guide = guided
    assert not any(screen(line, guide, line, result.plan) for result in pool.plans)
    findings = screen(line, guide, line, {"Ana": ("A",) * 3, "Ben": ("B",) * 3, "Cy": ("C",) * 3})
    assert findings[0].worker == "Ana" and "Ana has 6 h, against the rule" in findings[0].message


def test_adopted_rules_allow_exactly_the_hours_that_the_plain_rules_do(guided):
    line, _, guide = guided
    bound = line.changed(rules=line.rules.changed(hours=tuple(as_hour_rules(line, guide))))
    plain = guide.changed(groups=[g.changed(hours=g.hours.changed(conditional=())) for g in guide.groups])
    verdicts = {
        (any(v.rule == "hours" for v in check(bound, plan).violations), bool(screen(line, plain, line, plan)))
        for plan, _ in every_plan(line)
    }
    assert verdicts == {(True, True), (False, False)}


def test_identical_workers_form_a_capacity_group(guided):
    line, pool, _ = guided
    groups = derive_guide(line, pool, STEPS, by_group=True).groups
    assert [group.workers for group in groups] == [(0,), (1, 2)]
    days = pool.days[:, 1:].reshape(-1, 3)
    assert groups[1].hours.holds(minutes_per_station(days, period_minutes(line), 3)).all()


def test_cyclic_lines_are_sampled_in_rings():
    workers = [
        {"name": name, "ranking": list(order)}
        for name, order in zip("WXYZ", product("AB", "CD"), strict=True)
    ]
    line = loaded_line(workers, (4, 4, 2, 1), 2, rules={"rotation": "cyclic"})
    sampled = derive_guide(line, collect_pool(line, 50, 0.5, STEPS), STEPS).reliability
    # Of the three ways to pair four stations, only A with B is over the limit.
    assert sampled.unguided_within_limits / sampled.samples == pytest.approx(2 / 3, abs=0.06)


def test_a_stopped_run_claims_nothing_and_a_near_miss_is_never_100_percent(guided):
    line, pool, _ = guided
    stopped = derive_guide(line, pool, Options(should_stop=lambda: True)).reliability
    assert "stopped before" in reliability_in_words(stopped, 0.02)
    words = reliability_in_words(Reliability(samples=500, has_limits=True, within_limits=499), 0.02)
    assert "99\u00a0% kept everyone" in words and "do not make a plan safe" in words


def test_an_absence_or_a_closed_station_does_not_become_a_rule():
    line = make_line(["A", "B", {"name": "Shut", "crew": 0}], ["Ana", "Ben", {"name": "Cy", "away": [1, 2]}])
    rules = as_hour_rules(line, derive_guide(line, collect_pool(line, 1, 0, STEPS), STEPS))
    assert {key for rule in rules for key in (*rule.workers, *rule.stations)} == {"Ana", "Ben", "A", "B"}


def test_sampling_reaches_orders_that_no_exchange_between_two_workers_does():
    line = loaded_line(
        [{"name": n, "barred": [s]} for n, s in zip("XYZ", "CAB", strict=True)], ([5, 1], 1, 1), 2
    )
    line = line.changed(workers=(line.workers[0].changed(limits={"load": 6}), *line.workers[1:]))
    line = line.changed(rules=line.rules.changed(max_visits=1))
    sampled = derive_guide(line, collect_pool(line, 5, 0, STEPS), STEPS).reliability
    # Two plans have these hours, each the other reversed. X is over their limit in the one that starts at A.
    assert sampled.within_limits / sampled.samples == pytest.approx(0.5, abs=0.07)


def test_a_limit_that_is_switched_off_still_counts_as_a_limit():
    line = loaded_line(list("XYZ"), hazards={"load": {"kind": "sum", "limit": 11, "enforce": False}})
    sampled = derive_guide(line, collect_pool(line, 5, 0, STEPS), STEPS).reliability
    assert (sampled.has_limits, sampled.within_limits) == (True, 0)  # the mean dose is 12
