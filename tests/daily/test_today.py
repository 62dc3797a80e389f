from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
from sqlalchemy import func, select

from app.store.tables.events import AbsenceRow, LoanRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.runs import RunRow
from app.web.sessions import csrf_token
from tests.daily.plant import MONDAY, PLAN, TUESDAY, WEEK, at, press_line, stored, words
from tests.fixtures.clients import COOKIE
from tests.storing import counting_queries

FREE = (None,) * 4


def accept(client, proposal, way=0, **fields):
    return client.post(proposal.url.path, data={"way": way, **fields})


def count(line, table):
    with line.database.read() as db:
        return db.scalar(select(func.count()).select_from(table))


def other_line(database, **keys):
    """Dee has Press until noon there, and Fay is free all day."""
    line = stored(database, press_line(("Dee", "Eve", "Fay"), name="Other line", **keys))
    return line.publish({"Dee": PLAN["Ana"], "Eve": PLAN["Ben"], "Fay": FREE})


def test_today_shows_who_is_where_and_the_next_changeover(line, supervisor, outsider, set_clock):
    set_clock(at("11:35"))
    page = words(supervisor.get("/today"))
    assert "Next changeover at 13:00, in 1 h 25 min" in page
    assert "Ana Press Pack" in page
    assert "Ana" not in words(outsider.get("/today"))
    set_clock(at("17:00"))
    assert "Starts Tue 2 Mar 2027 at 08:00" in words(supervisor.get("/today"))


def test_running_lines_come_first_and_idle_ones_take_no_page(line, planner, set_clock):
    stored(line.database, press_line(name="A later line")).publish(dates=[TUESDAY])
    for number in range(5):
        stored(line.database, press_line(name=f"Idle {number}"))
    set_clock(at("11:00"))
    page = words(planner.get("/today")).partition(" Show ")[2]
    places = [page.index(text) for text in ("Made-up line", "A later line", "Nothing is published", "Idle 4")]
    assert places == sorted(places)


def test_when_a_spare_is_free_only_the_spare_moves(line, supervisor, propose):
    proposal = propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="day")
    assert "1 person changes, in 4 assignments" in words(proposal)
    assert line.plan() == PLAN
    sheet = accept(supervisor, proposal, print="on")
    assert line.plan() == {"Ana": FREE, "Ben": PLAN["Ben"], "Cy": PLAN["Ana"]}
    assert "Revision 2" in words(sheet)
    assert "Test supervisor" in words(supervisor.get(line.url()))
    assert line.flagged() == []


def test_going_home_at_half_past_ten_freezes_the_time_worked(line, supervisor, propose, set_clock):
    set_clock(at("10:30"))
    accept(supervisor, propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="now"))
    assert line.plan()["Ana"] == ("Press", "Press", None, None, None)
    assert line.plan()["Cy"] == (None, None, "Press", "Pack", "Pack")
    assert line.entries("Ana")[0].doses["noise"] == pytest.approx(2.5 / 4)
    assert line.entries("Cy")[0].doses["noise"] == pytest.approx(1.5 / 4)
    assert line.flagged(now=at("10:31")) == []


def test_a_stand_in_who_has_had_their_dose_is_not_put_in_the_noise(line, supervisor, propose, set_clock):
    set_clock(at("13:30"))
    accept(supervisor, propose(f"{line.url()}/absent", worker=line.workers["Cy"], when="now"))
    proposal = propose(f"{line.url()}/absent", worker=line.workers["Ben"], when="now")
    assert "No safe plan keeps every station open" in words(proposal)
    assert "close Press from 13:30" in words(proposal)
    assert "Close Pack" not in words(proposal)
    accept(supervisor, proposal)
    assert line.plan()["Ana"] == ("Press", "Press", "Pack", "Pack", "Pack")
    assert line.flagged(now=at("13:31")) == []


def test_an_absence_later_on_leaves_the_period_under_way_whole(line, supervisor, propose, set_clock):
    set_clock(at("08:47"))
    accept(supervisor, propose(f"{line.url()}/absent", worker=line.workers["Ben"], when="time", time="15:00"))
    assert line.plan()["Cy"] == (None, None, None, "Press")


def test_an_absence_reported_late_leaves_the_gap_on_record(line, supervisor, propose, set_clock):
    set_clock(at("08:20"))
    proposal = propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="day")
    assert "did not work at all in this shift" in words(proposal)
    accept(supervisor, proposal)
    assert line.entries("Ana") == []
    assert line.entries("Cy")[0].station_minutes == {"Press": 220, "Pack": 240}


