"""The main job and a worker's wishes, in a real browser against the real queue."""

import datetime as dt
import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from app.settings import Settings
from app.store import rounds
from app.store.tables.events import AbsenceRow
from tests.storing import built, stored
from tests.support import case, case_path, make_line
from tests.web.results.pages import entered
from tests.web.results.test_rankings import HERE, STATIONS, tokens

A_RUN = 120_000  # milliseconds; a busy machine may need them


def test_from_a_fresh_start_to_the_printed_sheet(tmp_path, start, open_page):
    server = start(Settings(data_dir=tmp_path / "new"), "serve", "--port", "0")
    page = open_page(server.printed(r"http://127\.0\.0\.1:\d+"))
    page.goto(server.printed(r"/setup/\S+"))
    page.get_by_label("Your name").fill("Sam Safety")
    page.get_by_label("User name").fill("sam")
    for field in page.locator("input[type=password]").all():
        field.fill("a long enough passphrase")
    page.locator("main button.primary").click()
    page.context.clear_cookies()

    page.goto("/import")
    page.get_by_label("User name").fill("sam")
    page.get_by_label("Password").fill("a long enough passphrase")
    page.get_by_role("button", name="Sign in").click()
    page.get_by_label("File", exact=True).set_input_files(case_path("parts-cyclic"))
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import", exact=True).click()

    page.get_by_role("link", name="Plan the rotation").first.click()
    expect(page.get_by_label("Least fatigue")).to_be_checked()
    expect(page.get_by_label("Cyclic, in rings")).to_be_checked()
    page.get_by_text("Advanced").click()
    page.get_by_label("Time limit").fill("100")
    page.get_by_role("button", name="Plan the rotation").click()
    page.wait_for_url(re.compile(r"/plans/\d+$"), timeout=A_RUN)
    expect(page.get_by_role("heading", level=1)).to_contain_text("lower than without rotation; and no better")
    expect(page.locator(".stats")).to_contain_text("492.8 points")  # Diego-Mas 2020, Table 7
    expect(page.locator("#grid tbody tr")).to_have_count(16)

    page.get_by_role("link", name="Groups").click()
    expect(page.locator("svg.rings")).to_have_count(4)
    page.get_by_role("link", name="Paths").click()
    page.get_by_label("Highlight").select_option(label=case("parts-cyclic").workers[0].name)
    expect(page.locator(".move.chosen")).to_have_count(3)
    page.get_by_role("link", name="Ergonomic scores").click()
    expect(page.locator("#workers tbody tr")).to_have_count(16)
    expect(page.locator("#regions")).to_contain_text("Trunk")
    page.get_by_role("link", name="Print the sheet").click()
    expect(page.locator(".sheet td.cell")).to_have_count(64)
    for paper in ("A4", "Letter"):
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1


def test_stop_keeps_the_best_plan(database, planner, page_as):
    line_id = stored(database, case("mixed-40x8")).line_id
    page = page_as(planner)
    page.goto(f"/lines/{line_id}/plan")
    page.get_by_text("Advanced").click()
    page.get_by_label("Time limit").fill("600")
    page.get_by_role("button", name="Plan the rotation").click()
    expect(page.locator("#run-status")).to_contain_text("has been found", timeout=A_RUN)
    page.get_by_role("button", name="Stop").click()
    page.wait_for_url(re.compile(r"/plans/\d+$"), timeout=A_RUN)
    expect(page.locator(".verdict")).to_contain_text("stopped early")
    expect(page.locator("#grid tbody tr")).to_have_count(len(case("mixed-40x8").workers))


def test_the_form_follows_the_date_and_keeps_the_choices(database, planner, page_as):
    imported, date = stored(database, make_line(["Press"], ["Ana", "Ben"])), dt.date(2031, 3, 4)
    with database.write() as db:
        db.add(AbsenceRow(worker_id=imported.worker_ids["Ben"], first=date, last=date))
    page = page_as(planner)
    page.goto("/lines/1/plan")
    expect(page.get_by_label("Ring size")).to_be_hidden()
    page.get_by_label("Cyclic, in rings").check()
    page.get_by_label("Ring size").fill("2")
    page.get_by_label("Date").fill(str(date))
    expect(page.get_by_text("Away for some or all of it: Ben")).to_be_visible(timeout=A_RUN)
    expect(page.get_by_label("Ring size")).to_have_value("2")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_large_sheet_is_one_page_wide_and_repeats_its_headings(database, planner, page_as, paper):
    stations = [f"Hydraulic bearing press and gauge no {n:03d}" for n in range(40)]
    workers = [f"Maximiliana Featherstonehaugh-Lund w{n:04d}" for n in range(40)]
    periods = [(f"{hour:02d}:00", f"{hour + 1:02d}:00") for hour in range(6, 14)]
    plan = {name: tuple(stations[(n + p) % 40] for p in range(8)) for n, name in enumerate(workers)}
    page = page_as(planner)
    page.goto(entered(database, make_line(stations, workers, periods), plan) + "/sheet")
    pdf = page.pdf(format=paper, prefer_css_page_size=True)
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    pages = text.split("\f")[:-1]
    assert len(pages) > 1
    assert all("06:00" in each and "14:00" in each for each in pages)
    assert all(f"w{n:04d}" in text and len(re.findall(rf"\b{n:03d}\b", text)) == 8 for n in range(40))


