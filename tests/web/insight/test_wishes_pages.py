import re

import pytest

from tests.pages import error_at, words
from tests.storing import stored
from tests.support import case, make_line


@pytest.fixture
def compared(database, planner, finish_runs):
    """Stores a line and presses the button. Gives the page, and the four analyses' addresses."""

    def compare(line):
        address = f"/lines/{stored(database, line).line_id}/matchings"
        assert planner.post(address).url.path.startswith("/runs/")
        finish_runs()
        page = planner.get(address)
        return page, re.findall(r'href="(/plans/\d+/wishes)"', page.text)

    return compare


def test_one_button_gives_the_papers_four_scenarios_and_their_analyses(compared, planner):
    page, analyses = compared(case("preferences-rotating"))
    assert "Wishes, sum of places best 152 466 249 389" in words(page)
    assert "Skills, sum of places 468 best 202 495 368" in words(page)
    assert "Ergonomic risk, points 1 300 1 294 best 1 261 best 1 261" in words(page)
    assert "Broken: draft only Broken: draft only All kept All kept" in words(page)
    assert "Stable periods 4 of 4 4 of 4 4 of 4 4 of 4" in words(page)

    fixed, rotating = words(planner.get(analyses[0])), words(planner.get(analyses[2]))
    assert re.search(r"First choice 41\.2\s?%.*Top five 100\.0\s?%", fixed)
    assert "This is a draft" in fixed and "This is a draft" not in rotating
    assert re.search(r"Top five 77\.9\s?%", rotating) and "Total E 2 005" in rotating
    assert re.search(r"Worker 1 16 \d+ 80 ", rotating)


def test_empty_places_are_counted_and_missing_data_is_not_shown_as_a_figure(compared, planner):
    page, analyses = compared(make_line(["A", "B", "C"], ["Ana", "Ben"]))
    assert "Places left empty, over all periods 2 2 2 2" in words(page)
    assert "Nobody has ranked the stations" in words(page) and "Ergonomic risk" not in words(page)
    analysis = words(planner.get(analyses[0]))
    assert "with 2 places left empty" in analysis and "No station has a risk level" in analysis
    assert "First choice" not in analysis


def test_rankings_are_for_planners_and_medical_facts_for_nobody_here(compared, nurse, supervisor):
    stations = [{"name": "A", "movements": {"zyxtwist": 3}}, {"name": "B", "movements": {}}]
    workers = [
        {"name": "Ana", "limitations": {"zyxtwist": 2}, "ranking": ["A"]},
        {"name": "Ben", "barred": ["A"]},
    ]
    page, analyses = compared(make_line(stations, workers))
    supervisor.supervise(int(page.url.path.split("/")[2]))
    for address in (page.url.path, *analyses):
        shown = nurse.get(address)
        assert shown.status_code == 200 and "zyxtwist" not in shown.text
        assert supervisor.get(address).status_code == 403


def test_a_bad_date_is_refused_beside_its_field(database, planner):
    address = f"/lines/{stored(database, make_line(['A'], ['Ana'])).line_id}/matchings"
    page = planner.post(address, data={"date": "soon"})
    assert page.status_code == 422 and "year-month-day" in error_at(page, "date")
    assert planner.get(address, params={"run": 10**30}).status_code == 404
