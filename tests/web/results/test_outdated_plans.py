"""No page calls a stored plan valid once later data has broken it."""

import pytest
from sqlalchemy import update

from app.store.api_tokens import make_token
from app.store.tables.limitations import LimitationRow
from app.store.tables.runs import RunRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, WorkerRow
from tests.daily.plant import PLAN, press_line, stored, words

TABS = ("", "/groups", "/paths", "/scores", "/exposure", "/wishes", "/report", "/edit", "/sheet")
APPROVALS = ("All rules are kept", "Keeps all the rules", "Everyone stays within every limit")


def limitation(line):
    line.add(LimitationRow(worker_id=line.workers["Ana"], limitations={"wrist": 3}))


def limitation_and_newcomer(line):
    limitation(line)
    with line.database.write() as db:
        db.add(worker := WorkerRow(name="Dee"))
        db.flush()
        db.add(MemberRow(line_id=line.line_id, worker_id=worker.id))


def louder(line):
    line.edit_station("Press", exposure={"noise": 100})


def archived_worker(line):
    with line.database.write() as db:
        db.get_one(WorkerRow, line.workers["Ana"]).archived = True


def archived_station(line):
    line.edit_station("Pack", archived=True)


def unmeasured_station(line):
    line.add(StationRow(line_id=line.line_id, name="Saw", place=9, crew=0))


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (limitation, "Ana may not work at Press"),
        (limitation_and_newcomer, "Ana may not work at Press"),
        (louder, "Ben is over the noise limit"),
        (archived_worker, "Ana no longer works on this shift"),
        (archived_station, "Pack has been removed"),
        (unmeasured_station, "not measured is not zero"),
    ],
)
def test_every_view_of_a_plan_follows_later_data(database, planner, change, reason):
    line = stored(database)
    plan = line.draft(PLAN)
    with database.write() as db:
        token = make_token(db, planner.viewer.id, "Test", may_write=False, medical=False)

    def from_the_api():
        return planner.get(f"/api/v1/plans/{plan}", headers={"Authorization": f"Bearer {token}"}).json()

    compared = f"/lines/{line.line_id}/compare?plan={plan}"
    assert from_the_api()["valid"]
    assert "Keeps all the rules" in words(planner.get(compared))
    change(line)
    for tab in TABS:
        page = words(planner.get(f"/plans/{plan}{tab}"))
        assert reason in page, tab
        assert not [approval for approval in APPROVALS if approval in page], tab
    assert "Keeps all the rules" not in words(planner.get(compared))
    assert not from_the_api()["valid"]


def test_a_switched_off_limit_that_is_exceeded_later_is_named(database, planner):
    hazards = {"noise": {"kind": "noise", "standard": "osha", "enforce": False}}
    line = stored(database, press_line(hazards=hazards))
    plan = line.draft(PLAN)
    louder(line)
    assert "except the noise limit" in words(planner.get(f"/plans/{plan}"))
    assert "within every limit" not in words(planner.get(f"/plans/{plan}/report"))


@pytest.mark.parametrize(
    ("page", "fields"),
    [("pool", {"count": 3, "within": 50}), ("front", {"first": "fatigue", "second": "peak", "points": 3})],
)
def test_a_page_of_many_plans_says_when_its_data_is_old(database, planner, finish_runs, page, fields):
    line = stored(database)
    address = f"/lines/{line.line_id}/{page}"
    assert planner.post(address, data=fields).url.path.startswith("/runs/")
    with database.write() as db:
        db.execute(update(RunRow).values(options={"iterations": 20}))
    finish_runs()
    assert "data has changed" not in words(planner.get(address))
    limitation(line)
    assert "data has changed" in words(planner.get(address))
