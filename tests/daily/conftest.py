import pytest
from sqlalchemy import update

from app.store.tables.runs import RunRow
from tests.daily.plant import SUNDAY_NOON, WEEK, stored


@pytest.fixture
def set_clock(monkeypatch):
    """The pages' clock stands at noon on the Sunday before the test week, until it is set."""

    def set_to(instant):
        monkeypatch.setattr("app.web.daily.clock.now", lambda: instant)

    set_to(SUNDAY_NOON)
    return set_to


@pytest.fixture
def line(database, supervisor, set_clock):
    """Two stations, three workers, a published week and a supervisor."""
    made = stored(database).publish(dates=WEEK)
    supervisor.supervise(made.line_id)
    return made


@pytest.fixture
def propose(supervisor, database, finish_runs):
    """Post a form that starts a repair, and give the page that shows its outcome."""

    def post(address, client=supervisor, **fields):
        started = client.post(address, data=fields)
        assert started.url.path.startswith("/runs/"), started.text
        with database.write() as db:
            db.execute(update(RunRow).values(options={"iterations": 20}))
        finish_runs()
        return client.get(started.url.path)

    return post
