from sqlalchemy import select

from app.store.personal_data import erase_personal_data
from app.store.tables.events import AbsenceRow
from app.store.tables.runs import RunRow
from app.store.tables.workers import WorkerRow
from tests.daily.plant import MONDAY, PLAN, TUESDAY, WEEK, at, press_line, stored, words

RANGE = {"first": MONDAY, "last": "2027-03-07", "weekday": [0, 1, 2, 3, 4]}


def published(line):
    return [date for date in WEEK if line.rota(date)]


def test_a_plan_is_published_on_the_chosen_weekdays_with_its_monitor(database, planner, set_clock):
    line = stored(database)
    address = f"/plans/{line.draft()}/publish"
    fields = RANGE | {"weekday": [0, 2], "monitor_0": line.workers["Cy"]}
    assert "Publish 2 days" in words(planner.post(address, data=fields | {"check": "on"}))
    assert published(line) == []
    assert "Published for 2 days" in words(planner.post(address, data=fields))
    assert "published already" in words(planner.post(address, data=fields))
    assert (published(line), line.rota().row.revision) == ([MONDAY, WEEK[2]], 1)
    assert "Monitor: Cy" in words(planner.get(f"{line.url()}/sheet?by=group"))


def test_a_date_on_which_the_plan_fails_is_left_out_and_can_be_adapted(database, planner, propose, set_clock):
    line = stored(database)
    line.add(AbsenceRow(worker_id=line.workers["Ana"], first=TUESDAY, last=TUESDAY))
    address = f"/plans/{line.draft()}/publish"
    page = words(planner.post(address, data=RANGE))
    assert "Published for 4 days. 1 day left out" in page
    assert "Ana is away from 08:00" in page
    assert TUESDAY not in published(line)
    proposal = propose(address, planner, **RANGE, adapt=TUESDAY, monitor_name_0="Ben")
    planner.post(proposal.url.path, data={"way": 0})
    assert line.plan(TUESDAY)["Cy"] == PLAN["Ana"]
    assert line.rota(TUESDAY).teams[0].monitor_name == "Ben"
    with database.write() as db:
        erase_personal_data(db, db.get(WorkerRow, line.workers["Ben"]))
        assert "Ben" not in "".join(db.scalars(select(RunRow.parameters)))


def test_a_draft_that_breaks_a_rule_is_refused(database, planner, set_clock):
    line = stored(database)
    draft = line.draft(PLAN | {"Ana": ("Press",) * 4, "Ben": ("Pack",) * 4})
    assert planner.post(f"/plans/{draft}/publish", data=RANGE).status_code == 409
    assert published(line) == []


def test_replacing_a_day_needs_a_reason_and_records_who_when_and_why(line, planner):
    address = f"/plans/{line.draft(PLAN | {'Ana': PLAN['Cy'], 'Cy': PLAN['Ana']})}/publish"
    assert planner.post(address, data={"first": MONDAY}).status_code == 422
    page = words(planner.post(address, data={"first": MONDAY, "reason": "Course"}))
    assert "2, published In force 28 Feb 2027, 12:00Test plannerCourse" in page
    assert "Ana Press" in words(planner.get(f"{line.url()}?revision=1"))


def test_a_sign_off_is_asked_for_and_shown_to_planners_only(database, planner, supervisor, set_clock):
    workers = [{"name": "Ana", "limitations": {"wrist": 2}}, "Ben", "Cy"]
    line = stored(database, press_line(workers, rules={"high_bars_high": False}))
    address = f"/plans/{line.draft()}/publish"
    refused = planner.post(address, data={"first": MONDAY})
    assert (refused.status_code, published(line)) == (422, [])
    assert "wrist" not in refused.text
    page = planner.post(address, data={"first": MONDAY, "sign_off": "Agreed for a trial"})
    assert "Test planner signed this off: “Agreed for a trial”" in words(page)
    assert "trial" not in supervisor.supervise(line.line_id).get(line.url()).text


def test_the_past_cannot_be_published(database, planner, set_clock):
    line = stored(database)
    set_clock(at("18:00", TUESDAY))
    assert "This shift is over" in words(planner.post(f"/plans/{line.draft()}/publish", data=RANGE))
    assert published(line) == WEEK[2:]


def test_a_day_can_be_withdrawn_until_it_begins(line, planner, set_clock):
    set_clock(at("09:00"))
    for date in (MONDAY, TUESDAY):
        page = planner.post(f"{line.url(date)}/withdraw", data={"reason": "Holiday"})
    assert "This plan was withdrawn" in words(page)
    assert published(line) == [MONDAY, *WEEK[2:]]
    assert line.entries("Ana", TUESDAY, TUESDAY) == []


def test_a_planned_week_is_published_day_by_day(database, planner, propose, set_clock):
    line = stored(database)
    line.add(AbsenceRow(worker_id=line.workers["Ana"], first=TUESDAY, last=TUESDAY))
    dates = {"first": MONDAY, "last": WEEK[-1], "weekdays": RANGE["weekday"]}
    run = propose(f"/lines/{line.line_id}/week", planner, **dates).url.params["run"]
    assert "Published for 5 days" in words(planner.post(f"/runs/{run}/publish"))
    assert (published(line), line.flagged()) == (WEEK, [])
    assert line.plan(TUESDAY)["Ana"] == (None,) * 4
    assert any(line.plan(MONDAY)["Ana"])