def test_an_absence_over_dates_flags_those_days_for_planner_and_supervisor(line, supervisor, planner):
    fields = {"worker": line.workers["Ana"], "when": "dates", "first": TUESDAY, "last": WEEK[3]}
    assert "3 published days are no longer valid" in words(
        supervisor.post(f"{line.url()}/absent", data=fields)
    )
    assert planner.get("/published/flags").json() == {"flagged": 3, "done": True}
    assert "Ana is away from 08:00" in words(planner.get(line.url(TUESDAY)))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"when": "time", "time": "19:00"}, "within the shift, 08:00–17:00"),
        ({"when": "time", "time": "soon"}, "Enter a time of day"),
        ({"when": "dates", "first": TUESDAY, "last": MONDAY}, "cannot be before the first"),
        ({"when": "dates", "first": "2027-01-04", "last": MONDAY}, "stay as they were worked"),
        ({"when": "day", "worker": 999}, "Choose one of those offered"),
    ],
)
def test_a_wrong_absence_is_refused_with_its_cause(line, supervisor, fields, message):
    answer = supervisor.post(f"{line.url()}/absent", data={"worker": line.workers["Ana"]} | fields)
    assert (answer.status_code, count(line, AbsenceRow)) == (422, 0)
    assert message in words(answer)


def test_a_shift_that_is_over_cannot_be_changed(line, supervisor, set_clock):
    set_clock(at("17:00"))
    answer = supervisor.post(f"{line.url()}/absent", data={"worker": line.workers["Ana"], "when": "day"})
    assert answer.status_code == 409


def test_undo_takes_a_wrong_tap_back(line, supervisor, propose):
    propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="day")
    assert "The published plan holds" in words(
        supervisor.post(f"{line.url()}/undo", data={"event": "absent-1"})
    )
    assert (line.flagged(), line.rota().row.revision) == ([], 1)


def test_closing_a_station_frees_its_crew_from_that_time(line, supervisor, propose):
    accept(supervisor, propose(f"{line.url()}/close", station=line.stations["Pack"], time="14:00"))
    assert line.plan()["Ana"] == ("Press", "Press", "Pack", None, None)
    assert line.flagged() == []
    accept(supervisor, propose(f"{line.url()}/undo", event="closed-1"))
    assert [day[-1] for day in line.plan().values()].count("Pack") == 1


def test_a_double_tap_gives_one_absence_one_run_and_one_revision(line, supervisor, propose):
    fields = {"worker": line.workers["Ana"], "when": "day"}
    supervisor.post(f"{line.url()}/absent", data=fields)
    proposal = propose(f"{line.url()}/absent", **fields)
    accept(supervisor, proposal)
    assert "dealt with already" in words(accept(supervisor, proposal))
    assert (count(line, AbsenceRow), count(line, RunRow), line.rota().row.revision) == (1, 1, 2)


def test_two_supervisors_who_accept_at_once_give_one_revision(line, supervisor, outsider, propose, request):
    outsider.supervise(line.line_id)
    line.add(AbsenceRow(worker_id=line.workers["Ana"], first=MONDAY, last=MONDAY))
    proposals = [(client, propose(f"{line.url()}/repair", client)) for client in (supervisor, outsider)]
    live = request.getfixturevalue("live")

    def send(client, proposal):
        fields = {"way": 0, "csrf_token": csrf_token(client.token)}
        return httpx.post(
            live + proposal.url.path, data=fields, cookies={COOKIE: client.token}, trust_env=False
        )

    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda pair: send(*pair), proposals * 2))
    assert [answer.status_code for answer in answers] == [303] * 4
    assert line.rota().row.revision == 2


def test_a_proposal_that_has_become_unsafe_is_not_accepted(line, supervisor, propose):
    proposal = propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="day")
    line.add(LimitationRow(worker_id=line.workers["Cy"], limitations={"wrist": 3}))
    again = propose(proposal.url.path, way=0)
    assert line.rota().row.revision == 1
    assert "close Press from 08:00" in words(again)


def test_a_proposal_left_lying_is_worked_out_anew(line, supervisor, propose, set_clock):
    set_clock(at("10:30"))
    proposal = propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="now")
    set_clock(at("11:00"))
    assert "out of date" in words(supervisor.get(proposal.url.path))
    accept(supervisor, propose(proposal.url.path, way=0))
    assert line.entries("Cy")[0].station_minutes["Press"] == 60


def test_a_repair_adds_no_waiver_that_nobody_signed(database, supervisor, propose, set_clock):
    workers = ["Ana", "Ben", {"name": "Cy", "limitations": {"wrist": 2}}]
    line = stored(
        database,
        press_line(
            workers,
            hazards={},
            rules={"high_bars_high": False},
            stations=[{"name": "Press", "movements": {"wrist": 3}}, {"name": "Pack", "movements": {}}],
        ),
    ).publish()
    supervisor.supervise(line.line_id)
    accept(supervisor, propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="day"))
    assert line.plan() == {"Ana": FREE, "Ben": ("Press",) * 4, "Cy": ("Pack",) * 4}


