"""The main tasks without a pointer. At every stop of the Tab key, the focus must be there to be seen."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect
from sqlalchemy import select

from app.store import rounds
from app.store.plant import plant_today
from app.store.tables.runs import RunRow
from app.store.tables.workers import WorkerRow
from tests.fixtures.browsers import serving
from tests.fixtures.clients import PASSWORD
from tests.storing import stored
from tests.support import make_line

MOST_STOPS = 120
FOCUS_FAULT = """() => {
  const focused = document.activeElement;
  if (focused === document.body) return "";
  const named = focused.outerHTML.slice(0, 120);
  const ringed = getComputedStyle(focused).outlineStyle !== "none";
  // The button inside a date or time field draws its own ring.
  if (!ringed && !focused.matches("[type=date], [type=time]")) return `no ring on ${named}`;
  const [box] = focused.getClientRects();
  const seen = [0.1, 0.5, 0.9].some((share) =>
    focused.contains(document.elementFromPoint(box.left + share * box.width, box.top + share * box.height)));
  return seen ? "" : `out of sight: ${named}`;
}"""


class Keyboard:
    def __init__(self, page):
        self.page = page

    def to(self, target):
        self.page.wait_for_load_state()
        wanted = target.first.element_handle()
        for _ in range(MOST_STOPS):
            if wanted.evaluate("target => target === document.activeElement"):
                return self
            self.press("Tab")
            assert not self.page.evaluate(FOCUS_FAULT)
        pytest.fail(f"Tab does not reach {target}")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def use(self, role, name):
        self.to(self.page.get_by_role(role, name=name, exact=isinstance(name, str))).press("Enter")

    def follow(self, role, name):
        self.to(self.page.get_by_role(role, name=name, exact=isinstance(name, str)))
        with self.page.expect_navigation():
            self.press("Enter")

    def type(self, label, text):
        self.to(self.page.get_by_label(label))
        self.page.keyboard.type(text)


@pytest.fixture
def address(app):
    with serving(app) as address:
        yield address


@pytest.fixture
def line_id(database):
    stations = [
        {"name": "Press", "movements": {"pinching": 3}},
        {"name": "Saw", "movements": {"pinching": 1}},
    ]
    return stored(database, make_line(stations, [{"name": name} for name in ("Ana", "Ben", "Cy")])).line_id


@pytest.mark.parametrize("phone", [False, True])
def test_signing_in_the_menus_and_entering_a_line(address, open_page, planner, phone):
    page = open_page(address, phone=phone)
    keys = Keyboard(page)
    page.goto("/lines/new")
    keys.type("User name", "planner")
    keys.type("Password", PASSWORD)
    keys.follow("button", "Sign in")
    keys.type("Name of the line", "Packing")
    keys.type("Station names", "Press")
    keys.type("Worker names", "Ana\nBen")
    keys.follow("button", "Add the line")

    keys.use("link", "Skip to the content")
    expect(page.locator("main")).to_be_focused()
    settings, plant = page.locator("summary", has_text="Settings"), page.locator(".menu a[href='/plant']")
    keys.to(settings).press("Enter", "Tab")
    expect(plant).to_be_focused()
    keys.press("Escape")
    expect(settings).to_be_focused()
    keys.press("Enter", "Shift+Tab")
    expect(plant).to_be_hidden()

    keys.follow("link", "Stations")
    keys.type("Station names", "Saw")
    keys.follow("button", "Add stations")
    keys.follow("link", "Saw")
    keys.type("People needed", "many")
    keys.follow("button", "Save")
    expect(page.get_by_label("People needed")).to_be_focused()
    expect(page.get_by_label("People needed")).to_have_accessible_description(re.compile("Enter a"))
    keys.press("Control+a", "1")
    keys.follow("button", "Save")

    keys.follow("link", "Floor layout")
    keys.to(page.get_by_role("button", name="Saw")).press("Enter", "ArrowRight")
    expect(page.locator("#floor-status")).to_contain_text("from the left")
    keys.follow("button", "Save the layout")
    expect(page.locator("#floor .marker")).to_have_text("Saw")

    keys.follow("link", "People")
    keys.follow("link", "Skills")
    keys.to(page.locator("#matrix tbody td")).press("ArrowDown", "Space")
    expect(page.locator("#matrix-status")).to_contain_text("Saved. Ben, Press")
    keys.press("Enter", "Escape")
    expect(page.locator("#matrix tbody tr:last-child td").first).to_be_focused()


def test_planning_editing_publishing_and_repairing(
    address, open_page, planner, database, line_id, finish_runs
):
    def finish():
        expect(page.locator("#announcer")).to_have_text("The run is waiting.")
        with database.write() as db:
            run = db.scalars(select(RunRow).where(RunRow.state == "queued")).one()
            run.options = run.options | {"seconds": None, "iterations": 20}
        with page.expect_navigation():
            finish_runs()

    with database.read() as db:
        monday = plant_today(db) + dt.timedelta(7 - plant_today(db).weekday())
    page = open_page(address, planner)
    keys = Keyboard(page)
    page.goto(f"/lines/{line_id}/plan")
    keys.follow("button", "Plan the rotation")
    finish()

    keys.follow("link", "Paths")
    keys.use("link", "Next")
    expect(page.locator("#announcer")).to_contain_text("Highlighted: ")
    expect(page.get_by_role("link", name="Next")).to_be_focused()

    keys.follow("link", "Edit by hand")
    keys.to(page.locator("#cell-0-0")).press("Enter")
    expect(page.locator("#cell-0-0")).to_have_attribute("aria-pressed", "true")
    keys.press("ArrowDown", "Enter")
    expect(page.locator("#editor-grid td.changed")).to_have_count(2)
    expect(page.locator("#cell-1-0")).to_be_focused()
    keys.follow("button", "Save as a new plan")

    keys.follow("link", "Publish")
    page.goto(f"{page.url}?first={monday}&last={monday + dt.timedelta(1)}")
    keys.to(page.get_by_role("checkbox", name="Tue")).press("Space")
    expect(page.locator("#announcer")).to_have_text("1 day to publish, and 0 left out.")
    keys.follow("button", "Publish 1 day")

    keys.follow("link", "Today")
    keys.follow("button", "Absent all day: Ana")
    finish()
    keys.follow("button", "Accept without printing")
    expect(page.locator("main")).to_contain_text(re.compile("revision 2", re.IGNORECASE))


def test_a_choice_keeps_the_focus_when_a_slow_answer_replaces_it(address, open_page, planner, line_id):
    page, held = open_page(address, planner), []
    page.goto(f"/lines/{line_id}/plan")
    page.route("**/plan", lambda route: held.append(route))
    with page.expect_request("**/plan"):
        Keyboard(page).to(page.get_by_label("Date")).press("ArrowUp")
    aim = page.locator("[name=aim]:checked")
    Keyboard(page).to(aim)
    held[0].continue_()
    expect(page.locator("#announcer")).to_have_text("3 workers, of whom 0 away.")
    expect(aim).to_be_focused()


@pytest.mark.parametrize("phone", [False, True])
def test_ranking_at_the_kiosk(address, open_page, database, line_id, phone):
    with database.write() as db:
        rounds.open_round(db, line_id, None)
        ana = db.scalars(select(WorkerRow).where(WorkerRow.name == "Ana")).one()
    page = open_page(address, phone=phone)
    keys = Keyboard(page)
    page.goto("/kiosk")
    keys.type("The code on your slip", rounds.short_code(ana.link_token) + "\n")
    expect(page.locator("main")).to_be_focused()
    keys.use("button", "Add Press")
    keys.use("button", "Add Saw")
    keys.use("button", "Move Saw up")
    expect(page.locator(".ordering [role=status]")).to_have_text("Saw is number 1.")
    keys.use("button", "Send my wishes")
    expect(page.locator("#announcer")).to_have_text("Your wishes have been sent.")
    expect(page.get_by_label("The code on your slip")).to_be_focused()
    with database.read() as db:
        assert rounds.wishes_of(db, ana.id, line_id).order == [2, 1]
