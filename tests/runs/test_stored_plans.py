import pytest
from fastapi import HTTPException
from sqlalchemy import select, text

from app.measures.check import check
from app.store.run_erasure import erase_worker
from app.store.runs import add_plan, store_plan
from app.store.tables.audit import AuditEntry
from app.store.tables.workers import WorkerRow
from app.web.run_access import load_plan

CY = 'Cy "C" O\'Neil'
PLAN = {"1": ("Press", "1"), "2": ("1", "Press"), CY: ("Lift", "Lift")}  # Cy may not lift
STRAINING = {"1": ("Lift", "Lift"), "2": ("1", "1"), CY: ("Press", "Press")}


def stored(database, built, plan, **options):
    with database.write() as db:
        return store_plan(db, None, built, plan, **options).id


def opened(database, client, plan_id):
    with database.read() as db:
        return load_plan(db, client.viewer, plan_id)


def everything_stored(database):
    with database.read() as db:
        return " ".join(
            str(row) for name in ("runs", "plans") for row in db.execute(text(f"SELECT * FROM {name}"))
        )


def test_a_stored_plan_comes_back_as_the_check_would_give_it_and_holds_no_name(database, built, nurse):
    view = opened(database, nurse, stored(database, built, PLAN))
    assert view.line.model_dump() == built.line.model_dump()
    assert view.result.draft == PLAN
    assert view.result.violations == check(built.line, PLAN).violations
    assert "García" not in everything_stored(database)
    assert "Neil" not in everything_stored(database)


def test_a_rename_holds_in_old_messages(database, built, nurse):
    plan_id = stored(database, built, PLAN)
    with database.write() as db:
        db.get_one(WorkerRow, built.worker_ids[CY]).name = "Cy Married"
    view = opened(database, nurse, plan_id)
    assert view.result.draft["Cy Married"] == ("Lift", "Lift")
    assert any(
        found.message.startswith("Cy Married may not work at Lift") for found in view.result.violations
    )


def test_without_medical_access_one_sees_the_bar_and_not_its_reason(database, built, planner, nurse):
    plan_id = stored(database, built, PLAN)
    assert "qwertylift" in str(opened(database, nurse, plan_id).result.violations)
    view = opened(database, planner, plan_id)
    assert f"{CY} may not work at Lift." in [found.message for found in view.result.violations]
    assert "qwertylift" not in str(view.result.violations)
    assert view.line.worker(CY).barred == ("Lift",)
    assert not view.line.worker(CY).limitations


def test_line_totals_are_true_except_for_a_plan_made_by_hand(database, built, planner):
    true = check(built.line, STRAINING)
    solved = opened(database, planner, stored(database, built, STRAINING, by_hand=False))
    assert solved.result.scores == true.scores
    assert solved.result.workers[CY]["fatigue"] < true.workers[CY]["fatigue"]
    with database.write() as db:
        edit = add_plan(db, planner.viewer, solved.id, STRAINING, solved.worker_ids).id
    assert opened(database, planner, edit).result.scores["fatigue"] < true.scores["fatigue"]


def test_only_a_medical_reading_is_logged(database, built, planner, nurse):
    plan_id = stored(database, built, PLAN)
    opened(database, planner, plan_id)
    opened(database, nurse, plan_id)
    with database.read() as db:
        entries = db.execute(select(AuditEntry.account_id, AuditEntry.action)).all()
    assert entries == [(nurse.viewer.id, "medical.read")]


def test_a_supervisor_cannot_open_an_unpublished_plan(database, built, supervisor):
    supervisor.supervise(built.line_id)
    with pytest.raises(HTTPException, match="403"):
        opened(database, supervisor, stored(database, built, PLAN))


def test_a_run_s_input_is_redacted_without_medical_access(database, built, planner, nurse):
    run_id = opened(database, planner, stored(database, built, PLAN)).run_id
    whole, redacted = (client.get(f"/runs/{run_id}/input").json() for client in (nurse, planner))
    assert whole["workers"][2]["limitations"] == {"zyxtwist": 2}
    assert redacted["workers"][2] == {"name": CY, "skills": ["qwertylift"], "barred": ["Lift"]}
    assert redacted["redacted"]


def test_erasure_keeps_the_history_and_drops_the_medical_data(database, built, nurse, planner):
    barred, straining = stored(database, built, PLAN), stored(database, built, STRAINING)
    before = opened(database, nurse, straining).result
    with database.write() as db:
        erase_worker(db, built.worker_ids[CY])
    after = opened(database, nurse, straining)
    assert after.result.draft == STRAINING
    assert after.result.scores == before.scores
    assert after.result.workers["2"] == before.workers["2"]
    assert (
        after.result.workers[CY]
        == opened(database, planner, straining).result.workers[CY]
        != before.workers[CY]
    )
    assert "qwertylift" not in str(opened(database, nurse, barred).result.violations)
    assert '"limitations"' not in everything_stored(database)
    assert '"cannot"' not in everything_stored(database)