def test_a_borrowed_person_brings_their_dose_and_leaves_their_own_line(line, supervisor, propose, set_clock):
    other = other_line(line.database)
    line.add(
        *(
            AbsenceRow(worker_id=line.workers[name], first=MONDAY, last=MONDAY, from_time="13:00")
            for name in ("Ben", "Cy")
        )
    )
    set_clock(at("12:30"))
    offered = words(supervisor.get(f"{line.url()}/borrow"))
    assert offered.index("Fay") < offered.index("Dee")
    # Ana and Dee have both had a whole day's dose by noon.
    proposal = propose(f"{line.url()}/borrow", worker=other.workers["Dee"], time="13:00")
    assert "close Press from 13:00" in words(proposal)
    assert other.problems(now=at("12:30"))[0] == "Dee is away from 13:00."
    supervisor.post(f"{line.url()}/undo", data={"event": "borrowed-1"})
    assert other.flagged(now=at("12:30")) == []
    accept(supervisor, propose(f"{line.url()}/borrow", worker=other.workers["Eve"], time="13:00"))
    assert line.plan()["Eve"] == (None, None, "Press", "Press")
    record = [(entry.rota.row.line_name, entry.station_minutes) for entry in other.entries("Eve")]
    assert sorted(record) == [("Made-up line", {"Press": 240}), ("Other line", {"Pack": 240})]


@pytest.mark.parametrize("lender_repairs_later", [False, True])
def test_after_a_loan_that_ends_early_the_time_back_home_is_on_record(
    line, supervisor, planner, propose, set_clock, lender_repairs_later
):
    other = other_line(line.database)
    away = {"first": MONDAY, "last": MONDAY, "from_time": "08:30"}
    line.add(*(AbsenceRow(worker_id=line.workers[name], **away) for name in ("Ben", "Cy")))
    set_clock(at("08:30"))
    accept(supervisor, propose(f"{line.url()}/borrow", worker=other.workers["Eve"], time="08:30"))
    lent_to = line.plan()["Eve"][1]
    set_clock(at("09:30"))
    accept(supervisor, propose(f"{line.url()}/undo", event="borrowed-1"))
    if lender_repairs_later:
        set_clock(at("13:00"))
        accept(planner, propose(f"{other.url()}/repair", planner))
        assert other.rota().row.revision == 2
    record = {entry.rota.row.line_name: entry for entry in other.entries("Eve")}
    assert record["Made-up line"].station_minutes == {lent_to: 60}
    assert record["Other line"].station_minutes == {"Pack": 180, "Press": 240}
    assert record["Other line"].doses["noise"] == pytest.approx(4 / 4)


def test_ending_the_loan_of_someone_with_no_work_takes_them_off_the_sheet(line, supervisor, propose):
    other = other_line(line.database)
    accept(supervisor, propose(f"{line.url()}/borrow", worker=other.workers["Fay"], time="08:00"))
    assert line.plan()["Fay"] == FREE
    accept(supervisor, propose(f"{line.url()}/undo", event="borrowed-1"))
    assert "Fay" not in line.plan()


def test_someone_whose_shift_is_over_is_not_offered_as_if_rested(line, supervisor, set_clock):
    night = press_line(("Dee", "Eve", "Fay"), periods=[("04:00", "07:00")], name="Other line")
    stored(line.database, night).publish({"Dee": ("Press",), "Eve": ("Pack",), "Fay": (None,)})
    set_clock(at("09:00"))
    assert words(supervisor.get(f"{line.url()}/borrow")).count("Would be a second shift") == 3


def test_only_the_qualified_and_available_can_be_borrowed(line, supervisor):
    other = other_line(line.database)
    for station in line.stations:
        line.edit_station(station, requires=["welding"])
    assert "Nobody to borrow" in words(supervisor.get(f"{line.url()}/borrow"))
    answer = supervisor.post(f"{line.url()}/borrow", data={"worker": other.workers["Fay"], "time": "08:00"})
    assert (answer.status_code, count(line, LoanRow)) == (422, 0)


def test_a_supervisor_is_told_neither_medical_facts_nor_doses(line, supervisor, planner):
    line.add(LimitationRow(worker_id=line.workers["Ana"], limitations={"zyxtwist": 3}))
    line.edit_station("Press", movements={"zyxtwist": 3}, exposure={"noise": 96})
    page = supervisor.get(line.url())
    assert "Ana may not work at Press." in words(page)
    assert "This day is more than Ben may do." in words(page)
    assert "zyxtwist" not in page.text
    assert "dBA" not in page.text
    assert "dBA" in planner.get(line.url()).text


@pytest.mark.parametrize("address", ["/today", "/published?week=2027-03-01", "/published/flags", "/exposure"])
def test_the_number_of_queries_does_not_grow_with_the_plant(line, planner, database, set_clock, address):
    def queries():
        while not planner.get("/published/flags").json()["done"]:
            pass
        with counting_queries() as seen:
            assert planner.get(address).status_code == 200
        return len(seen)

    set_clock(at("11:00", TUESDAY))
    few = queries()
    for number in range(3):
        stored(database, press_line(name=f"More {number}")).publish(dates=WEEK)
    assert queries() == few


def test_after_a_change_to_many_days_the_calendar_calls_none_valid_before_it_is_checked(line, planner):
    for number in range(2):
        stored(line.database, press_line(name=f"More {number}")).publish(dates=WEEK)
    page = words(planner.get(f"/published?week={MONDAY}"))
    assert (page.count("Rev. 1"), page.count("Checking…")) == (10, 5)
    assert words(planner.get(f"/published?week={MONDAY}")).count("Rev. 1") == 15
