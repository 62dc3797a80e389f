from itertools import permutations, product

import pytest
from pytest import approx

from app.files.line_file import line_to_data, parse_line
from app.files.reading import read_line
from app.files.workbook.contents import Contents
from app.files.workbook.export import to_workbook
from app.insight.exposure import exposures, same_people_without_rotation
from app.insight.lifting_scenarios import lifting_hazards, outcomes, plans_by_scenario
from app.measures.check import check
from app.measures.hazard_scale import share_in_words
from app.measures.registry import hazard_kinds
from app.solve import Options, solve
from benchmarks.made_up_lines import lifting_line
from tests.hazards.lines import line_with, three_lifting_jobs
from tests.support import case, make_line

OSHA = {"kind": "noise", "standard": "osha"}


def test_even_rotation_raises_the_mean_from_49_to_66_percent_and_the_two_who_pay_are_named():
    line, plan = three_lifting_jobs()
    unrotated = same_people_without_rotation(line, plan)
    (exposure,) = exposures(line, plan, unrotated)
    losers = [name for name, day in unrotated.items() if day[0] != "S2"]
    assert exposure.comparison == (
        "This rotation lowers the worst from 75.4 % to 65.9 %, but raises the mean from 49.2 % to 65.9 %. "
        f"{' and '.join(losers)} are worse off than without rotation."
    )


def test_those_who_are_not_needed_stay_out_of_both_means():
    line = line_with(OSHA, [90, 80], (240, 240), ["Spare", "Ana", "Ben"], goal=[{"peak": 1}])
    plan = {"Spare": (None, None), "Ana": ("S0", "S1"), "Ben": ("S1", "S0")}
    (exposure,) = exposures(line, plan, same_people_without_rotation(line, plan))
    assert (exposure.mean(), exposure.mean(False), exposure.worst(False)) == approx((0.625, 0.625, 1))


def test_the_dose_builds_on_what_was_brought_and_reaches_the_action_level():
    line = line_with(OSHA, [90], (120,) * 3, [{"name": "Ana", "doses": {"h": 0.1}}])
    (person,) = exposures(line, {"Ana": ("S0", None, "S0")})[0].people
    assert person.build_up == approx([0.1, 0.35, 0.35, 0.6])
    assert person.reached == "Action level"


@pytest.mark.parametrize(("date", "hours"), [("2027-03-20", 8), ("2027-03-27", 7), ("2027-10-30", 9)])
def test_doses_follow_the_real_length_of_a_night_shift(date, hours):
    line = make_line(
        [{"name": "Press", "exposure": {"noise": 90, "tool": 5}}],
        ["Ana"],
        [("22:00", "01:00"), ("01:00", "06:00")],
        hazards={"noise": OSHA, "tool": {"kind": "vibration"}},
        date=date,
        time_zone="Europe/Berlin",
    )
    assessment = check(line, {"Ana": ("Press", "Press")})
    assert assessment.doses["Ana"] == approx({"noise": hours / 8, "tool": 50 * hours})
    assert {finding.hazard for finding in assessment.violations} == (
        {"noise", "tool"} if hours > 8 else set()
    )


@pytest.mark.parametrize(("level", "status"), [(90, "optimal"), (90.000001, "infeasible")])
def test_the_solver_allows_a_dose_at_its_limit_and_none_above(level, status):
    line = line_with(OSHA, [level], (240, 240), goal=[{"peak": 1}])
    assert solve(line, Options(iterations=20)).status == status


def test_a_share_over_the_limit_never_reads_as_100_percent():
    told = [share_in_words(share).split()[0] for share in (0.9549, 1, 1 + 2e-9, 1.0783, 1.1)]
    assert told == ["95.5", "100.0", "100.1", "107.9", "110.0"]


def test_every_kind_is_planned_at_once_and_comes_through_a_workbook(tmp_path):
    line = case("every-hazard")
    assert {hazard.kind for hazard in line.hazards.values()} == set(hazard_kinds())
    result = solve(line, Options(iterations=200))
    assert result.scores["peak"] <= 1
    (tmp_path / "line.xlsx").write_bytes(to_workbook(Contents(line_to_data(line))))
    again = check(read_line(tmp_path / "line.xlsx"), result.plan)
    assert again.scores["peak"] == approx(result.scores["peak"])
    for worker in line.workers:
        assert again.doses[worker.key] == approx(result.doses[worker.key])
        assert again.doses[worker.key].keys() == line.hazards.keys()


def test_each_lifting_plan_is_the_best_of_all_in_its_own_scenario():
    line = parse_line(lifting_line(3, periods=3, seed=1))
    lifting = lifting_hazards(line)["lifting"]
    every = [
        [
            cell.highest
            for cell in outcomes(
                lifting, dict(zip(line.worker_index, zip(*columns, strict=True), strict=True))
            )
        ]
        for columns in product(permutations(line.station_index), repeat=3)
    ]
    trials = dict(plans_by_scenario(line, "lifting", Options(iterations=200)))
    assert list(trials) == [50, 75, 90, 100, "average"]
    for column, percentile in enumerate((50, 75, 90, 100)):
        found = outcomes(lifting, trials[percentile].plan)[column].highest
        assert found == approx(min(row[column] for row in every))
