"""Repairs against enumeration, and `ergorota repair`."""

import json
import random
from itertools import permutations, product

import pytest

from app.cli import main
from app.measures.check import check
from app.model.changes import with_absent, with_closed
from app.solve import Options
from app.solve.repair import repair
from tests.daily.plant import NOISE, PLAN
from tests.support import line_data, make_line

STEPS = Options(iterations=40)
SEEDS = range(12)
STATIONS = ("S1", "S2", "S3")
PRESS = [{"name": "Press", "exposure": {"noise": 95}}, {"name": "Pack", "exposure": {"noise": 70}}]


def plans_after(line, plan, worked):
    """Every way to staff the open stations in the periods left."""

    def seatings(period):
        present = [worker.key for worker in line.workers if worker.is_present(period)]
        wanted = [station.key for station in line.stations if station.places(period)[0]]
        every = (dict(zip(chosen, wanted, strict=True)) for chosen in permutations(present, len(wanted)))
        return [
            seats for seats in every if all(at not in line.worker(key).barred for key, at in seats.items())
        ]

    for seats in product(*map(seatings, range(worked, len(line.periods)))):
        yield {key: (*day[:worked], *(seat.get(key) for seat in seats)) for key, day in plan.items()}


def changed_cells(line, before, after):
    cells = product(line.workers, range(len(line.periods)))
    return sum(w.is_present(p) and before[w.key][p] != after[w.key][p] for w, p in cells)


def enumerated_best(line, plan, worked):
    """(changes, objective), or None."""
    best = None
    for other in sorted(plans_after(line, plan, worked), key=lambda other: changed_cells(line, plan, other)):
        changes = changed_cells(line, plan, other)
        if best and changes > best[0]:
            break
        if not (checked := check(line, other)).violations:
            best = min(best or (changes, checked.objective), (changes, checked.objective))
    return best


def made_up_case(seed):
    """A valid day of three periods, whose busiest worker leaves after the first."""
    chance = random.Random(seed)
    while True:
        stations = [
            {
                "name": name,
                "movements": {"wrist": chance.randint(0, 3), "neck": chance.randint(0, 3)},
                "exposure": {"noise": chance.choice([80, 90, 94, 97])},
            }
            for name in STATIONS
        ]
        workers = [
            {
                "name": f"W{number}",
                "barred": chance.sample(STATIONS, chance.choice([0, 1, 1, 2])),
                "limitations": {"wrist": chance.randint(0, 2)},
                "ranking": chance.sample(STATIONS, 3),
            }
            for number in range(chance.choice([4, 5, 5]))
        ]
        rules = chance.choice([{}, {"max_stay_minutes": 120}, {"max_visits": 2}])
        goal = chance.choice([[{"fatigue": 1, "preference": 0.5}], [{"peak": 1}, {"preference": 1}]])
        line = make_line(stations, workers, 3, hazards=NOISE, rules=rules, goal=goal)
        for _ in range(40):
            periods = [chance.sample([*STATIONS, None, None][: len(workers)], len(workers)) for _ in range(3)]
            plan = dict(zip(line.worker_index, zip(*periods, strict=True), strict=True))
            if not check(line, plan).violations:
                return with_absent(line, [min(plan, key=lambda key: plan[key][1:].count(None))], 1), plan


@pytest.mark.parametrize("seed", SEEDS)
def test_a_repair_has_the_fewest_changes_and_then_the_best_score(seed):
    line, plan = made_up_case(seed)
    best, mended = enumerated_best(line, plan, 1), repair(line, plan, 1, STEPS)
    if best is None:
        assert mended.result.status == "infeasible"
        enough = {(key,) for key in STATIONS if enumerated_best(with_closed(line, [key], 1), plan, 1)}
        assert {offer.stations for offer in mended.closures if len(offer.stations) == 1} == enough
        assert mended.closures
    else:
        assert changed_cells(line, plan, mended.result.plan) == len(mended.changes) == best[0]
        assert mended.result.objective == pytest.approx(best[1])
        assert not check(line, mended.result.plan).violations
        assert all(mended.result.plan[key][0] == day[0] for key, day in plan.items())


def test_the_made_up_cases_include_hard_ones_and_impossible_ones():
    def bests():
        return (enumerated_best(*made_up_case(seed), 1) for seed in SEEDS)

    assert any(best is None for best in bests())
    assert any(best and best[0] > 2 for best in bests())


@pytest.fixture
def command(tmp_path, capsys):
    def run(data, plan, *flags, name="repair"):
        for file, content in (("line", data), ("plan", {"plan": plan})):
            (tmp_path / f"{file}.json").write_text(json.dumps(content))
        steps = ["--iterations", "30"] if name == "repair" else []
        status = main([name, str(tmp_path / "line.json"), str(tmp_path / "plan.json"), *flags, *steps])
        output = capsys.readouterr()
        return status, json.loads(output.out) if "--json" in flags else output.out + output.err

    return run


