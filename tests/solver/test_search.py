"""The search on lines too large to enumerate."""

from collections import Counter

import pytest

from app.files.line_file import parse_line
from app.solve import Options, solve
from benchmarks.made_up_lines import cyclic_line, mixed_line
from tests.support import case, make_line

QUICK = Options(iterations=60)


def with_spares(data, count):
    skills = sorted({skill for station in data["stations"] for skill in station["requires"]})
    return data | {
        "workers": data["workers"] + [{"name": f"Spare {n}", "skills": skills} for n in range(count)]
    }


def test_the_same_seed_and_iterations_give_the_same_plan():
    plans = [solve(case("mixed-40x4"), Options(iterations=100, seed=seed)).plan for seed in (1, 1, 2)]
    assert plans[0] == plans[1] != plans[2]


def test_stopped_early_it_keeps_its_best_plan():
    seen = []
    options = Options(
        seconds=3000,
        on_progress=lambda p: p.objective and seen.append(p.objective),
        should_stop=lambda: len(set(seen)) > 2,
    )
    result = solve(case("mixed-40x8"), options)
    assert result.status == "feasible"
    assert result.objective == pytest.approx(min(seen))


def test_no_time_at_all_is_unknown():
    assert solve(case("mixed-200x4"), Options(seconds=0)).status == "unknown"


def test_four_workers_on_three_stations_are_each_free_once():
    result = solve(make_line(["S1", "S2", "S3"], list("ABCD"), 4), QUICK)
    assert [day.count(None) for day in result.plan.values()] == [1, 1, 1, 1]


def test_crews_spares_unequal_periods_and_pins_together():
    data = with_spares(mixed_line(24, seed=3), 9)
    data["stations"][0]["crew"] = 3
    data["stations"][1]["max_crew"] = 2
    data["periods"][0]["start"] = "08:45"
    data["pins"] = [
        {"worker": "Spare 0", "period": 2, "station": "S5"},
        {"worker": "W1", "period": 1, "station": None},
    ]
    result = solve(parse_line(data), Options(iterations=200))
    assert (result.plan["Spare 0"][1], result.plan["W1"][0]) == ("S5", None)
    assert Counter(day[2] for day in result.plan.values())["S1"] == 3
    assert {day.count(None) for day in result.plan.values()} == {0, 1}


@pytest.mark.parametrize(
    ("stations", "spares", "ring_size", "sizes"),
    [(200, 0, None, {4}), (37, 0, None, {3, 4, 5}), (30, 2, None, {4}), (30, 0, 3, {3})],
)
def test_rings(stations, spares, ring_size, sizes):
    data = with_spares(cyclic_line(stations), spares)
    data["rules"]["ring_size"] = ring_size
    result = solve(parse_line(data), Options(iterations=120))
    assert result.status == "feasible"
    assert {len(group.stations) for group in result.groups} <= sizes
    assert sum(len(group.workers) for group in result.groups) == stations + spares


def test_walking_keeps_rings_within_their_halls():
    stations = [{"name": f"S{n}", "position": {"x": 100 * (n % 8), "y": n // 8}} for n in range(32)]
    line = make_line(
        stations, [f"W{n}" for n in range(32)], 4, rules={"rotation": "cyclic"}, goal=[{"walking": 1}]
    )
    groups = solve(line, Options(iterations=900)).groups
    assert [len({line.station(key).position.x for key in group.stations}) for group in groups] == [1] * 8
