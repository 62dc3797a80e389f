import json
from collections import Counter

import pytest

from app.cli import main
from app.measures.check import check
from app.model import InputError
from app.solve.options import Options
from app.solve.weeks import lines_from, plan_week
from tests.support import case, line_data, make_line

QUICK = Options(iterations=48)
HEAVY_AND_LIGHT = [
    {"name": "Heavy", "movements": {"lifting": 3}},
    {"name": "Light", "movements": {"lifting": 1}},
]


def week_of(line, days, options=QUICK):
    week = plan_week(lines_from(line, days), options)
    assert not any(check(line, day.plan).violations for line, day in zip(week.lines, week.days, strict=True))
    return week


def periods_at(week, station):
    return Counter(who for day in week.days for who, row in day.plan.items() for at in row if at == station)


def worked(name, **station_hours):
    minutes = {station: 60 * hours for station, hours in station_hours.items()}
    return {"name": name, "history": {"minutes": sum(minutes.values()), "station_minutes": minutes}}


def test_five_days_of_the_mixed_line_relieve_the_most_fatigued_for_little():
    week = week_of(case("mixed-16x4"), 5, Options(iterations=200))
    repeated = [5 * own["fatigue"] for own in week.best_alone[0].workers.values()]
    evened = [sum(day.workers[key]["fatigue"] for day in week.days) for key in week.days[0].workers]
    assert max(evened) - min(evened) <= 0.75 * (max(repeated) - min(repeated))
    assert max(evened) < max(repeated)
    assert sum(day.objective[0] for day in week.days) <= 1.02 * 5 * week.best_alone[0].objective[0]


def test_a_heavy_station_is_shared_out():
    assert periods_at(week_of(make_line(HEAVY_AND_LIGHT, ["Ana", "Ben"], 1), 4), "Heavy") == {
        "Ana": 2,
        "Ben": 2,
    }


def test_a_wish_that_two_share_is_granted_in_turn():
    workers = [{"name": name, "ranking": ["Nice", "Dull"]} for name in ("Ana", "Ben")]
    line = make_line(["Nice", "Dull"], workers, 1, goal=[{"preference": 1}])
    assert periods_at(week_of(line, 4), "Nice") == {"Ana": 2, "Ben": 2}


@pytest.mark.parametrize("goal", [{"fatigue": 1}, {"crew": 1}])
def test_free_periods_even_out_across_days(goal):
    line = make_line(["A", "B"], ["Ana", "Ben", "Cy"], 1, goal=[goal])
    assert periods_at(week_of(line, 3), None) == {"Ana": 1, "Ben": 1, "Cy": 1}


def test_free_periods_are_shared_although_the_goal_would_give_them_all_to_one():
    workers = [{"name": "Ana", "limitations": {"lifting": 1}}, "Ben", "Cy"]
    assert periods_at(week_of(make_line(HEAVY_AND_LIGHT, workers), 3), None) == {"Ana": 2, "Ben": 2, "Cy": 2}


def test_who_had_the_free_periods_last_week_waits_and_a_newcomer_stands_level():
    rested = {"name": "Ana", "history": {"minutes": 960, "station_minutes": {"A": 480}}}
    line = make_line(["A", "B"], [rested, worked("Ben", A=16), "New"], 1)
    # Against their shares, Ana is two periods ahead and Ben two behind.
    assert periods_at(week_of(line, 4), None) == {"Ben": 3, "New": 1}


@pytest.mark.parametrize(("had_it", "other"), [("Ana", "Ben"), ("Ben", "Ana")])
def test_who_had_the_worst_station_last_week_does_not_get_it_again(had_it, other):
    workers = sorted([worked(had_it, Heavy=10), worked(other, Light=10)], key=lambda worker: worker["name"])
    assert periods_at(week_of(make_line(HEAVY_AND_LIGHT, workers, 1), 5), "Heavy") == {other: 5}


def test_a_newcomer_is_not_loaded_to_catch_up():
    line = make_line(HEAVY_AND_LIGHT, [worked("Ana", Heavy=80, Light=80), "New"], 1)
    assert periods_at(week_of(line, 4), "Heavy") == {"Ana": 2, "New": 2}


def test_the_past_counts_per_hour_so_time_off_earns_no_harder_week():
    workers = [worked("Ana", Heavy=80, Light=80), worked("Part-timer", Heavy=8, Light=8)]
    assert periods_at(week_of(make_line(HEAVY_AND_LIGHT, workers, 1), 4), "Heavy")["Part-timer"] == 2


def test_nobody_is_tired_for_the_sake_of_evenness():
    # Ana is bound to a tiring post. Ben and Cy could be made as tired, by staying put, and must not be.
    stations = [{"name": "Post", "requires": ["post"], "movements": {"lifting": 3}}]
    stations += [{"name": name, "movements": {name: 3}} for name in ("A", "B")]
    week = week_of(make_line(stations, [{"name": "Ana", "skills": ["post"]}, "Ben", "Cy"]), 3)
    assert [[day.workers[who]["fatigue"] for who in ("Ana", "Ben", "Cy")] for day in week.days] == [
        [3, 0, 0]
    ] * 3


