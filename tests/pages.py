"""Reading pages, and sending their forms back as a browser would."""

import html
import re
from html.parser import HTMLParser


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


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())


def words(page):
    return text_of(page.text)


def table(page, table_id):
    """Each row's first cell → its other cells that hold text."""
    markup = re.search(rf'<table[^>]* id="{table_id}".*?</thead>(.*?)</table>', page.text, re.DOTALL)[1]
    rows = [re.findall(r"<t[hd]\b.*?</t[hd]>", row, re.DOTALL) for row in markup.split("<tr>")[1:]]
    return {text_of(first): [text for text in map(text_of, rest) if text] for first, *rest in rows}


def error_at(page, field):
    found = re.search(rf'id="field-{re.escape(field)}-notes">\s*<p class="error-text">([^<]+)', page.text)
    return html.unescape(found[1]) if found else None


def is_signed_in(client):
    return client.get("/account", follow_redirects=False).status_code == 200
