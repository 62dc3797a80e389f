import datetime as dt

import pytest
from sqlalchemy import select

from app.store.exposure import exposure_of
from app.store.tables import all_tables
from app.store.tables.events import AbsenceRow, LoanRow
from app.store.tables.runs import PlanRow
from app.store.tables.workers import WorkerRow
from tests.daily.plant import MONDAY, PLAN, press_line, stored
from tests.pages import error_at, words
from tests.web.results.pages import planned

NAME, BADGE = "Zoë Xiong", "B-90210"
MEDICAL_WORDS = ("quokka", "0.7654")
DAY = {BADGE: PLAN["Ana"], "Ben": PLAN["Ben"], "Cy": PLAN["Cy"]}


@pytest.fixture
def daily(database):
    """Zoë has a bit of everything, and has worked a published day."""
    zoe = {
        "name": NAME,
        "id": BADGE,
        "skills": ["setting"],
        "ranking": ["Pack"],
        "limitations": {"quokka lifting": 1},
        "limits": {"noise": 0.7654},
    }
    rules = {"hours": [{"stations": ["Press"], "workers": [BADGE], "max_minutes": 240}]}
    line = press_line(
        [zoe, "Ben", "Cy"], pins=[{"worker": BADGE, "period": 3, "station": "Pack"}], rules=rules
    )
    daily = stored(database, line)
    daily.edit_station("Press", exposure={"noise": 90})
    daily.publish(DAY, reason=f"{NAME} asked for it")
    daily.id, later = daily.workers[BADGE], MONDAY + dt.timedelta(days=30)
    daily.add(
        AbsenceRow(worker_id=daily.id, first=later, last=later),
        LoanRow(worker_id=daily.id, line_id=daily.line_id, shift_id=daily.shift_id, date=later),
    )
    return daily


def everything(database):
    with database.read() as db:
        return {table.name: db.execute(select(table)).all() for table in all_tables().sorted_tables}


def doses(daily):
    with daily.database.read() as db:
        return [entry.doses for entry in exposure_of(db, [daily.id], MONDAY, MONDAY)[daily.id]]


def test_the_export_is_whole_with_medical_access_and_redacted_without(nurse, planner, admin, daily):
    whole, redacted = (client.get(f"/workers/{daily.id}/export") for client in (nurse, planner))
    assert all(word in whole.text and word not in redacted.text for word in MEDICAL_WORDS)
    assert (whole.json()["redacted"], redacted.json()["redacted"]) == (False, True)
    for data in (whole.json(), redacted.json()):
        assert (data["name"], data["badge"], data["skills"][0]["skill"]) == (NAME, BADGE, "setting")
        assert all(len(data[part]) == 1 for part in ("rankings", "pins", "absences", "loans"))
        assert data["exposure_record"][0]["doses"] == {"noise": 0.5}  # 4 of 8 hours at 90 dBA
    assert whole.json()["personal_figures"][0]["doses_and_limits"] == {"noise": [0.5, 0.7654]}
    assert "Ben" not in whole.text
    assert words(admin.get("/audit?action=worker.export")).count(NAME) == 2


def test_archiving_leaves_old_sheets_and_the_exposure_record_whole(planner, daily):
    planner.post(f"/workers/{daily.id}/archive")
    assert daily.plan()[NAME] == PLAN["Ana"]
    assert NAME in planner.get(daily.url()).text
    assert doses(daily) == [{"noise": 0.5}]


def test_erasure_leaves_no_trace_in_any_table_and_history_whole(admin, nurse, daily, database, finish_runs):
    result = planned(nurse, finish_runs, daily.line_id)
    draft = daily.draft(DAY)
    with database.write() as db:
        db.get_one(PlanRow, draft).label = f"Easier for {NAME.upper()}"
        traces = (NAME, BADGE, *MEDICAL_WORDS, db.get_one(WorkerRow, daily.id).link_token)
    assert all(trace in str(everything(database)) for trace in traces)

    admin.post(f"/workers/{daily.id}/erase", data={"confirm": BADGE})

    left = everything(database)
    assert [trace for trace in traces if trace.lower() in str(left).lower()] == []
    about_them = {
        name for name, rows in left.items() for row in rows if row._mapping.get("worker_id") == daily.id
    }
    assert about_them == {"attendances", "run_workers", "audit_entries"}
    nameless = f"Erased worker {daily.id}"
    assert daily.plan()[nameless] == PLAN["Ana"]
    assert doses(daily) == [{"noise": 0.5}]
    for url in (result.url.path, f"{result.url.path}/sheet", f"/plans/{draft}/scores", daily.url()):
        assert nameless in nurse.get(url).text
    assert nurse.get(f"/workers/{daily.id}").status_code == 404
    assert "Ready to plan" in nurse.get(f"/lines/{daily.line_id}").text


def test_a_new_table_about_workers_must_be_thought_of():
    """Add a table here once `app.store.personal_data` exports and erases it."""
    tables = {table.name for table in all_tables().sorted_tables if "worker_id" in table.columns}
    assert tables == {
        *("absences", "attendances", "audit_entries", "file_changes", "limitations", "line_members", "loans"),
        *("pins", "ranking_answers", "rankings", "run_workers", "worker_bars", "worker_skills"),
    }


def test_erasure_asks_for_the_badge_so_that_no_namesake_goes(admin, daily):
    page = admin.post(f"/workers/{daily.id}/erase", data={"confirm": NAME})
    assert BADGE in error_at(page, "confirm")
    assert NAME in daily.plan()