def test_someone_with_a_limitation_is_not_given_a_turn_at_what_hurts():
    line = make_line(HEAVY_AND_LIGHT, [{"name": "Ana", "limitations": {"lifting": 1}}, "Ben"], 1)
    assert periods_at(week_of(line, 4), "Heavy") == {"Ben": 4}


def test_rings_are_kept_on_every_day():
    assert all(day.groups for day in week_of(case("parts-cyclic"), 2).days)


def test_dated_absences_limitations_and_closures_apply_on_their_days():
    changes = [
        {"worker": "Ana", "first": "2027-03-02", "last": "2027-03-02", "set": {"away": [1]}},
        {"worker": "Ben", "first": "2027-03-03", "set": {"limitations": {"lifting": 3}}},
        {"station": "Heavy", "first": "2027-03-04", "set": {"crew": 0}},
    ]
    pins = [{"worker": "Ana", "period": 1, "station": "Heavy"}]
    line = make_line(HEAVY_AND_LIGHT, ["Ana", "Ben", "Cy"], 1, date="2027-03-01", changes=changes, pins=pins)
    plans = [day.plan for day in week_of(line, 4).days]
    assert [plan["Ana"] for plan in plans[:3]] == [("Heavy",), (None,), ("Heavy",)]
    assert [plan["Ben"] for plan in plans[2:]] == [(None,), (None,)]
    assert ("Heavy",) not in plans[3].values()


def test_published_methods_plan_no_weeks():
    with pytest.raises(InputError, match="plans single days"):
        plan_week([case("parts-cyclic")], Options(method="rga"))


def run(tmp_path, capsys, command, *files_then_flags):
    arguments = []
    for number, given in enumerate(files_then_flags):
        if isinstance(given, dict):
            (tmp_path / f"{number}.json").write_text(json.dumps(given))
        arguments.append(str(tmp_path / f"{number}.json") if isinstance(given, dict) else given)
    status, output = main([command, *arguments]), capsys.readouterr().out
    return status, json.loads(output) if "--json" in arguments else output


def test_a_day_without_a_plan_says_why_and_the_others_are_planned(tmp_path, capsys):
    away = {"worker": "Ana", "first": "2027-03-02", "last": "2027-03-02", "set": {"away": [1, 2]}}
    line = line_data(HEAVY_AND_LIGHT, ["Ana", "Ben"], date="2027-03-01", changes=[away])
    status, week = run(tmp_path, capsys, "solve", line, "--days", "3", "--iterations", "48", "--json")
    assert (status, week["status"], week["objective"]) == (1, "infeasible", None)
    assert [(day["date"], bool(day["plan"]), bool(day["conflicts"])) for day in week["days"]] == [
        ("2027-03-01", True, False),
        ("2027-03-02", False, True),
        ("2027-03-03", True, False),
    ]
    assert run(tmp_path, capsys, "check", line, week["days"][0])[0] == 0
    status, text = run(tmp_path, capsys, "check", line, week["days"][0] | {"date": "2027-03-02"})
    assert (status, "Ana is away" in text) == (1, True)


def test_single_day_commands_apply_the_changes_of_the_lines_date(tmp_path, capsys):
    barred = {"worker": "Ana", "first": "2027-03-01", "set": {"barred": ["Heavy"]}}
    line = line_data(HEAVY_AND_LIGHT, ["Ana", "Ben"], date="2027-03-01", changes=[barred])
    assert (
        run(tmp_path, capsys, "solve", line, "--iterations", "48", "--json")[1]["plan"]["Ana"]
        == ["Light"] * 2
    )
    assert (
        run(tmp_path, capsys, "check", line, {"plan": {"Ana": ["Heavy"] * 2, "Ben": ["Light"] * 2}})[0] == 1
    )


def test_the_readable_week_ends_with_what_evening_out_did(tmp_path, capsys):
    line = line_data(HEAVY_AND_LIGHT, ["Ana", "Ben"])
    status, text = run(tmp_path, capsys, "solve", line, "--days", "2", "--iterations", "48")
    # Whoever starts at Heavy has a fatigue of 1 in 4 hours, and the other has none.
    assert (status, text.splitlines()[-1].split("highest")[1].split()) == (
        0,
        ["0.125", "to", "0.125", "0", "to", "0.25"],
    )


def test_stopping_while_evening_out_keeps_a_valid_week():
    messages = []
    options = Options(
        iterations=48,
        on_progress=lambda progress: messages.append(progress.message),
        should_stop=lambda: messages.count("Evening out the days") > 1,
    )
    assert week_of(make_line(HEAVY_AND_LIGHT, ["Ana", "Ben"]), 5, options).status == "feasible"
    assert messages.count("Evening out the days") == 2