@pytest.fixture
def asked(database, planner):
    """Ben likes Press and Pack alike, and Cy wants Weld. Ana has yet to answer."""
    workers = ["Ana", {"name": "Ben", "ranking": [["Press", "Pack"]]}, {"name": "Cy", "ranking": ["Weld"]}]
    imported = stored(database, make_line(STATIONS, workers, periods=1))
    planner.post(f"{HERE}/open")
    return imported


def test_a_ranking_from_a_phone_changes_the_next_plan(database, planner, page_as, asked):
    desk = page_as(planner)

    def anas_station():
        desk.goto("/lines/1/plan")
        desk.get_by_role("radio", name="Workers' wishes").check()
        desk.get_by_role("button", name="Plan the rotation").click()
        desk.wait_for_url(re.compile(r"/plans/\d+$"), timeout=A_RUN)
        return desk.locator("#grid tr", has_text="Ana").locator("td").inner_text()

    (wanted,) = {"Press", "Pack"} - {anas_station()}
    desk.goto(f"{HERE}/slips")
    phone = page_as(None, phone=True)
    phone.goto(desk.get_by_role("link", name="The personal page of Ana").get_attribute("href"))
    phone.get_by_role("button", name="Add Weld").tap()
    phone.get_by_role("button", name=f"Add {wanted}").tap()
    phone.get_by_role("button", name=f"Move {wanted} up").tap()
    assert phone.evaluate("document.documentElement.scrollWidth <= innerWidth")
    phone.get_by_role("button", name="Send my wishes").tap()
    expect(phone.get_by_text("Your wishes are saved")).to_be_visible()
    assert anas_station() == wanted


def test_stations_are_dragged_into_order_with_a_finger(database, page_as, asked):
    phone = page_as(None, phone=True)
    phone.goto(f"/my/{tokens(database)['Ana']}")
    screen = phone.context.new_cdp_session(phone)
    for name in ("Weld", "Pack"):
        grip = phone.locator(f'li[data-name="{name}"] .grip').bounding_box()
        x, start, end = grip["x"] + 8, grip["y"] + 20, phone.locator(".ranked").bounding_box()["y"] + 2
        for step in range(11):
            point = {"x": x, "y": start + (end - start) * step / 10}
            screen.send(
                "Input.dispatchTouchEvent",
                {"type": "touchMove" if step else "touchStart", "touchPoints": [point]},
            )
        screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        expect(phone.locator(".ordering [role=status]")).to_have_text(f"{name} is number 1.")
    phone.get_by_role("button", name="Send my wishes").click()
    expect(phone.get_by_text("Your wishes are saved")).to_be_visible()
    assert built(database, asked).worker("Ana").tiers == (("Pack",), ("Weld",))


def test_the_kiosk_leaves_nothing_behind(database, page_as, asked):
    page = page_as(None)
    page.clock.install()
    page.goto("/kiosk")
    cookies, history = page.context.cookies(), page.evaluate("history.length")

    def open_ballot():
        page.get_by_label("The code on your slip").fill(rounds.short_code(tokens(database)["Ana"]))
        page.get_by_role("button", name="Continue").click()
        expect(page.get_by_text("Ana", exact=True)).to_be_visible()

    open_ballot()
    page.get_by_label("Rate 1 to 5").check()
    page.get_by_role("group", name="Weld").get_by_label("5").check()
    page.get_by_role("button", name="Send my wishes").click()
    expect(page.get_by_text("nothing of yours stays")).to_be_visible()
    assert built(database, asked).worker("Ana").tiers == (("Weld",),)

    open_ballot()
    page.clock.fast_forward(61_000)
    expect(page.get_by_label("The code on your slip")).to_have_value("")
    assert "Ana" not in page.locator("main").inner_html()
    assert (page.context.cookies(), page.evaluate("history.length")) == (cookies, history)
    assert page.evaluate("localStorage.length + sessionStorage.length") == 0
