import datetime as dt

import pytest
from sqlalchemy import select

from app.measures.rules.eligibility import eligible
from app.store.tables.audit import AuditEntry
from tests.daily.plant import stored
from tests.pages import error_at, fields_in, words
from tests.web.plant.pages import Plant, submit

MONDAY, TUESDAY, WEDNESDAY = (dt.date(2150, 3, day) for day in (2, 3, 4))
STATIONS = [
    {"name": "Press", "movements": {"pinching": 3}},
    {"name": "Pack", "movements": {"pinching": 1}, "skills": ["standing"]},
    {"name": "Desk", "movements": {}},
    {"name": "New"},
]


@pytest.fixture
def plant(database):
    return Plant(
        database, STATIONS, periods=[("22:00", "02:00"), ("02:00", "06:00")], rules={"high_bars_high": True}
    )


def add(nurse, plant, typed):
    return submit(nurse, f"{plant.worker('Ana')}/limitations/new", typed)


@pytest.mark.parametrize(
    ("typed", "ruled_out"),
    [
        ({"level.pinching": "1"}, ["New"]),
        ({"level.pinching": "2"}, ["Press", "New"]),
        ({"level.pinching": "3"}, ["Press", "Pack", "New"]),
        ({"cannot": "standing"}, ["Pack"]),
        ({"barred": "3"}, ["Desk"]),
    ],
)
def test_the_preview_shows_what_plans_then_keep_to(nurse, planner, plant, typed, ruled_out):
    names = [station["name"] for station in STATIONS]
    preview = nurse.post(f"{plant.worker('Ana')}/limitations/preview", data=typed).text
    assert [name for name in names if f"<strong>{name}</strong>" in preview] == ruled_out
    assert eligible(plant.line()).all()
    add(nurse, plant, typed)
    assert eligible(plant.line())[0].tolist() == [name not in ruled_out for name in names]
    assert f"Made-up line : {', '.join(ruled_out)} " in words(planner.get(plant.worker("Ana")))


def test_an_entry_that_no_station_lists_is_pointed_out(nurse, plant):
    preview = nurse.post(f"{plant.worker('Ana')}/limitations/preview", data={"cannot": "hearing"})
    assert "No station lists hearing" in preview.text


@pytest.mark.parametrize(
    ("dates", "free_on"), [({"ends": MONDAY}, TUESDAY), ({"starts": TUESDAY}, MONDAY - dt.timedelta(days=1))]
)
def test_any_overlap_holds_for_the_whole_of_mondays_night_shift(nurse, plant, dates, free_on):
    add(nurse, plant, {"level.pinching": "3"} | {name: str(date) for name, date in dates.items()})
    assert plant.line(MONDAY).worker("Ana").limitations == {"pinching": 3}
    assert plant.line(free_on).worker("Ana").limitations == {}


def test_stepwise_return_and_minutes_at_a_station(nurse, plant):
    steps = {"step.from.1": "2150-03-02", "step.minutes.1": "240", "step.from.2": "2150-03-04"}
    page = add(nurse, plant, steps | {"step.minutes.2": "480", "starts": "2150-03-02", "minutes.1": "120"})
    assert "From 4 Mar 2150 at most 8 h of work a day" in words(page)
    days = (dt.date(2150, 2, 28), MONDAY, TUESDAY, WEDNESDAY)
    assert [plant.line(day).worker("Ana").max_work_minutes for day in days] == [None, 240, 240, 480]
    assert plant.line(MONDAY).worker("Ana").max_minutes == {"Press": 120}


@pytest.mark.parametrize(
    ("typed", "field", "error"),
    [
        ({"ends": "2020-01-01"}, "ends", "before the first day"),
        ({"review": "03/04/2150"}, "review", "year-month-day"),
        ({"minutes.1": "-5"}, "minutes.1", "0 or more"),
        ({"step.from.1": "2150-01-01"}, "step.minutes.1", "Fill this in"),
        ({"step.from.1": "2020-01-01", "step.minutes.1": "60"}, "step.from.1", "outside"),
    ],
)
def test_a_fault_stands_beside_its_field(nurse, plant, typed, field, error):
    page = add(nurse, plant, typed | {"level.pinching": "3"})
    assert error in error_at(page, field)
    assert fields_in(page)["level.pinching"] == ["3"]
    assert not plant.line().worker("Ana").limitations


