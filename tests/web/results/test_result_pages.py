import datetime as dt
import re

import pytest

from app.insight.verdict import verdict_on
from app.model import Result
from app.store.lines import set_periods
from app.store.plant import save_plant
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.runs import PlanRow
from app.store.tables.workers import WorkerRow
from app.web.charts.floor import BOX_WIDTH
from tests.pages import table, words
from tests.storing import counting_queries, stored
from tests.support import case, make_line, published_plan
from tests.web.results.pages import entered, planned, verdict

STATIONS = [
    {"name": "Press", "movements": {"arm flexion": 3}, "position": {"x": 0, "y": 0}},
    {"name": "Pack", "movements": {"trunk flexion": 2, "arm flexion": 1}, "position": {"x": 3, "y": 4}},
]
WORKERS = [{"name": "Ana", "limitations": {"trunk flexion": 1}}, "Ben"]
SWAP = {"Ana": ("Press", "Pack"), "Ben": ("Pack", "Press")}
# By hand, with two periods in a row: a demand above 1.5 leaves a third of itself for the next period.
# Press then Pack: arms 3/3 × 1 = 1. Pack then Press: 0. Ana's limitation adds 1 × 2 for each period at Pack.
# Without rotation Ana keeps Press, arms 3/3 × 3 = 3, and Ben keeps Pack, trunk 2/3 × 2 = 1.33.


@pytest.fixture
def swap(database):
    return entered(database, make_line(STATIONS, WORKERS), SWAP)


def test_the_verdict_of_a_run(database, planner, finish_runs):
    page = planned(planner, finish_runs, stored(database, make_line(STATIONS, WORKERS)).line_id)
    assert verdict(page) == (  # 3 against 4.33
        "All rules are kept; fatigue is 31 % lower than without rotation; and no better plan exists for this aim."
    )


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"objective": (101.01,), "bound": (100,)}, "at most 1.1 % from the best possible"),
        ({"objective": (100.001,), "bound": (100,)}, "at most 0.01 % from the best possible"),
        ({"objective": (101,), "bound": (None,)}, "not known how close"),
        ({"scores": {"fatigue": 150}}, "fatigue is 50 % higher than without rotation"),
        ({"scores": {"fatigue": 0.1}}, "fatigue is 99 % lower"),
    ],
)
def test_a_verdict_never_promises_more_than_is_known(values, expected):
    headline = verdict_on(Result(status="feasible", **values), {"fatigue": 100}).headline
    assert expected in " ".join(headline.split())


def test_running_out_of_time_is_never_called_impossible(database, planner, swap):
    with database.write() as db:
        db.get(PlanRow, int(swap.split("/")[-1])).result = Result(status="unknown").model_dump_json()
    page = planner.get(swap)
    assert verdict(page) == "The run ran out of time before it found a plan."
    assert "possible" not in words(page)
    assert all(
        planner.get(f"{swap}/{tab}").url.path == swap for tab in ("groups", "paths", "scores", "sheet")
    )


def test_no_plan_comes_with_the_conflict_and_its_remedies(database, planner, finish_runs):
    stations = ["S1", {"name": "S2", "requires": ["welding"]}, {"name": "S3", "requires": ["welding"]}]
    line = make_line(stations, ["Ana", "Ben", {"name": "Cy", "skills": ["welding"]}])
    page = planned(planner, finish_runs, stored(database, line).line_id)
    assert verdict(page) == "No plan can keep all the rules."
    facts, _, remedies = words(page).partition("What would help")
    assert all(name in facts for name in ("S2", "S3", "Cy"))
    assert "Train" in remedies.partition("Plan again")[0]


def test_the_grid_by_worker_and_by_station(planner, swap):
    assert table(planner.get(swap), "grid") == {"Ana": ["Press", "Pack"], "Ben": ["Pack", "Press"]}
    assert table(planner.get(f"{swap}?by=station"), "grid") == {
        "Press": ["Ana", "Ben"],
        "Pack": ["Ben", "Ana"],
    }


def test_scores_with_medical_access(nurse, swap):
    page = nurse.get(f"{swap}/scores")
    assert table(page, "workers") == {  # this plan, without rotation, arms, trunk
        "Ana": ["3.0", "3.0", "1.0", "2.0"],
        "Ben": ["0.0", "1.3", "0.0", "0.0"],
        "Mean": ["1.5", "2.2", "0.5", "1.0"],
        "SD": ["2.1", "1.2", "0.7", "1.4"],
    }
    assert table(page, "regions")["Trunk"] == ["1.0", "1.4", "2.0", "0.7", "0.9", "1.3"]


def test_without_medical_access_personal_scores_hide_the_limitation(planner, swap):
    page = planner.get(f"{swap}/scores")
    assert table(page, "workers")["Ana"] == ["1.0", "3.0", "1.0", "0.0"]
    assert "those of a worker with no limitation" in words(page)
    assert "Fatigue of the line 3.0 points" in words(page)


def test_the_totals_of_a_plan_made_by_hand_hide_it_too(database, planner):
    address = entered(database, make_line(STATIONS, WORKERS), SWAP, by_hand=True)
    for page in (address, f"{address}/scores"):
        assert "Fatigue of the line 1.0 points" in words(planner.get(page))
    assert "3.0" not in words(planner.get("/lines/1/runs"))


def test_a_weight_on_one_movement_does_not_show_who_is_limited_in_it(database, planner, nurse, finish_runs):
    line_id = stored(database, make_line(STATIONS, WORKERS, rules={"max_visits": 1})).line_id
    page = planned(
        planner, finish_runs, line_id, **{"movement.trunkflexion": "100", "movement.armflexion": "0"}
    )
    assert "Fatigue of the line 0.0 points" in words(page)
    assert "200.0" not in words(page) + words(planner.get(f"/lines/{line_id}/runs"))
    assert "Fatigue of the line 200.0 points" in words(nurse.get(page.url.path))


