"""Going through the import pages as a person would."""

import json
import re

from sqlalchemy import select

from app.store.building import export_line
from app.store.tables.lines import LineRow
from tests.pages import text_of
from tests.support import line_data

NOTHING = "Nothing would change"


def line_file(*parts, **keys):
    return json.dumps(line_data(*parts, **keys)).encode()


def preview(client, content, name="line.json", **fields):
    """The page that follows an upload. Text is pasted; bytes are a file."""
    if isinstance(content, str):
        return client.post("/import", data={"pasted": content, **fields})
    return client.post("/import", files={"file": (name, content)}, data=fields)


def answer(client, page, **answers):
    return client.post(f"{page.url.path}/choices", data={f"answer.{k}": v for k, v in answers.items()})


def confirm(client, page, **fields):
    seen = re.search(r'name="seen" value="(\w+)"', page.text)
    assert seen, words(page)
    return client.post(f"{page.url.path}/confirm", data={"seen": seen[1], **fields}, follow_redirects=False)


def upload(client, content, name="line.json", **fields):
    """Gives the line's id."""
    where = confirm(client, preview(client, content, name, **fields)).headers["location"]
    return int(where.removeprefix("/lines/"))


def words(page):
    """Of the page's main part only."""
    return text_of(page.text.partition("<main")[2])


def stored_line(database, line_id):
    with database.read() as db:
        return export_line(db, line_id)


def line_names(database):
    with database.read() as db:
        return list(db.scalars(select(LineRow.name).order_by(LineRow.id)))
