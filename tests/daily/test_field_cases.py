"""Situations that break rostering tools, which no other test of a whole working day covers."""

import datetime as dt
import re

from app.solve import Options, solve
from app.store.tables.limitations import LimitationRow
from tests.daily.plant import MONDAY, TUESDAY, WEEK, at, press_line, sheets_of, stored, words
from tests.support import make_line

STATIONS = ["S1", "S2", "S3"]
STEPS = Options(iterations=40)


def test_four_workers_on_three_stations_are_each_free_once():
    plan = solve(make_line(STATIONS, ["A", "B", "C", "D"], 4), STEPS).plan
    assert [day.count(None) for day in plan.values()] == [1, 1, 1, 1]


def test_a_pin_holds_when_the_day_is_planned_again_and_when_it_is_repaired(
    database, supervisor, propose, set_clock
):
    pins = [{"worker": "B", "period": 2, "station": "S1"}, {"worker": "C", "period": 2, "station": None}]
    line = make_line(STATIONS[:2], ["A", "B", "C", "D"], pins=pins)
    assert solve(line, STEPS).plan["B"][1] == "S1"
    line = stored(database, line).publish(
        {"A": ("S2", "S2"), "B": ("S1", "S1"), "C": (None,) * 2, "D": (None,) * 2}
    )
    supervisor.supervise(line.line_id)
    supervisor.post(
        propose(f"{line.url()}/absent", worker=line.workers["A"], when="day").url.path, data={"way": 0}
    )
    assert [line.plan()[name][1] for name in "BCD"] == ["S1", None, "S2"]


def test_who_had_the_worst_station_last_week_does_not_get_it_again(database, planner, propose, set_clock):
    stations = [{"name": "Heavy", "movements": {"back": 3}}, {"name": "Light", "movements": {"back": 1}}]
    for worst, other in ("AB", "BA"):
        line = stored(database, make_line(stations, ["A", "B"], rules={}))
        line.publish({worst: ("Heavy",) * 2, other: ("Light",) * 2}, WEEK)
        monday = MONDAY + dt.timedelta(7)
        week = propose(f"/lines/{line.line_id}/week", planner, first=monday, last=monday, weekdays=0)
        planner.post(f"/runs/{week.url.params['run']}/publish")
        assert line.plan(monday)[worst].count("Heavy") <= line.plan(monday)[other].count("Heavy")
        assert line.plan(monday)[worst] != ("Heavy", "Heavy")


def test_a_night_shift_is_repaired_after_midnight_under_its_start_date(
    database, supervisor, propose, set_clock
):
    night = [("22:00", "00:00"), ("00:00", "02:00"), ("02:00", "04:00"), ("04:00", "06:00")]
    line = stored(database, press_line(periods=night)).publish(dates=WEEK)
    supervisor.supervise(line.line_id)
    set_clock(at("01:30", TUESDAY))
    assert "Next changeover at 02:00, in 30 min" in words(supervisor.get("/today"))
    supervisor.post(
        propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="now").url.path, data={"way": 0}
    )
    assert line.entries("Ana")[0].station_minutes == {"Press": 210}
    assert line.entries("Cy")[0].station_minutes == {"Press": 30, "Pack": 240}
    assert line.flagged(now=at("01:31", TUESDAY)) == []


def test_a_medical_word_reaches_no_supervisor_and_no_worker(line, supervisor, nobody, propose):
    line.edit_station("Press", movements={"zyxtwist": 3})
    line.add(LimitationRow(worker_id=line.workers["Ana"], limitations={"zyxtwist": 3}))
    wall = re.search(r"/wall/[\w-]+", supervisor.post(f"/lines/{line.line_id}/wall").text)[0]

    def everything():
        pages = [
            "",
            "/absent",
            "/borrow",
            "/close",
            *(f"/sheet?by={by}" for by in ("worker", "group", "cards", "week")),
        ]
        own = [
            f"{line.personal_link('Ana')}/{page}" for page in ("day", "week?date=2027-03-01", "calendar.ics")
        ]
        answers = [
            supervisor.get(a) for a in ("/today", "/published", *(line.url() + page for page in pages))
        ]
        answers += [nobody.get(address) for address in (wall, *own)]
        assert {answer.status_code for answer in answers} == {200}
        return "".join(answer.text for answer in answers) + str(
            sheets_of(supervisor.get(f"{line.url()}/workbook"))
        )

    flagged, proposal = everything(), propose(f"{line.url()}/repair")
    assert "Ana may not work at Press" in words(proposal)
    supervisor.post(proposal.url.path, data={"way": 0})
    assert "Press" not in line.plan()["Ana"]
    assert "zyxtwist" not in (flagged + proposal.text + everything()).lower()
