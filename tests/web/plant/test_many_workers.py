from app.store.lines import create_line
from app.store.tables.workers import WorkerRow
from app.store.workers import workers_of


def test_people_of_a_large_plant_are_found_and_stay_ticked(database, planner, page_as):
    with database.write() as db:
        line_id = create_line(db, "Packing").id
        db.add_all(WorkerRow(name=f"Worker {number:03}") for number in range(100))
    page = page_as(planner)
    page.goto(f"/lines/{line_id}/workers")
    page.get_by_text("Or choose people who already work in the plant").click()
    assert page.get_by_label("Worker 099").count() == 0
    page.get_by_label("Worker 001").check()
    page.get_by_label("Find by name or badge").fill("099")
    page.get_by_label("Worker 099").check()
    page.get_by_role("button", name="Add workers").click()
    page.get_by_text("Added 2 workers.").wait_for()
    with database.read() as db:
        assert [worker.name for worker in workers_of(db, line_id)] == ["Worker 001", "Worker 099"]
