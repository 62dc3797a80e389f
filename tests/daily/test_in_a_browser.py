import re
import shutil
import subprocess

import pytest

from tests.daily.plant import MONDAY, PLAN, WEEK, at, stored
from tests.support import make_line

needs_poppler = pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
PATIENCE = 90_000  # milliseconds, for a run on a busy machine


def printed(page, *flags):
    pdf = page.pdf(prefer_css_page_size=True)
    return subprocess.run(
        ["pdftotext", *flags, "-", "-"], input=pdf, capture_output=True, check=True
    ).stdout.decode()


@needs_poppler
def test_a_week_is_published_and_an_absence_at_half_past_ten_ends_in_print(
    database, planner, supervisor, page_as, set_clock
):
    line = stored(database)
    supervisor.supervise(line.line_id)
    desk = page_as(planner)
    desk.goto(f"/plans/{line.draft()}/publish")
    desk.get_by_label("First day").fill(str(MONDAY))
    desk.get_by_label("Last day").fill(str(WEEK[-1]))
    desk.get_by_role("button", name="Publish 5 days").click()
    desk.get_by_text("Published for 5 days").wait_for()

    set_clock(at("10:30"))
    tablet = page_as(supervisor, phone=True)
    tablet.add_init_script("window.print = () => console.log('print dialog')")  # the real one would stay open
    tablet.goto("/")
    tablet.get_by_role("button", name="Leaves now: Ana").tap()
    tablet.locator("#changes").wait_for(timeout=PATIENCE)
    assert tablet.locator("#changes tbody tr").first.inner_text().split() == [
        "Cy",
        "10:30–12:00",
        "Free",
        "Press",
    ]
    assert line.plan() == PLAN
    with tablet.expect_console_message(lambda message: message.text == "print dialog"):
        tablet.get_by_role("button", name="Accept and print").tap()
    paper = " ".join(printed(tablet, "-layout").split())
    for part in (
        "Revision 2",
        "10:30–12:00",
        "Ana Press Press Away Away Away",
        "Cy Free Free Press Pack Pack",
    ):
        assert part in paper


def test_naming_a_monitor_for_a_published_plan_offers_a_revision(line, planner, page_as):
    desk = page_as(planner)
    desk.goto(f"/plans/{line.draft()}/publish?first={MONDAY}")
    desk.get_by_text("(none named)").click()
    desk.get_by_label("Or someone else's name").fill("Dora")
    desk.get_by_label("Why does the published plan change?").fill("A new monitor")
    desk.get_by_role("button", name=re.compile(r"Publish \d")).click()
    desk.get_by_text("Published for").wait_for()
    assert (line.rota().row.revision, line.rota().teams[0].monitor_name) == (2, "Dora")


def test_absent_all_day_is_one_tap(line, supervisor, page_as):
    tablet = page_as(supervisor, phone=True)
    tablet.goto("/today")
    tablet.get_by_role("button", name="Absent all day: Ana").tap()
    tablet.wait_for_url("**/runs/**")
    assert line.flagged() == [MONDAY]


@needs_poppler
def test_forty_long_names_in_eight_periods_fit_the_paper_and_the_wall(database, planner, page_as, set_clock):
    names = [f"Maximiliane Wolfeschlegelstein-Haus N{number:03d}" for number in range(40)]
    stations = [f"Rear subframe torque and check left S{number:03d}" for number in range(40)]
    periods = [(f"{hour:02d}:00", f"{hour + 1:02d}:00") for hour in range(8, 16)]
    plan = {
        name: tuple(stations[(row + period) % 40] for period in range(8)) for row, name in enumerate(names)
    }
    line = stored(database, make_line(stations, names, periods)).publish(plan, WEEK)
    page = page_as(planner)
    for by, paper, width in (("worker", "a4", 842), ("station", "letter", 792)):
        page.goto(f"{line.url()}/sheet?by={by}&paper={paper}")
        pages = printed(page, "-bbox").split("<page ")[1:]
        assert len(pages) > 1
        assert len(re.findall(r">[NS]0\d\d<", "".join(pages))) == 40 * 9
        for one in pages:
            assert float(re.match(r'width="([\d.]+)', one)[1]) == pytest.approx(width, abs=1)
            assert max(map(float, re.findall(r'xMax="([\d.]+)', one))) < width - 20
            assert all(heading in one for heading in (">08:00–09:00<", ">15:00–16:00<", ">revision<"))
    page.goto(f"{line.url()}/sheet?by=week&paper=letter")
    pages = [" ".join(one.split()) for one in printed(page, "-layout").split("\f")[:-1]]
    assert len(pages) <= 3
    assert "N001" + " 2 3 4 5 6 7 8 9" * 5 in pages[0]
    assert all(f"2 {stations[1]}" in one for one in pages)
    page.goto(re.search(r"/wall/[\w-]+", planner.post(f"/lines/{line.line_id}/wall").text)[0])
    page.wait_for_load_state("networkidle")
    last = page.locator(".tiles li").last.bounding_box()
    assert last["y"] + last["height"] <= page.viewport_size["height"]


def test_the_wall_refreshes_itself_and_outlives_a_lost_connection(line, supervisor, page_as, set_clock):
    wall = re.search(r"/wall/[\w-]+", supervisor.post(f"/lines/{line.line_id}/wall").text)[0]
    page = page_as(None)
    page.clock.install()
    page.goto(wall)
    page.context.set_offline(True)
    page.clock.fast_forward(15_000)
    page.get_by_text("The server did not answer").wait_for()
    page.context.set_offline(False)
    set_clock(at("13:10"))
    page.clock.fast_forward(15_000)
    page.get_by_text("Next changeover at 15:00").wait_for()
    assert page.locator("#connection").is_hidden()


def test_a_machine_that_is_down_takes_three_taps_to_print(line, supervisor, page_as):
    tablet = page_as(supervisor, phone=True)
    tablet.add_init_script("window.print = () => console.log('print dialog')")
    tablet.goto("/today")
    tablet.get_by_role("link", name="Close a station").tap()
    tablet.get_by_label("Closed from").press("Enter")
    assert line.flagged() == []
    tablet.get_by_role("button", name="Close Pack").tap()
    with tablet.expect_console_message(lambda message: message.text == "print dialog", timeout=PATIENCE):
        tablet.get_by_role("button", name="Accept and print").tap(timeout=PATIENCE)
    assert not any("Pack" in day for day in line.plan().values())
