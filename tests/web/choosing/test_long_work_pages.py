import datetime as dt
import re

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from app.store.tables.events import AbsenceRow
from app.store.tables.runs import PlanRow, RunRow
from app.web.run_access import load_run
from tests.pages import error_at, words
from tests.support import make_line

WEEK = {"first": "2031-03-03", "last": "2031-03-09", "weekdays": [0, 1, 2]}


@pytest.fixture
def finished(database, finish_runs):
    """`finished(client, address, **form)` starts a run, carries it out by count, and gives its page."""

    def run(client, address, **form):
        started = client.post(address, data=form)
        assert started.url.path.startswith("/runs/"), words(started)
        with database.write() as db:
            for row in db.scalars(select(RunRow).where(RunRow.state == "queued")):
                row.options = row.options | {"seconds": None, "iterations": 48}
        finish_runs()
        return client.get(started.url.path)

    return run


def plans_of(page, database, client):
    with database.read() as db:
        return [view.plan for view in load_run(db, client.viewer, int(page.url.params["run"])).plans]


def test_a_pin_holds_when_the_rest_is_planned_again(shop, keep, planner, finished, database):
    page = finished(planner, f"/plans/{keep(shop())}/edit/replan", steps="s0.2.0-p1.1", keep_changes="on")
    edit = planner.get(f"{page.url.path}/edit").text
    pinned = re.findall(r'id="cell-(\d-\d)"[^>]*><span>(\w+)</span><span class="mark">pinned', edit)
    assert pinned == [("0-0", "Glue"), ("1-1", "Glue"), ("2-0", "Press")]
    assert "Keeps all the rules" in edit
    with database.read() as db:
        assert db.get(PlanRow, int(page.url.path.split("/")[2])).by_hand


def test_a_click_on_the_trade_off_opens_its_plan(stored, planner, page_as):
    stations = [
        {"name": "A", "competence_order": ["Ben", "Ana"]},
        {"name": "B", "competence_order": ["Ana", "Ben"]},
    ]
    workers = [{"name": "Ana", "ranking": ["A", "B"]}, {"name": "Ben", "ranking": ["B", "A"]}]
    page = page_as(planner)
    page.goto(f"/lines/{stored(make_line(stations, workers)).line_id}/front")
    page.get_by_label("Between").select_option("preference")
    page.get_by_label("And", exact=True).select_option("competence")
    page.get_by_role("button", name="Find the trade-off").click()
    expect(page.locator(".front-point")).to_have_count(3, timeout=90_000)
    page.get_by_role("link", name="Point 3: Workers' wishes 8.0, Skills 4.0").click()
    expect(page.locator(".plan-grid tbody tr", has_text="Ana").first.locator("td")).to_have_text(["B", "B"])


def test_a_trade_off_needs_two_different_scores(shop, planner):
    page = planner.post(f"/lines/{shop().line_id}/front", data={"first": "fatigue", "second": "fatigue"})
    assert "two different scores" in error_at(page, "second")


def test_a_trade_off_without_a_plan_says_why(shop, planner, finished):
    address = f"/lines/{shop(rules={'everyone_works': True}).line_id}/front"
    assert "No plan can keep all" in words(finished(planner, address, first="fatigue", second="preference"))


def test_training_advice_names_people_and_stores_no_plan(shop, planner, finished, database):
    address = f"/lines/{shop({'limitations': {'zyxpinch': 3}}).line_id}/training"
    assert "Press 1 2 1 One to spare Ana, Di" in words(planner.get(address))
    page = finished(planner, address)
    assert "Ben press Press" in words(page)
    assert "zyxpinch" not in page.text
    with database.read() as db:
        assert db.scalars(select(PlanRow)).all() == []


def test_a_week_leaves_out_those_who_are_absent_on_their_days(shop, planner, finished, database):
    built, tuesday = shop({"limitations": {"zyxpinch": 1}}), dt.date(2031, 3, 4)
    with database.write() as db:
        db.add(AbsenceRow(worker_id=built.worker_ids["Di"], first=tuesday, last=tuesday))
    page = finished(planner, f"/lines/{built.line_id}/week", **WEEK)
    plans = plans_of(page, database, planner)
    assert (len(plans), plans[1]["Di"]) == (3, (None, None))
    assert "Mon 3 Mar Tue 4 Mar Wed 5 Mar" in words(page)
    assert "Publish the week" in page.text
    assert "zyxpinch" not in page.text


def test_a_week_with_an_impossible_day_says_which(shop, planner, finished, database):
    built, tuesday = shop(), dt.date(2031, 3, 4)
    with database.write() as db:
        db.add(AbsenceRow(worker_id=built.worker_ids["Ben"], first=tuesday, last=tuesday))
    page = words(finished(planner, f"/lines/{built.line_id}/week", **WEEK))
    assert "Tue 4 Mar 2031: No plan can keep all the rules" in page
    assert "Publish the week" not in page


@pytest.mark.parametrize(
    ("given", "field"),
    [({"last": "2031-03-02"}, "last"), ({"last": "2032-03-02"}, "last"), ({"weekdays": []}, "weekdays")],
)
def test_wrong_dates_are_told_beside_their_field(shop, planner, given, field):
    page = planner.post(f"/lines/{shop().line_id}/week", data=WEEK | given)
    assert (page.status_code, bool(error_at(page, field))) == (422, True)
    assert 'value="2031-03-03"' in page.text
