import pytest

from app.runs import submit
from app.store import accounts
from app.store.building import build
from app.store.importing import import_line
from app.store.tables.runs import RunRow
from tests.support import case


class Plant:
    """A line and a planner, in a database that other processes work on too."""

    def __init__(self, database):
        self.database = database
        with database.write() as db:
            self.line_id = import_line(db, case("parts-free"), medical_access=True).line_id
            self.token = accounts.sign_in(db, accounts.add_account(db, "ida", "Ida", "planner"), hours=1)

    def queue_run(self, *, iterations=10**9, seed=0, most_queued=100):
        """By default it goes on until it is stopped."""
        with self.database.write() as db:
            run = submit.prepare(None, "plan", build(db, self.line_id), iterations=iterations, seed=seed)
            return submit.enqueue(db, run, most_queued).id

    def run(self, run_id):
        with self.database.read() as db:
            return db.get_one(RunRow, run_id)

    def is_solving(self, run_id, *, attempt):
        run = self.run(run_id)
        assert run.state in ("queued", "running"), run.message
        return run.state == "running" and run.claim >= attempt and run.has_plan

    def has_ended(self, run_id):
        return self.run(run_id).finished_at is not None

    def column(self, query):
        with self.database.read() as db:
            return db.scalars(query).all()


@pytest.fixture
def plant_in():
    return Plant


@pytest.fixture
def plant(database):
    return Plant(database)
