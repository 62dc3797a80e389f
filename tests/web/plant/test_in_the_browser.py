import re

from playwright.sync_api import expect

from app.measures.rules.eligibility import eligible
from app.store.accounts import new_password_link

A_RUN = 120_000  # milliseconds; a busy machine may need them


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).last.click()


def test_from_an_empty_installation_to_a_plan_by_forms_alone(database, page_as):
    with database.write() as db:
        first_link = new_password_link(db, None)
    page = page_as(None)
    page.goto(first_link)
    page.get_by_label("Your name").fill("Harriet Reyes")
    page.get_by_label("User name").fill("harriet")
    for field in page.locator("input[type=password]").all():
        field.fill("a long enough passphrase")
    press(page, "Create the account")

    follow(page, "Add a line")
    page.get_by_label("Name of the line").fill("Doors")
    page.get_by_label("Station names").fill("Press\nWeld\nPack")
    page.get_by_label("Worker names").fill("Ana García; 1\nAna García; 2\nBen")
    press(page, "Add the line")
    expect(page.get_by_text("Ready to plan")).to_be_visible()

    follow(page, "Assess stations")
    follow(page, "Press")
    page.get_by_label("pinching, per minute").fill("12")
    page.get_by_label("Neck", exact=True).select_option("rodgers")
    rating = page.get_by_role("group", name="Rodgers rating for neck")
    for part in rating.get_by_role("combobox").all():
        part.select_option("2")
    expect(rating.locator("output")).to_have_text("222: medium")
    press(page, "Save and open Weld")
    page.get_by_label("neck flexion, score").fill("3")
    press(page, "Save and open Pack")
    page.get_by_label("trunk flexion, score").fill("2")
    press(page, "Save")

    follow(page, "People")
    page.get_by_role("link", name="Limitations of Ana García (2)").click()
    follow(page, "Add a limitation")
    page.get_by_label("Pinching").select_option(label="Unable")
    expect(page.locator("#preview .reasons strong")).to_have_text(["Press"])
    press(page, "Save the limitation")

    follow(page, "Lines")
    follow(page, "Doors")
    follow(page, "Tick skills")
    page.get_by_role("row", name="Ben").locator("td").nth(1).click()
    expect(page.locator("#cover th")).to_have_text(["Can cover today", "2", "2", "3"])

    follow(page, "Plan the rotation")
    press(page, "Plan the rotation")
    page.wait_for_url(re.compile(r"/plans/\d+$"), timeout=A_RUN)
    days = page.locator("#grid tbody tr")
    expect(days).to_have_count(3)
    expect(days.nth(1)).not_to_contain_text("Press")
    expect(days.nth(2)).not_to_contain_text("Weld")


def test_the_matrix_by_keyboard(planner, page_as, plant):
    page = page_as(planner)
    page.goto(f"{plant.url}/skills")
    page.get_by_label("Ask for an expiry date").focus()
    for key in ("Tab", "Space", "ArrowDown", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    page.get_by_label("Last valid day").fill("2020-01-31")
    page.keyboard.press("Enter")
    expect(page.locator("#matrix-status")).to_contain_text("Saved. Ben, Pack: expired after 31 Jan 2020")
    expect(page.locator("#matrix td").last).to_be_focused()
    expect(page.locator("#cover th")).to_have_text(["Can cover today", "1", "1"])
    assert eligible(plant.line()).tolist() == [[False, True], [True, False]]


def test_the_floor_by_dragging_and_by_keyboard(planner, page_as, plant):
    page = page_as(planner)
    page.goto(f"{plant.url}/layout")
    floor = page.locator("#floor")
    size = floor.bounding_box()
    middle = {"x": size["width"] / 2, "y": size["height"] / 2}
    page.get_by_role("button", name="Press").drag_to(floor, target_position=middle)
    page.get_by_role("button", name="Pack").click()
    floor.click(position={"x": size["width"] / 4, "y": size["height"] / 10})
    page.get_by_role("button", name="Pack").focus()
    for key in ("ArrowRight", "Shift+ArrowDown"):
        page.keyboard.press(key)
    press(page, "Save the layout")
    expect(page.get_by_text("Saved the layout")).to_be_visible()
    # The floor starts at 20 m by 10 m, and a step is half a metre.
    assert [(s.position.x, s.position.y) for s in plant.line().stations] == [(10, 5), (5.5, 3)]


def test_a_shift_from_a_preset_and_a_pin_on_a_phone(planner, page_as, plant):
    page = page_as(planner, phone=True)
    page.goto(f"{plant.url}/shifts/{plant.shift_id}")
    press(page, "Night, 22:00–06:00")
    press(page, "Remove period 4")
    press(page, "Add a period")
    page.get_by_label("Period 4 ends").fill("05:00")
    press(page, "Save")
    expect(page.get_by_text("04:15–05:00")).to_be_visible()

    planner.post(f"{plant.url}/skills", data={"worker": 1, "column": 1, "seen": "yes", "until": ""})
    follow(page, "Rules")
    follow(page, "Add a pin")
    page.get_by_label("Station", exact=True).select_option(label="Press")
    expect(page.get_by_label("Worker", exact=True).locator("option")).to_have_text(["Choose…", "Ben"])
    page.get_by_label("Worker", exact=True).select_option(label="Ben")
    page.get_by_label("22:00–00:00").check()
    press(page, "Add the pin")
    expect(page.get_by_text("Pinned Ben")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