def press_data(workers=tuple(PLAN), **keys):
    return line_data(PRESS, workers, 4, hazards=NOISE, **keys)


def test_a_time_splits_its_period_and_the_result_has_the_line_to_check_against(command):
    status, result = command(press_data(), PLAN, "--absent", "Ana", "--from-time", "10:30", "--json")
    assert status == 0
    assert [period["start"] for period in result["line"]["periods"]] == [
        "08:00",
        "10:00",
        "10:30",
        "13:00",
        "15:00",
    ]
    assert result["plan"]["Ana"] == ["Press", "Press", None, None, None]
    assert result["plan"]["Cy"] == [None, None, "Press", "Pack", "Pack"]
    status, checked = command(result["line"], result["plan"], "--json", name="check")
    assert (status, checked["objective"]) == (0, result["objective"])


def test_two_people_for_three_stations_are_offered_closures_and_no_plan(command):
    data = line_data(STATIONS, ["A", "B", "C"])
    status, result = command(
        data, {"A": ["S1"] * 2, "B": ["S2"] * 2, "C": ["S3"] * 2}, "--absent", "B", "--json"
    )
    assert (status, result["status"], result["plan"]) == (1, "infeasible", None)
    assert "need 3 people, with 2 present" in result["conflicts"][0]["message"]
    assert result["close"][0]["stations"] == ["S2"]


def test_the_absent_lose_their_pins_and_the_others_keep_theirs(command):
    pins = [{"worker": "Ana", "period": 3, "station": "Pack"}, {"worker": "Cy", "period": 3, "station": None}]
    data = press_data([*PLAN, "Dee"], pins=pins)
    _, result = command(data, PLAN | {"Dee": PLAN["Cy"]}, "--absent", "Ana", "--from-period", "3", "--json")
    assert [result["plan"][name][2] for name in ("Ana", "Cy", "Dee")] == [None, None, "Pack"]


def test_rings_may_be_broken_with_a_warning(command):
    data = line_data(["S1", "S2", "S3"], ["A", "B", "C", "D"], rules={"rotation": "cyclic"})
    plan = {"A": ["S1", "S2"], "B": ["S2", "S1"], "C": ["S3", None], "D": [None, "S3"]}
    status, result = command(data, plan, "--absent", "A", "--from-period", "2", "--json")
    assert status == 0
    assert "breaks the rings" in result["warnings"][0]["message"]
    assert command(result["line"], result["plan"], name="check")[0] == 0


def test_the_changes_are_listed_for_people(command):
    status, text = command(press_data(), PLAN, "--absent", "Ben", "--from-period", "4")
    assert status == 0
    assert text.split()[-4:] == ["Cy", "15:00–17:00", "free", "Press"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--absent", "Anna"], 'Did you mean "Ana"?'),
        (["--absent", "Ana", "--from-period", "5"], "only 4 periods"),
        (["--absent", "Ana", "--from-time", "17:00"], "outside the shift"),
    ],
)
def test_bad_flags_are_explained(command, flags, message):
    status, text = command(press_data(), PLAN, *flags)
    assert status == 2
    assert message in text


def test_namesakes_are_named_by_badge(command):
    data = press_data([{"name": "Ana García", "id": "007"}, {"name": "Ana García", "id": "008"}, "Cy"])
    plan = {"007": PLAN["Ana"], "008": PLAN["Ben"], "Cy": PLAN["Cy"]}
    assert "Give a badge: 007, 008" in command(data, plan, "--absent", "Ana García")[1]
    assert command(data, plan, "--absent", "008", "--json")[1]["plan"]["Cy"] == list(PLAN["Ben"])


def test_a_very_large_line_is_repaired_from_a_sample_of_its_cells(monkeypatch):
    monkeypatch.setattr("app.solve.fewest_changes.MOST_CELLS", 1)
    line = with_absent(make_line(PRESS, tuple(PLAN), 4, hazards=NOISE), ["Ana"], 0)
    assert repair(line, PLAN, 0, STEPS).result.plan["Cy"] == PLAN["Ana"]


def test_someone_already_over_a_limit_does_no_more_work():
    workers = ["Ana", "Ben", "Cy"]
    line = make_line(PRESS, workers, 4, hazards=NOISE)
    plan = {"Ana": ("Press",) * 4, "Ben": ("Pack",) * 4, "Cy": (None,) * 4}
    result = repair(line, plan, 3, STEPS).result
    assert [result.plan[name][3] for name in workers] == [None, "Pack", "Press"]
    assert "In the time already worked: Ana is over" in result.warnings[0].message
