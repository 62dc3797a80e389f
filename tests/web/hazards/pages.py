"""Lines in the database, and forms sent back as a browser would send them."""

import html
import re
from html.parser import HTMLParser

from sqlalchemy import select

from app.store.building import build, build_line
from app.store.importing import import_line
from app.store.runs import store_plan
from app.store.tables.runs import RunRow


def stored(database, line):
    with database.write() as db:
        return import_line(db, line, medical_access=True)


def built(database, imported):
    with database.read() as db:
        return build_line(db, imported.line_id)


def stored_plan(database, line, plan):
    """The address of a plan made by hand."""
    imported = stored(database, line)
    with database.write() as db:
        return f"/plans/{store_plan(db, None, build(db, imported.line_id, date=line.date), plan).id}"


def count_iterations(database):
    """Makes the queued runs independent of the clock."""
    with database.write() as db:
        for run in db.scalars(select(RunRow)):
            run.options = run.options | {"seconds": None, "iterations": 200}


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.select = {}, None

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and (given.get("type") not in ("checkbox", "radio") or "checked" in given):
            self.values.setdefault(given["name"], []).append(given.get("value", ""))
        elif tag == "select":
            self.select = given["name"]
        elif tag == "option" and ("selected" in given or self.select not in self.values):
            self.values[self.select] = [given["value"]]


def fields_in(page):
    parser = _Fields()
    parser.feed(page.text)
    return parser.values


def submit(client, url, changes=None, page=None):
    """Load a form, change some of its fields, and send all of it."""
    fields = fields_in(page or client.get(url))
    assert set(changes or ()) - {"more", "0.none"} <= set(fields)
    return client.post(url, data=fields | (changes or {}))


def words(page):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page.text)).split())


def error_at(page, field):
    found = re.search(rf'id="field-{re.escape(field)}-notes">\s*<p class="error-text">([^<]+)', page.text)
    return html.unescape(found[1]) if found else None
