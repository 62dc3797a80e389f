"""The queue and its recovery, with real child processes."""

import logging
import os
import signal

import pytest
from sqlalchemy import select

from app.runs import states, submit
from app.runs.child_process import ChildProcess
from app.runs.queue import queues_of
from app.runs.worker import Worker, working
from app.store.tables.runs import PlanRow
from tests.daily.plant import SUNDAY_NOON, WEEK, stored
from tests.fixtures.processes import eventually, is_alive


@pytest.fixture
def children(caplog):
    """The ids of the processes that this process's worker has started."""
    caplog.set_level(logging.INFO, "ergorota")
    return lambda: [record.fields["pid"] for record in caplog.records if record.msg == "run started"]


def test_a_run_survives_its_child_and_then_the_whole_server(settings, plant, start):
    server = start(settings, "serve", "--port", "0")
    run_id = plant.queue_run()
    eventually(lambda: plant.is_solving(run_id, attempt=1))
    os.kill(server.events("run started")[0]["pid"], signal.SIGKILL)

    eventually(lambda: plant.is_solving(run_id, attempt=2))
    child = server.events("run started")[1]["pid"]
    assert is_alive(child)
    server.kill()
    eventually(lambda: not is_alive(child))

    server = start(settings, "serve", "--port", "0", lost_run_seconds=5)
    eventually(lambda: plant.is_solving(run_id, attempt=3))
    with server.client(plant.token) as planner:
        assert "starts again by itself" in planner.get(f"/runs/{run_id}").text
        planner.post(f"/runs/{run_id}/stop")
    eventually(lambda: plant.has_ended(run_id))
    assert (plant.run(run_id).state, plant.run(run_id).deaths) == ("done", 2)
    assert plant.column(select(PlanRow.status)) == ["feasible"]


def test_a_run_that_keeps_dying_fails_with_the_reason(settings, database, plant, planner, children):
    run_id = plant.queue_run()
    with working(settings, database, with_spare=False):
        for attempt in range(3):
            os.kill(eventually(lambda: children()[attempt:])[0], signal.SIGKILL)  # noqa: B023
        eventually(lambda: plant.has_ended(run_id))
    assert len(children()) == 3
    assert "cut off 3 times. The last time, its process was killed" in planner.get(f"/runs/{run_id}").text


def test_an_orderly_shutdown_hands_the_run_back(settings, database, plant, children):
    run_id = plant.queue_run()
    with working(settings, database, with_spare=False):
        (child,) = eventually(children)
    assert not is_alive(child)
    assert (plant.run(run_id).state, plant.run(run_id).deaths) == ("queued", 0)
    assert queues_of(database).waiting() == {run_id}


@pytest.mark.parametrize("has_died", [False, True])
def test_a_waiting_spare_process_takes_the_run_unless_it_has_died(
    settings, database, plant, children, has_died
):
    worker, spare = Worker(settings, database), ChildProcess(spare=True)
    worker.spares.append(spare)
    if has_died:
        os.kill(spare.pid, signal.SIGKILL)
        eventually(lambda: not spare.is_alive())
    run_id = plant.queue_run(iterations=1)
    worker.take("long")
    assert (plant.run(run_id).state, plant.run(run_id).deaths) == ("done", 0)
    assert (children() == [spare.pid]) != has_died


def test_a_worker_that_was_taken_for_dead_cannot_finish_the_run(database, plant):
    run_id = plant.queue_run()
    with database.write() as db:
        first = states.claim(db, run_id)
        assert states.claim(db, run_id) is None
        states.hand_back(states.still_held(db, first), "it went silent")
        second = states.claim(db, run_id)
        assert states.still_held(db, first) is None
        assert states.still_held(db, second)


def test_a_message_that_the_queue_lost_is_sent_again(settings, database, plant):
    run_id, queues = plant.queue_run(), queues_of(database)
    assert [queues.receive("long"), queues.receive("long")] == [run_id, None]
    worker = Worker(settings.model_copy(update={"lost_run_seconds": 0}), database)
    worker.sweep()
    worker.sweep()
    assert [queues.receive("long"), queues.receive("long")] == [run_id, None]


def test_a_double_click_queues_one_run_and_a_full_queue_refuses(plant, planner):
    first = plant.queue_run(most_queued=1)
    assert plant.queue_run(most_queued=1) == first
    with pytest.raises(submit.QueueFullError):
        plant.queue_run(seed=1, most_queued=1)
    assert "It was stopped before it began." in planner.post(f"/runs/{first}/stop").text
    assert plant.queue_run(seed=1, most_queued=1) != first


def test_a_repair_does_not_wait_behind_long_runs(settings, database, plant, supervisor, monkeypatch):
    monkeypatch.setattr("app.web.daily.clock.now", lambda: SUNDAY_NOON)
    line = stored(database).publish(dates=WEEK)
    supervisor.supervise(line.line_id)
    endless = [plant.queue_run(seed=seed) for seed in range(settings.run_slots + 1)]
    started = supervisor.post(f"{line.url()}/close", data={"station": line.stations["Pack"], "time": "14:00"})
    repair = int(started.url.path.rpartition("/")[2])
    with working(settings, database, with_spare=False):
        eventually(lambda: plant.has_ended(repair))
        assert plant.run(repair).state == "done"
        assert plant.run(endless[-1]).state == "queued"
