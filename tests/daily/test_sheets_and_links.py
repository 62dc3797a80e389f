import re

import pytest

from app.files.calendar_feed import CalendarEvent, write_calendar
from app.model import Group
from app.store.tables.limitations import LimitationRow
from app.store.tables.workers import WorkerRow
from app.web.charts.qr import qr_code
from tests.daily.plant import MONDAY, PLAN, TUESDAY, at, press_line, sheets_of, stored, words

KINDS = ("worker", "station", "group", "cards", "week")


def bar_ana(line, date):
    line.add(LimitationRow(worker_id=line.workers["Ana"], limitations={"wrist": 3}, starts=date, ends=date))


def wall_of(line, client):
    page = client.post(f"/lines/{line.line_id}/wall")
    return re.search(r"/wall/[\w-]+", page.text)[0]


@pytest.mark.parametrize("by", KINDS)
def test_every_sheet_says_what_it_is_and_leads_to_the_live_version(line, supervisor, by):
    sheet = supervisor.get(f"{line.url()}/sheet?by={by}")
    for part in ("made-up line", "day shift", "1 mar", "08:00", "12:00–13:00", "revision 1", "ana", "press"):
        assert part in words(sheet).lower()
    live = f"/published?line={line.line_id}&week={MONDAY}" if by == "week" else f"{line.url()}?printed=1"
    assert qr_code(f"http://127.0.0.1{live}") in sheet.text
    assert not re.search("dBA|fatigue|dose", sheet.text)


@pytest.mark.parametrize("by", KINDS)
def test_a_day_that_is_no_longer_valid_is_not_printed(line, supervisor, by):
    bar_ana(line, MONDAY)
    sheet = words(supervisor.get(f"{line.url()}/sheet?by={by}"))
    assert "not valid" in sheet.lower()
    assert sheet.count("Press") == (2 * 4 if by == "week" else 0)


def test_the_workbook_holds_the_week_but_for_a_day_that_is_not_valid(line, supervisor):
    bar_ana(line, TUESDAY)
    book = sheets_of(supervisor.get(f"{line.url()}/workbook?week=true"))
    assert ["Ana", "Press", "Press", "Pack", "Pack", ""] in book["Mon 2027-03-01"]
    assert ["Press", "Ana", "Ana", "Ben", "Ben"] in book["Mon 2027-03-01 stations"]
    assert "no longer valid" in str(book["Tue 2027-03-02"])
    assert len(book["List"]) == 1 + 4 * 3 * 4


def test_the_group_sheet_draws_a_ring_until_a_repair_breaks_it(database, supervisor, propose, set_clock):
    line = stored(database, press_line(periods=2))
    plan = {"Ana": ("Press", "Pack"), "Ben": ("Pack", "Press"), "Cy": (None, None)}
    line.publish(plan, groups=[Group(stations=("Press", "Pack"), workers=("Ana", "Ben"))])
    address = f"{line.url()}/sheet?by=group"
    assert "Ring: Press, then Pack" in supervisor.supervise(line.line_id).get(address).text
    proposal = propose(f"{line.url()}/absent", worker=line.workers["Ana"], when="day")
    assert "In 1 group, the usual order of stations no longer holds" in words(proposal)
    supervisor.post(proposal.url.path, data={"way": 0})
    sheet = supervisor.get(address)
    assert "Ring:" not in sheet.text
    assert "Cy Press changed Pack changed" in words(sheet)


def test_namesakes_are_told_apart_by_badge(database, supervisor, propose, set_clock):
    line = stored(
        database, press_line([{"name": "Ana García", "id": badge} for badge in ("007", "008", "009")])
    )
    line.publish(dict(zip(line.workers, PLAN.values(), strict=True)))
    supervisor.supervise(line.line_id)
    assert "Ana García (008) Pack" in words(supervisor.get(f"{line.url()}/sheet"))
    proposal = propose(f"{line.url()}/absent", worker=line.workers["007"], when="day")
    assert "Ana García (009)08:00–10:00" in words(proposal)


def test_an_archived_worker_stays_on_old_sheets(line, supervisor, set_clock):
    with line.database.write() as db:
        db.get(WorkerRow, line.workers["Ana"]).archived = True
    set_clock(at("18:00"))
    assert "Ana Press Press Pack Pack" in words(supervisor.get(f"{line.url()}/sheet"))


def test_the_wall_follows_the_clock_and_ends_when_its_link_is_revoked(line, supervisor, nobody, set_clock):
    wall = wall_of(line, supervisor)
    set_clock(at("10:15"))
    assert "AnaPress 13:00 Pack" in words(nobody.get(wall))
    bar_ana(line, MONDAY)
    assert "being changed" in words(nobody.get(wall))
    assert "Ana" not in words(nobody.get(wall))
    supervisor.post(f"/lines/{line.line_id}/wall", data={"revoke": "on"})
    assert nobody.get(wall).status_code == 404
    assert wall_of(line, supervisor) != wall


def test_a_scanned_sheet_says_whether_it_is_out_of_date(line, supervisor, nobody, set_clock):
    wall = wall_of(line, supervisor)
    scanned = f"{wall}?shift={line.shift_id}&date={MONDAY}&printed=1"
    assert qr_code(f"http://127.0.0.1{scanned}") in supervisor.get(f"{line.url()}/sheet").text
    assert "is up to date" in words(nobody.get(scanned))
    line.publish(PLAN | {"Ana": PLAN["Cy"], "Cy": PLAN["Ana"]}, reason="Course")
    assert "out of date" in words(nobody.get(scanned))
    other = stored(line.database).publish()
    assert "Ana" not in words(nobody.get(f"{wall}?shift={other.shift_id}&date={MONDAY}"))
    set_clock(at("18:00", TUESDAY))
    assert "Ana" not in words(nobody.get(scanned))


def test_a_worker_sees_their_own_day_and_dose_and_nobody_elses(line, nobody):
    day = words(nobody.get(f"{line.personal_link('Ana')}/day"))
    assert "Monday 1 March" in day
    assert "08:00–12:00 Press 12:00–13:00 Break13:00–17:00 Pack" in day
    assert "Noise90.00 dBA, limit 90.00 dBA" in day
    assert "Ben" not in day
    bar_ana(line, TUESDAY)
    week = words(nobody.get(f"{line.personal_link('Ana')}/week?date={MONDAY}"))
    assert (week.count("08:00–12:00 Press"), week.count("being changed")) == (4, 1)


def test_the_calendar_feed_has_an_event_for_each_spell(line, nobody):
    bar_ana(line, TUESDAY)
    feed = nobody.get(f"{line.personal_link('Ana')}/calendar.ics")
    assert feed.headers["content-type"].startswith("text/calendar")
    assert "DTSTART:20270301T080000Z\r\nDTEND:20270301T120000Z\r\nSUMMARY:Press\r\n" in feed.text
    assert len(set(re.findall("UID:.*", feed.text))) == 10
    assert feed.text.count("STATUS:TENTATIVE") == 2


def test_calendar_text_is_escaped_and_folded_as_rfc_5545_says():
    title = "Ü" * 60 + ";a,b\\c\u2028END:VEVENT"
    feed = write_calendar("Mine", [CalendarEvent("1", 1, at("07:00"), at("08:00"), at("09:00"), title, "")])
    assert max(len(row.encode()) for row in feed.split("\r\n")) <= 75
    assert "SUMMARY:" + "Ü" * 60 + r"\;a\,b\\c\nEND:VEVENT" in feed.replace("\r\n ", "").split("\r\n")
