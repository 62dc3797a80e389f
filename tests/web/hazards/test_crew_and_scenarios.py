import re

from app.files.line_file import parse_line
from app.store.tables.stations import StationRow
from benchmarks.made_up_lines import lifting_line
from tests.pages import error_at, submit, words
from tests.storing import count_iterations, stored
from tests.support import case, case_data


def answer(client, address, finish_runs, **changes):
    waiting = submit(client, address, changes)
    count_iterations(client.app.state.database)
    finish_runs()
    return client.get(waiting.url)


def test_how_many_people_in_a_browser(database, planner, page_as):
    page = page_as(planner)
    page.goto(f"/lines/{stored(database, case('presses-noise')).line_id}/hazards")
    page.get_by_role("link", name="How many people do I need?").click()
    page.get_by_text("Advanced").click()
    page.get_by_label("Search for at most").fill("600")  # it ends once all is proven, on any machine
    page.get_by_role("button", name="Find the smallest crew").click()
    page.get_by_role("heading", name="Who they are").wait_for(timeout=120_000)
    text = " ".join(page.inner_text("main").split())
    assert "People needed 5 Proven" in text and "89.67 dBA" in text
    assert "MC2 at 91 dBA would save one worker: 4 instead of 5" in text
    page.get_by_role("link", name="Each person's dose").click()
    assert "Noise: the highest is 89.67 dBA, against a limit of 90.00 dBA" in page.inner_text("main")
    last = page.get_by_role("group", name="noise by worker").get_by_role("link").last
    name = last.inner_text()
    last.click()
    page.get_by_role("heading", name=f"Through the day: {name}").wait_for()


def test_an_impossible_line_is_told_what_would_solve_it(database, planner, finish_runs):
    address = f"/lines/{stored(database, case('three-noisy-stations')).line_id}/crew"
    text = words(answer(planner, address, finish_runs))
    assert "The best 3 people can do is 107.9 % of a limit (noise up to 90.54 dBA)" in text
    assert "One more person solves it" in text and "88.31 dBA" in text


def test_the_crew_page_tells_no_personal_limit(database, planner, finish_runs):
    address = f"/lines/{stored(database, case('heavy-jobs-energy')).line_id}/crew"
    text = words(answer(planner, address, finish_runs))
    assert "People needed 4" in text
    # The fourth limit happens to equal two periods at J1.
    limits = [f"{worker['limits']['energy']:g}" for worker in case_data("heavy-jobs-energy")["workers"][:3]]
    assert not [limit for limit in limits if limit in text]


def test_a_missing_measurement_blocks_the_question_and_names_the_station(database, planner):
    imported = stored(database, case("presses-noise"))
    address = f"/lines/{imported.line_id}/crew"
    assert "1 or more" in error_at(submit(planner, address, {"seconds": "-3"}), "seconds")
    with database.write() as db:
        db.get_one(StationRow, imported.station_ids["MC3"]).exposure = {}
    refused = submit(planner, address)
    assert refused.status_code == 422
    assert re.search(r"MC3.*noise", words(refused))


def test_lifting_figures_need_medical_access_and_verdicts_do_not(database, planner, nurse, finish_runs):
    address = f"/lines/{stored(database, parse_line(lifting_line(3, 3, seed=1))).line_id}/scenarios"
    page = answer(planner, address, finish_runs)
    assert len(re.findall("All within|Someone is over", words(page))) == 5 * 4
    assert not re.search(r"\d\.\d\d", page.text.partition("Plans by scenario")[2])
    assert len(re.findall(r"\d\.\d\d ± 0\.\d\d", words(nurse.get(address)))) == 5 + 5 * 3


def test_scenarios_on_a_line_without_lifting(database, planner):
    address = f"/lines/{stored(database, case('presses-noise')).line_id}/scenarios"
    assert "no lifting hazard" in words(planner.get(address))
    assert planner.post(address, data={"hazard": "noise"}).status_code == 422
