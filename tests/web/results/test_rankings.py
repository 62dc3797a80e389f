import datetime as dt
import re
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest
import segno
from sqlalchemy import select

from app.store import rounds
from app.store.tables.rounds import AnswerRow, RoundRow
from app.store.tables.workers import WorkerRow
from app.web.sessions import csrf_token
from tests.fixtures.clients import COOKIE
from tests.pages import error_at, fields_in, words
from tests.storing import built, counting_queries, stored
from tests.support import make_line

STATIONS = ["Press", "Pack", "Weld"]
PRESS, PACK, WELD = "1", "2", "3"
HERE = "/lines/1/rankings"


def tokens(database):
    with database.read() as db:
        return dict(db.execute(select(WorkerRow.name, WorkerRow.link_token)).all())


@pytest.fixture
def line(database, planner):
    imported = stored(database, make_line(STATIONS, ["Ana", "Ben", "Cy"]))
    planner.post(f"{HERE}/open")
    return imported


@pytest.fixture
def ranking(database, line):
    return lambda name="Ana": built(database, line).worker(name).tiers


@pytest.fixture
def link(database, line):
    return f"/my/{tokens(database)['Ana']}"


@pytest.fixture
def code(link):
    return rounds.short_code(link.removeprefix("/my/"))


def in_order(*stations):
    return {"line": "1", "mode": "order", "order": list(stations)}


def test_a_partial_order_can_be_changed_until_the_round_closes(nobody, planner, link, ranking):
    assert "Your wishes are saved" in words(nobody.post(link, data=in_order(WELD, PRESS)))
    assert ranking() == (("Weld",), ("Press",))
    nobody.post(link, data=in_order(PACK))
    planner.post(f"{HERE}/close")
    assert "This round has closed" in words(nobody.post(link, data=in_order(PRESS)))
    assert ranking() == (("Pack",),)
    assert ranking("Ben") == ()


def test_a_round_closes_after_its_last_day(database, nobody, link, ranking):
    with database.write() as db:
        db.scalar(select(RoundRow)).last_day = dt.date(2020, 1, 1)
    assert nobody.post(link, data=in_order(PRESS)).status_code == 422
    assert ranking() == ()


def test_ratings_become_ties_and_come_back_as_given(nobody, link, ranking):
    page = nobody.post(link, data={"line": "1", "mode": "rate", "rating-1": "1", "rating-2": "3"})
    assert ranking() == (("Pack", "Weld"), ("Press",))
    fields = fields_in(page)
    assert (fields["mode"], fields["rating-1"], fields["rating-2"]) == (["rate"], ["1"], ["3"])


def test_an_empty_answer_must_be_meant(nobody, planner, link, ranking):
    nobody.post(link, data=in_order(PRESS))
    assert nobody.post(link, data=in_order()).status_code == 422
    assert ranking() == (("Press",),)
    nobody.post(link, data=in_order() | {"no_wishes": "on"})
    assert ranking() == ()
    assert "No wishes" in words(planner.get(HERE))


def test_repeats_and_other_lines_stations_are_passed_over(database, nobody, planner, link, ranking):
    other = stored(database, make_line(["Saw"], ["Di"], name="Other"))
    planner.post(f"/lines/{other.line_id}/rankings/open")
    nobody.post(link, data=in_order("4", PACK, "x", PACK))
    assert ranking() == (("Pack",),)
    assert nobody.post(link, data=in_order("4") | {"line": other.line_id}).status_code == 422
    assert "Saw" not in nobody.get(f"{link}?line={other.line_id}").text


def test_a_slip_holds_the_link_as_a_qr_code_and_a_short_code(nobody, planner, link, code):
    slips = planner.get(f"{HERE}/slips").text
    drawn = segno.make_qr(f"http://127.0.0.1{link}", error="m", mask=2).svg_inline()
    assert re.search(r' d="([^"]+)"', drawn)[1] in slips
    assert code in slips
    assert (
        nobody.post("/my", data={"code": code.lower().replace("-", " ").replace("0", "o")}).url.path == link
    )


