import re

import pytest
from sqlalchemy import select

from app.runs.submit import prepare, run_now
from app.store.building import build
from app.store.runs import store_plan
from app.store.tables.lines import LineRow
from app.store.tables.runs import PlanRow, RunRow
from app.web.run_access import load_plan
from tests.pages import error_at, fields_in, submit, words
from tests.pool.small_lines import loaded_line
from tests.storing import built, stored
from tests.support import case

WORKERS = [{"name": "Ana", "limits": {"load": 12.3456}}, "Ben", "Cy"]


@pytest.fixture
def imported(database):
    return stored(database, loaded_line(WORKERS, ([4, 2, 3], [1, 3, 2], 1)))


@pytest.fixture
def pool(database, imported, monkeypatch):
    """The address of a line's pool, once it has one."""
    monkeypatch.setattr("app.insight.rule_sampling.MOST_SAMPLES", 30)
    with database.write() as db:
        wanted = {"count": 500, "within": 0.1}
        run_now(db, prepare(None, "pool", build(db, imported.line_id), parameters=wanted, iterations=50))
    return f"/lines/{imported.line_id}/pool"


def test_a_search_finds_plans_and_each_opens_as_it_was_shown(database, planner, pool):
    everything = planner.get(pool)
    found = planner.get(pool, params={"worker": 1, "wanted": "yes", "station": 2, "when": "after-break"})
    assert "Ben is at C after the 12:00 break" in words(found)
    run = re.search(r'name="run" value="(\d+)"', found.text)[1]
    numbers = re.findall(r'name="number" value="(\d+)"', found.text)
    assert numbers and numbers != re.findall(r'name="number" value="(\d+)"', everything.text)
    for number in numbers:
        asked = {"run": run, "number": number, "has": "1.2.after-break.yes"}
        opened = planner.post(f"{pool}/open", data=asked, follow_redirects=False).headers["location"]
        with database.write() as db:
            assert load_plan(db, planner.viewer, int(opened.split("/")[2])).plan["Ben"][2] == "C"
    assert planner.post(f"{pool}/open", data={"run": run, "number": 9_999}).status_code == 404
    assert "No plan in the pool is like that" in words(planner.get(pool, params={"has": "0.3.any.yes"}))
    assert "does not fit this pool" in words(planner.get(pool, params={"has": "9.x"}))


def test_the_sheet_has_every_part_and_capacity_groups_need_medical_access(planner, nurse, pool):
    sheet = planner.get(f"{pool}/rules")
    for part in (
        "kept everyone within",
        "Hours a day",
        "suits which period",
        "Template 1",
        "Sequences for Ana",
    ):
        assert part in words(sheet)
    assert "12.3456" not in sheet.text and "Ben and Cy" not in sheet.text
    assert planner.get(f"{pool}/rules?by=group").status_code == 403
    assert "Sequences for Ben and Cy" in words(nurse.get(f"{pool}/rules?by=group&detail=all"))


def test_any_plan_of_the_line_can_be_screened(database, planner, imported, pool):
    with database.write() as db:
        all_day = {"Ana": ("A",) * 3, "Ben": ("B",) * 3, "Cy": ("C",) * 3}
        plan_id = store_plan(db, None, build(db, imported.line_id), all_day).id
    page = planner.get(f"{pool}/screen", params={"plan": plan_id})
    assert "Ana has 6 h, against the rule" in words(page) and "breaks the line's rules" in words(page)
    assert "12.3" not in page.text
    assert "follows every rule of thumb" in words(planner.get(f"{pool}/screen", params={"plan": plan_id - 1}))


def test_adopting_makes_the_hour_rules_the_lines_own_once(database, planner, imported, pool):
    assert "Tick at least one" in error_at(submit(planner, f"{pool}/adopt", {"workers": []}), "workers")
    assert not built(database, imported).rules.hours
    ana = str(imported.worker_ids["Ana"])
    submit(planner, f"{pool}/adopt", {"workers": [ana]})
    rules = built(database, imported).rules.hours
    assert rules and {rule.workers for rule in rules} == {("Ana",)}
    submit(planner, f"{pool}/adopt", {"workers": [ana]})
    assert built(database, imported).rules.hours == rules


def test_taking_the_rules_back_leaves_the_lines_other_limits(database, planner, imported, pool):
    with database.write() as db:
        own = {
            "stations": [imported.station_ids["A"]],
            "workers": [imported.worker_ids["Cy"]],
            "max_minutes": 333,
        }
        db.get(LineRow, imported.line_id).hour_rules = [own]
    submit(planner, f"{pool}/adopt")
    page = planner.get(f"{pool}/adopt")
    assert "already has" in words(page) and len(built(database, imported).rules.hours) > 1
    planner.post(f"{pool}/withdraw", data={"run": fields_in(page)["run"][0]})
    assert [rule.max_minutes for rule in built(database, imported).rules.hours] == [333]


@pytest.mark.parametrize(
    ("field", "typed", "cause"),
    [("count", "0", "1 or more"), ("within", "lots", "a number"), ("method", "lifting-ga", "lifting hazard")],
)
def test_bad_input_is_refused_beside_its_field(planner, imported, field, typed, cause):
    page = planner.post(f"/lines/{imported.line_id}/pool", data={"count": 5, "within": 2, field: typed})
    assert page.status_code == 422 and cause in error_at(page, field)


def test_a_line_without_a_valid_plan_says_so(database, planner, finish_runs):
    address = f"/lines/{stored(database, case('three-noisy-stations')).line_id}/pool"
    submit(planner, address, {"seconds": "1"})
    finish_runs()
    assert "notice error" in planner.get(address).text
    assert planner.get(f"{address}/rules").status_code == 404


def test_collecting_and_searching_in_a_browser(page_as, planner, imported):
    page = page_as(planner)
    page.goto(f"/lines/{imported.line_id}/pool")
    page.get_by_label("At most this much worse").fill("10")
    page.get_by_text("Advanced").click()
    page.get_by_label("Longest time to search").fill("2")
    page.get_by_role("button", name="Collect the plans").click()
    page.wait_for_url(re.compile(r"/pool\?run="), timeout=120_000)
    page.get_by_label("Station", exact=True).select_option(label="C")
    page.get_by_role("button", name="Find", exact=True).click()
    page.get_by_text("Ana is at C at any time", exact=True).wait_for()
    page.get_by_role("button", name="Open").last.click()
    page.wait_for_url(re.compile(r"/plans/\d+$"))


def test_both_genetic_algorithms_can_be_chosen_on_their_pages(database, planner, finish_runs):
    line = f"/lines/{stored(database, case('lifting-4x8')).line_id}"
    submit(planner, f"{line}/pool", {"method": "lifting-ga", "count": "3"})
    submit(planner, f"{line}/plan", {"method": "rga", "rga.generations": "40"})
    with database.write() as db:
        pool_run = db.scalars(select(RunRow).where(RunRow.kind == "pool")).one()
        pool_run.options = pool_run.options | {"iterations": 4, "seconds": None}
    finish_runs()
    with database.write() as db:
        results = [
            load_plan(db, planner.viewer, plan).result for plan in db.scalars(select(PlanRow.id)).all()
        ]
    assert {(each.method, each.status) for each in results} == {
        ("lifting-ga", "feasible"),
        ("rga", "feasible"),
    }
