"""Two web processes and two workers on a PostgreSQL server that the test starts, and crashes."""

import itertools
import threading
from contextlib import closing, contextmanager

from sqlalchemy import select

from app.settings import Settings
from app.store.database import Database
from app.store.tables.lines import LineRow
from app.store.tables.runs import PlanRow
from app.store.tables.stations import StationRow
from tests.fixtures.processes import eventually, is_alive

MOST_WRITES = 5_000


@contextmanager
def adding_lines(clients):
    """Line name → the answer to its form. Each line is several rows in several tables."""
    answers, enough = {}, threading.Event()

    def add():
        for number, client in zip(range(MOST_WRITES), itertools.cycle(clients)):
            form = {"name": f"Line {number}", "preset": "day", "stations": "A\nB"}
            answers[form["name"]] = client.post("/lines/new", data=form)
            if enough.wait(0.05):
                return

    thread = threading.Thread(target=add)
    thread.start()
    try:
        yield answers
    finally:
        enough.set()
        thread.join()


def test_the_work_outlives_a_worker_and_a_crash_of_postgresql(own_postgres, tmp_path, start, plant_in):
    settings = Settings(database_url=own_postgres.url, data_dir=tmp_path)
    # All four meet an empty database at once.
    webs = [start(settings, "serve", "--port", "0", "--no-worker") for _ in range(2)]
    workers = [start(settings, "worker", lost_run_seconds=5) for _ in range(2)]
    for worker in workers:
        worker.printed("worker started")

    with closing(Database(settings.url)) as database:
        plant = plant_in(database)
        clients = [web.client(plant.token) for web in webs]
        run_id = plant.queue_run()
        eventually(lambda: plant.is_solving(run_id, attempt=1))
        (busy,) = [worker for worker in workers if worker.events("run started")]
        busy.kill()
        eventually(lambda: not is_alive(busy.events("run started")[0]["pid"]))
        eventually(lambda: plant.is_solving(run_id, attempt=2))

        with adding_lines(clients) as answers:

            def latest_are(status):
                return [answer.status_code for answer in list(answers.values())[-4:]] == [status] * 4

            eventually(lambda: latest_are(303))
            own_postgres.crash()
            eventually(lambda: latest_are(503))
            assert clients[0].get("/healthz").status_code == 503
            own_postgres.start()
            eventually(lambda: latest_are(303))

        clients[1].post(f"/runs/{run_id}/stop")
        eventually(lambda: plant.has_ended(run_id))
        assert plant.column(select(PlanRow.status).where(PlanRow.run_id == run_id)) == ["feasible"]
        later = plant.queue_run(iterations=1)
        eventually(lambda: plant.run(later).state == "done")

        assert {answer.status_code for answer in answers.values()} == {303, 503}
        confirmed = {name for name, answer in answers.items() if answer.status_code == 303}
        assert all("cannot be reached" in answers[name].text for name in answers.keys() - confirmed)
        added = select(LineRow.name).where(LineRow.id != plant.line_id)
        stored = plant.column(added)
        assert confirmed <= set(stored)
        assert sorted(plant.column(added.join(StationRow))) == sorted(stored * 2)
