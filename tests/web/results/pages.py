"""Asking for plans as a planner would, and reading the pages that come back."""

import re

from sqlalchemy import select

from app.store.run_views import RunView
from app.store.tables.runs import RunRow
from tests.pages import fields_in, text_of, words
from tests.storing import stored_plan


def ask(client, line_id, **changes):
    """Send the planning form. It counts steps instead of seconds, so that a busy machine changes nothing."""
    url = f"/lines/{line_id}/plan"
    return client.post(url, data=fields_in(client.get(url)) | {"seconds": "", "iterations": "60"} | changes)


def planned(client, finish_runs, line_id, **changes):
    """The result page."""
    waiting = ask(client, line_id, **changes)
    assert waiting.url.path.startswith("/runs/"), words(waiting)
    finish_runs()
    return client.get(waiting.url.path)


def last_run(database):
    """The newest run's line and options."""
    with database.read() as db:
        run = db.scalars(select(RunRow).order_by(RunRow.id.desc())).first()
        return run and (RunView(db, run, medical=True).line, run.options)


def entered(database, line, plan, by_hand=False):
    """Unless `by_hand`, the plan is stored as if the solver had made it."""
    return stored_plan(database, line, plan, by_hand=by_hand)


def verdict(page):
    return text_of(re.search(r"<h1>(.*?)</h1>", page.text, re.DOTALL)[1])
