import datetime as dt
import math

import pytest
from sqlalchemy import select

from app.store.personal_data import erase_personal_data
from app.store.tables.audit import AuditEntry
from app.store.tables.workers import WorkerRow
from tests.daily.plant import MONDAY, PLAN, TUESDAY, WEEK, at, press_line, sheets_of, stored, words

DATES = f"first={MONDAY}&last=2027-03-31"


def table(book, name):
    start = next(number for number, row in enumerate(book[name]) if "Worker" in row)
    return [dict(zip(book[name][start], row, strict=True)) for row in book[name][start + 1 :]]


def test_the_record_holds_only_time_that_has_been_worked(line, planner, set_clock):
    set_clock(at("10:00", TUESDAY))
    page = words(planner.get(f"/exposure?worker={line.workers['Ana']}&{DATES}"))
    assert "Tue 2 Mar 2027 Made-up line Press 2 h 85.00 dBA" in page  # half the dose is 5 dB less
    assert "Mon 1 Mar 2027 Made-up line Press 4 hPack 4 h 90.00 dBA" in page  # a line for each station
    assert "Wed 3 Mar 2027" not in page
    assert "Ana 210 h" in words(planner.get(f"/exposure?{DATES}"))


@pytest.mark.parametrize(("by", "bars"), [("day", 6), ("week", 2), ("month", 1)])
def test_the_chart_has_a_bar_for_each_stretch(line, planner, set_clock, by, bars):
    line.publish(dates=[MONDAY + dt.timedelta(7)])
    set_clock(at("12:00", dt.date(2027, 4, 1)))
    page = planner.get(f"/exposure?worker={line.workers['Ana']}&{DATES}&by={by}")
    assert page.text.count('class="series"') == bars


def test_the_export_keeps_the_measurements_of_the_time(line, planner, set_clock):
    line.edit_station("Press", exposure={"noise": 90})
    line.publish(dates=WEEK[1:], now=at("18:00"), reason="Measured again")
    set_clock(at("18:00", TUESDAY))
    book = sheets_of(planner.get(f"/exposure/export?line={line.line_id}&{DATES}"))
    days = [row for row in table(book, "Days") if row["Worker"] == "Ana"]
    assert [row["Highest share of limit (%)"] for row in days] == [100, 50]
    week = table(book, "Weeks")[0]
    assert (week["Days worked"], week["Hours at stations"], week["Highest daily dose"]) == (2, 16, 90)
    assert week["Mean daily dose"] == pytest.approx(90 + 16.61 * math.log10(0.75), abs=0.001)
    assert table(book, "Months")[-1]["Highest daily dose"] == "no noise dose"
    assert [row[3] for row in book["Measurements"] if row[1] == "Press"] == ["90", "95"]
    assert len(table(book, "Work")) == 2 * 3 * 2


def test_a_measurement_of_several_parts_is_exported_in_words(database, planner, set_clock):
    stations = [{"name": "Press", "movements": {}, "exposure": {"hav": {"acceleration": 3, "contact": 0.5}}}]
    made = press_line(["Ana"], stations=stations, hazards={"hav": {"kind": "vibration"}})
    line = stored(database, made).publish({"Ana": ("Press",) * 4})
    set_clock(at("18:00"))
    book = sheets_of(planner.get(f"/exposure/export?line={line.line_id}&{DATES}"))
    assert book["Measurements"][-1][3] == "acceleration 3, contact 0.5"


def test_two_shifts_on_one_date_add_up(database, planner, set_clock):
    crew = [{"name": name, "id": name} for name in PLAN]
    short = {"Ana": ("Press",), "Ben": ("Pack",), "Cy": (None,)}
    for hours in (("08:00", "09:00"), ("18:00", "19:00")):
        line = stored(database, press_line(crew, periods=[hours])).publish(short)
    set_clock(at("20:00"))
    assert "Press 2 h 85.00 dBA" in words(planner.get(f"/exposure?worker={line.workers['Ana']}"))


def test_a_personal_limit_shows_only_with_medical_access_and_is_audited(
    database, planner, nurse, nobody, set_clock
):
    line = stored(database, press_line(["Ana", "Ben", {"name": "Cy", "limits": {"noise": 0.25}}])).publish()
    set_clock(at("20:00"))
    address = f"/exposure?worker={line.workers['Cy']}"
    for page in (planner.get(address), nobody.get(f"{line.personal_link('Cy')}/day?date={MONDAY}")):
        assert "limit 90.00 dBA" in words(page)
    assert "limit 80.00 dBA" in words(nurse.get(address))
    with database.read() as db:
        [entry] = db.scalars(select(AuditEntry).where(AuditEntry.action == "medical.read"))
    assert (entry.account_id, entry.worker_id) == (nurse.viewer.id, line.workers["Cy"])


def test_erasure_leaves_the_record_whole_and_nameless(line, planner, set_clock):
    draft = line.draft(PLAN | {"Ben": PLAN["Cy"], "Cy": PLAN["Ben"]})
    planner.post(
        f"/plans/{draft}/publish", data={"first": MONDAY, "reason": "Ana asked", "monitor_name_0": "Ana"}
    )
    assert line.rota().teams[0].monitor_name == "Ana"
    with line.database.write() as db:
        erase_personal_data(db, db.get(WorkerRow, line.workers["Ana"]))
    set_clock(at("20:00"))
    for address in (f"/exposure?worker={line.workers['Ana']}", line.url(), f"{line.url()}/sheet?by=group"):
        page = words(planner.get(address))
        assert "Ana" not in page
        assert "Erased worker" in page
        assert "Press" in page
