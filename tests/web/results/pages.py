"""Asking for plans as a planner would, and reading the pages that come back."""

import re

from sqlalchemy import select

from app.store.building import build
from app.store.run_views import RunView
from app.store.runs import store_plan
from app.store.tables.runs import RunRow
from tests.pages import fields_in, text_of, words
from tests.storing import stored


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
    """The address of a given plan, stored with its line."""
    line_id = stored(database, line).line_id
    with database.write() as db:
        return f"/plans/{store_plan(db, None, build(db, line_id), plan, by_hand=by_hand).id}"


def verdict(page):
    return text_of(re.search(r"<h1>(.*?)</h1>", page.text, re.DOTALL)[1])