def test_nothing_typed_is_dropped_in_silence(nurse, plant):
    assert "limits nothing yet" in add(nurse, plant, {}).text
    opened = nurse.get(f"{plant.worker('Ana')}/limitations/new")
    nurse.post(f"{plant.station('Desk')}/archive")
    page = submit(nurse, f"{plant.worker('Ana')}/limitations/new", {"barred": ["1", "3"]}, opened)
    assert "no longer listed" in page.text


def test_a_bar_on_an_archived_station_survives_an_edit(nurse, plant):
    add(nurse, plant, {"barred": "3"})
    nurse.post(f"{plant.station('Desk')}/archive")
    submit(nurse, f"{plant.worker('Ana')}/limitations/1", {"level.legflexion": "1"})
    nurse.post(f"{plant.station('Desk')}/restore")
    assert plant.line().worker("Ana").barred == ("Desk",)


def test_a_passed_review_is_listed_and_lifts_nothing(nurse, plant):
    add(nurse, plant, {"level.pinching": "3", "starts": "2020-01-01", "review": "2020-06-01"})
    assert "1 review is due" in words(nurse.get("/limitations"))
    assert plant.line().worker("Ana").limitations == {"pinching": 3}


def test_reading_and_changing_are_logged_without_the_facts(nurse, plant, database):
    add(nurse, plant, {"level.pinching": "3"})
    submit(nurse, f"{plant.worker('Ana')}/limitations/1", {"ends": "2000-01-01"})
    with database.read() as db:
        entries = db.scalars(select(AuditEntry).where(AuditEntry.account_id == nurse.viewer.id)).all()
    assert [entry.action for entry in entries] == ["medical.change", *["medical.read"] * 3]
    assert {(entry.worker_id, entry.detail) for entry in entries} == {
        (plant.worker_ids["Ana"], "limitations")
    }


def test_what_a_file_brought_is_shown_and_can_be_lifted(nurse, database):
    change = {"worker": "Ana", "first": "2020-01-01", "set": {"limitations": {"pinching": 3}}}
    workers = [{"name": "Ana", "barred": ["Desk"], "cannot": ["standing"]}]
    plant = Plant(database, STATIONS, workers, changes=[change], date="2020-01-01")
    url = f"{plant.worker('Ana')}/limitations"
    text = words(nurse.get(url))
    assert all(
        fact in text for fact in ("Unable pinching", "Abilities lacking standing", "No station is left")
    )
    nurse.post(f"{url}/uploaded/remove", data={"bar": 1, "change": 1})
    assert eligible(plant.line())[0].tolist() == [True, False, True, True]


def test_a_medical_word_reaches_nobody_without_medical_access(nurse, planner, admin, database):
    ana = {"name": "Ana", "limitations": {"quokka lifting": 3}, "cannot": ["quokka taming"]}
    plant = Plant(database, STATIONS, [ana | {"max_minutes": {"Desk": 177}}, "Ben"])
    pages = ("", "/stations", "/workers", "/skills", "/skills?by=skill", "/rules", "/rules/pins?station=4")
    urls = [*(plant.url + page for page in pages), plant.station("New"), "/catalogue", "/workers"]
    urls += [plant.worker("Ana") + page for page in ("", "/data", "/export", "/limitations")]
    assert "quokka" in nurse.get(f"{plant.worker('Ana')}/limitations").text
    for text in [*(planner.get(url).text for url in urls), admin.get("/audit").text]:
        assert "quokka" not in text.lower()
    assert "Ana Day shift 3 of 4 New" in words(planner.get(f"{plant.url}/workers"))


def test_the_preview_warns_where_a_rule_that_is_off_lets_a_station_through(nurse, plant):
    submit(nurse, f"{plant.url}/rules", {"high_bars_high": None})
    preview = nurse.post(f"{plant.worker('Ana')}/limitations/preview", data={"level.pinching": "2"})
    assert "medical rules is off: Press." in words(preview)


def test_a_published_day_that_a_new_limitation_breaks_is_pointed_out_at_once(nurse, database):
    daily = stored(database).publish(dates=[MONDAY])
    page = submit(nurse, f"/workers/{daily.workers['Ana']}/limitations/new", {"level.wrist": "3"})
    assert "1 published day no longer keeps every rule" in words(page)
    assert "no longer keeps" in nurse.get(f"/lines/{daily.line_id}").text