def test_risk_is_split_by_type(database, planner):
    stations = [
        {"name": "Press", "risk": {"back": "high"}},
        {"name": "Pack", "risk": {"Back": "medium", "neck": "low"}},
    ]
    page = planner.get(entered(database, make_line(stations, ["Ana", "Ben"]), SWAP) + "/scores")
    # Level × hours × period number, and 2 carried from high to medium: back 7×2 + 5×2×2 + 2, neck 2×2×2.
    total, _, *by_type = table(page, "workers")["Ana"]
    assert (total, by_type) == ("44.0", ["36.0", "8.0"])


def test_an_unassessed_station_is_not_passed_off_as_harmless(database, planner):
    page = planner.get(entered(database, make_line([STATIONS[0], "Pack"], ["Ana", "Ben"]), SWAP) + "/scores")
    assert "Not assessed, and so not counted: Pack" in words(page)
    assert "Ana incomplete" in table(page, "workers")


def test_the_papers_plan_shows_its_rings_and_its_waiver(database, planner, nurse):
    line = case("parts-cyclic")
    address = entered(database, line, published_plan("parts-cyclic.published", line))
    assert "492.8 points" in words(planner.get(address))
    assert "except the bar on movements that someone is unable to do" in verdict(nurse.get(address))
    assert "except a personal restriction, which was waived" in verdict(planner.get(address))
    assert not re.search("trunk|unable", planner.get(address).text + nurse.get(f"{address}/sheet").text)
    groups = planner.get(f"{address}/groups").text
    assert groups.count('class="chart rings"') == 4
    assert all(f"<title>{worker.name} starts at" in groups for worker in line.workers)
    assert planner.get(f"{address}/paths?show=group-2").text.count('class="move chosen"') == 4


def test_a_path_is_highlighted_on_demand(planner, swap):
    assert "move chosen" not in planner.get(f"{swap}/paths").text
    page = planner.get(f"{swap}/paths?show=worker-1")
    assert page.text.count('class="move chosen"') == 1
    assert "Ana Press → Pack 5 m" in words(page)


def test_on_a_large_line_only_the_highlighted_stations_are_drawn(database, planner):
    stations = [{"name": f"S{n}", "position": {"x": n % 20, "y": n // 20}} for n in range(200)]
    plan = {f"W{n}": (f"S{n}", f"S{(n + 1) % 200}") for n in range(200)}
    page = planner.get(entered(database, make_line(stations, list(plan)), plan) + "/paths")
    (first, second) = map(float, re.findall(r'<rect [^>]*class="node[^>]* x="([\d.]+)"', page.text))
    assert second - first > BOX_WIDTH


def test_a_later_limitation_withdraws_the_verdict_and_the_sheet(database, planner, swap):
    with database.write() as db:
        ben = db.query(WorkerRow).filter_by(name="Ben").one()
        db.add(LimitationRow(worker_id=ben.id, starts=dt.date(2020, 1, 1), limitations={"arm flexion": 3}))
    page = planner.get(f"{swap}/sheet")
    assert page.url.path == swap
    assert "no longer keeps all the rules" in verdict(page)
    assert "Ben may not" in words(page)
    assert "Print the sheet" not in words(page)
    assert "flexion" not in page.text


def add_an_unmeasured_hazard(db, line):
    line.hazards = {"noise": {"kind": "noise", "standard": "eu"}}


def add_a_period(db, line):
    shift = db.query(ShiftRow).one()
    set_periods(db, shift, [*shift.periods, {"start": "20:00", "end": "21:00"}])


@pytest.mark.parametrize("change", [add_an_unmeasured_hazard, add_a_period])
def test_another_change_to_the_line_does_not_hide_a_later_limitation(database, planner, swap, change):
    with database.write() as db:
        change(db, db.query(LineRow).one())
    assert "could not be checked in full" in verdict(planner.get(swap))
    assert "could not be checked in full" in words(planner.get(f"{swap}/report"))
    with database.write() as db:
        ben = db.query(WorkerRow).filter_by(name="Ben").one()
        db.add(LimitationRow(worker_id=ben.id, starts=dt.date(2020, 1, 1), limitations={"arm flexion": 3}))
    for tab in ("", "/groups", "/paths", "/scores", "/exposure", "/wishes", "/report", "/sheet"):
        assert words(planner.get(swap + tab)).count("no longer keeps all the rules") == 1, tab
    assert "Ben may not work at Press" in words(planner.get(swap))


def test_the_sheet_takes_the_plants_paper(database, planner, swap):
    with database.write() as db:
        save_plant(db, name="Plant", time_zone="UTC", units="us", paper="letter")
    assert '<body class="bare wide letter"' in planner.get(f"{swap}/sheet").text


def test_queries_do_not_grow_with_the_line(database, planner):
    counts = []
    for size in (2, 12):
        stations = [{"name": f"S{n}", "movements": {"pinching": n % 4}} for n in range(size)]
        plan = {f"W{size}-{n}": (f"S{n}", f"S{(n + 1) % size}") for n in range(size)}
        address = entered(database, make_line(stations, list(plan), name=f"Line of {size}"), plan)
        with counting_queries() as statements:
            for tab in ("", "/groups", "/paths", "/scores", "/sheet"):
                assert planner.get(address + tab).url.path == address + tab
        counts.append(len(statements))
    assert counts[0] == counts[1]