def test_revoking_ends_the_link_and_the_code(database, nobody, planner, line, link, code):
    slip = planner.post(f"{HERE}/{line.worker_ids['Ana']}/new-link")
    assert nobody.get(link).status_code == nobody.post(link, data=in_order(PRESS)).status_code == 404
    assert "not known" in error_at(nobody.post("/kiosk", data={"code": code}), "code")
    assert tokens(database)["Ana"] in slip.text
    assert nobody.get(f"/my/{tokens(database)['Ana']}").status_code == 200


def test_wrong_codes_are_throttled(nobody, code):
    statuses = [nobody.post("/kiosk", data={"code": "AAAA-AAAA"}).status_code for _ in range(31)]
    assert statuses == [422] * 30 + [429]
    assert nobody.post("/my", data={"code": code}).status_code == 429


def test_the_kiosk_shows_no_link_and_keeps_nothing(nobody, link, code, ranking):
    cookies = dict(nobody.cookies)
    ballot = nobody.post("/kiosk", data={"code": code})
    assert "Ana" in words(ballot)
    assert link not in ballot.text
    done = nobody.post("/kiosk", data=in_order(WELD) | {"code": code})
    assert ranking() == (("Weld",),)
    assert not re.search(f"Ana|Weld|{code}", done.text)
    assert dict(nobody.cookies) == cookies
    assert ballot.headers["cache-control"] == "no-store"


def test_the_planner_sees_who_has_answered_and_enters_paper(nobody, planner, line, link, ranking):
    nobody.post(link, data=in_order(PRESS))
    ben = f"{HERE}/{line.worker_ids['Ben']}"
    form = fields_in(planner.get(ben))
    assert error_at(planner.post(ben, data=form | {"place-1": "9"}), "place-1")
    page = planner.post(ben, data=form | {"place-1": "2", "place-2": "2", "place-3": "1"})
    assert ranking("Ben") == (("Weld",), ("Press", "Pack"))
    assert re.search("Ana By link.*Ben On paper.*Cy Not yet", words(page))
    waiting = planner.get(f"{HERE}/slips?show=waiting").text
    assert [name in waiting for name in ("Ana", "Ben", "Cy")] == [False, False, True]


def test_paper_does_not_silently_replace_a_newer_answer(nobody, planner, line, link, ranking):
    ana = f"{HERE}/{line.worker_ids['Ana']}"
    form = fields_in(planner.get(ana)) | {"place-2": "1"}
    nobody.post(link, data=in_order(PRESS))
    refused = planner.post(ana, data=form)
    assert (refused.status_code, ranking()) == (409, (("Press",),))
    planner.post(ana, data=fields_in(refused))
    assert ranking() == (("Pack",),)


def test_a_ranking_outlives_its_round(nobody, planner, link, ranking):
    nobody.post(link, data=in_order(PRESS))
    planner.post(f"{HERE}/close")
    assert "Answered in this round 0" in words(planner.post(f"{HERE}/open"))
    assert ranking() == (("Press",),)


def test_two_hundred_answers_at_once_are_all_kept(database, planner, live):
    imported = stored(database, make_line(STATIONS, [f"Worker {n}" for n in range(200)]))
    planner.post(f"{HERE}/open")
    links = tokens(database)
    visitor = {"cookies": {COOKIE: "visitor"}, "headers": {"X-CSRF-Token": csrf_token("visitor")}}
    with (
        httpx.Client(base_url=live, timeout=120, limits=httpx.Limits(), trust_env=False, **visitor) as phones,
        ThreadPoolExecutor(200) as pool,
    ):
        answers = pool.map(
            lambda n: phones.post(f"/my/{links[f'Worker {n}']}", data=in_order(n % 3 + 1)), range(200)
        )
        assert {answer.status_code for answer in answers} == {303}
    assert [w.tiers for w in built(database, imported).workers] == [((STATIONS[n % 3],),) for n in range(200)]
    with database.read() as db:
        assert len(db.scalars(select(AnswerRow)).all()) == 200
    with counting_queries() as statements:
        assert "Answered in this round 200" in words(planner.get(HERE))
    assert len(statements) < 30
