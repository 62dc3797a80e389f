import re

import pytest
from playwright.sync_api import expect

from app.web.run_access import load_plan
from tests.pages import words


def plan_behind(page, database, client):
    with database.read() as db:
        view = load_plan(db, client.viewer, int(re.search(r"/plans/(\d+)", page.headers["location"])[1]))
        return view.true_line, view.true_result


def post(client, address, **data):
    return client.post(address, data=data, follow_redirects=False)


def test_a_swap_is_saved_as_a_new_plan_and_the_old_one_stays(shop, keep, planner, database):
    plan_id = keep(shop())
    _, result = plan_behind(post(planner, f"/plans/{plan_id}/edit", steps="s0.2.0"), database, planner)
    assert (result.plan["Ana"], result.plan["Cy"]) == (("Glue", "Pack"), ("Press", "Press"))
    with database.read() as db:
        assert load_plan(db, planner.viewer, plan_id).plan["Ana"] == ("Press", "Pack")


@pytest.mark.parametrize(
    ("step", "reason"),
    [("s0.3.0", "Di is away in period 1."), ("s0.1.0", "Ben may not work at Press: not trained in press.")],
)
def test_an_absent_or_untrained_person_is_refused_with_the_reason(shop, keep, planner, step, reason):
    address = f"/plans/{keep(shop())}/edit"
    shown = planner.get(address, params={"do": step})
    assert reason in words(shown)
    assert 'name="steps" value=""' in shown.text
    saved = post(planner, address, steps=step)
    assert (saved.status_code, reason in words(saved)) == (422, True)


def test_a_plan_that_breaks_a_rule_is_kept_only_as_a_draft(shop, keep, planner, database):
    saved = post(planner, f"/plans/{keep(shop(rules={'max_visits': 1}))}/edit", steps="s0.2.0")
    _, result = plan_behind(saved, database, planner)
    assert (result.status, result.plan, result.draft["Cy"]) == ("invalid", None, ("Press", "Press"))
    page = planner.get(saved.headers["location"])
    assert "Draft: breaks 1 rule" in words(page)
    assert '/publish"' not in page.text
    mended = post(planner, saved.headers["location"], steps="s0.2.0")
    assert plan_behind(mended, database, planner)[1].status == "feasible"


def test_pins_are_saved_with_the_plan_and_can_be_taken_out(shop, keep, planner, database):
    saved = post(planner, f"/plans/{keep(shop())}/edit", steps="p0.d")
    assert [pin.station for pin in plan_behind(saved, database, planner)[0].pins] == ["Press", "Pack"]
    address = saved.headers["location"] + "/edit"
    assert "Take the pin out first" in words(planner.get(address, params={"do": "s0.2.0"}))
    assert plan_behind(post(planner, address, steps="p0.0-s0.2.0"), database, planner)[1].plan


def test_planning_the_rest_needs_a_pin(shop, keep, planner):
    page = post(planner, f"/plans/{keep(shop())}/edit/replan", steps="")
    assert (page.status_code, "Nothing is pinned yet" in words(page)) == (422, True)


@pytest.mark.parametrize("query", ["steps=s0.9.0", "do=s0.1.7", "do=m0.3.0", "do=s0.f.0", "cell=4.0", "do=x"])
def test_an_address_that_does_not_fit_the_plan_is_told(shop, keep, planner, query):
    page = planner.get(f"/plans/{keep(shop())}/edit?{query}")
    assert (page.status_code, "does not fit this plan" in words(page)) == (400, True)


def test_without_medical_access_the_editor_is_the_same_whatever_the_limitation(shop, keep, planner, nurse):
    plans = [keep(shop({"limitations": {"zyxpinch": level}})) for level in (0, 1)]

    def editor(client, plan_id):
        page = client.get(f"/plans/{plan_id}/edit?steps=s0.2.0&cell=2.1", headers={"X-Editor": "1"})
        return re.sub(rf"(Plan |plans/){plan_id}", "", page.text)

    assert editor(planner, plans[0]) == editor(planner, plans[1])
    assert editor(nurse, plans[0]) != editor(nurse, plans[1])


def test_a_medical_bar_is_refused_without_its_reason(shop, keep, planner, nurse):
    plan_id = keep(shop({"limitations": {"zyxpinch": 3}}), Cy=("Glue", None), Di=(None, "Press"))
    address = f"/plans/{plan_id}/edit?do=s0.2.0&cell=0.0"
    assert "Cy may not work at Press." in words(planner.get(address))
    assert "zyxpinch" not in planner.get(address).text
    assert "zyxpinch" in nurse.get(address).text


def test_swapping_by_click_drag_and_keyboard_with_undo(shop, keep, planner, page_as):
    page = page_as(planner)
    page.goto(f"/plans/{keep(shop(rules={'max_visits': 1}))}/edit")
    ana, cy, fatigue = (page.locator(s) for s in ("#cell-0-0", "#cell-2-0", "[data-score=fatigue] strong"))
    ana.click()
    page.get_by_label("Why not someone else here?").fill("ben")
    expect(page.locator("#offers tr:visible")).to_have_text(re.compile("not trained in press"))
    cy.click()
    # Press leaves 3 ÷ 3 = 1 of strain: it costs 1 × 1 before Pack, and 1 × 3 before Press again.
    expect(fatigue).to_have_text("3.0")
    expect(page.locator("#editor-verdict")).to_contain_text("Draft: breaks 1 rule")
    page.reload()
    expect(ana).to_contain_text("Glue")
    page.get_by_role("button", name="Undo", exact=True).click()
    expect(fatigue).to_have_text("1.0")

    ana.drag_to(cy)
    expect(cy).to_contain_text("Press")
    page.keyboard.press("Control+z")
    expect(cy).to_contain_text("Glue")

    ana.focus()
    for key in ("ArrowRight", "Enter", "ArrowDown", "ArrowDown", "ArrowDown", "Enter", "p"):
        page.keyboard.press(key)
    expect(page.locator("#cell-3-1")).to_have_text("Packpinned")
    expect(page.locator("#cell-3-1")).to_be_focused()
    page.get_by_role("button", name="Save as a new plan").click()
    expect(page).to_have_url(re.compile(r"/plans/\d+$"))
