import datetime as dt

import pytest

from app.files.line_file import line_to_data, parse_line
from app.measures.rules.eligibility import bars
from app.model import InputError
from app.model.dated import line_on
from tests.support import make_line

MONDAY, TUESDAY, WEDNESDAY, THURSDAY, FRIDAY, SATURDAY = (dt.date(2027, 3, day) for day in range(1, 7))
NIGHT = [("22:00", "02:00"), ("02:00", "06:00")]


def dated(*changes, periods=2, workers=("Ana", "Ben"), stations=("Press", "Pack"), **keys):
    return make_line(stations, workers, periods, date=str(MONDAY), changes=list(changes), **keys)


def is_barred(line, date, station="Press"):
    day = line_on(line, date)
    return bool(bars(day, day.worker("Ana"), day.station(station)))


@pytest.mark.parametrize("dates", [{"last": str(MONDAY)}, {"first": str(TUESDAY)}])
def test_any_overlap_makes_a_restriction_hold_for_the_whole_night(dates):
    assert is_barred(dated({"worker": "Ana", "set": {"barred": ["Press"]}, **dates}, periods=NIGHT), MONDAY)


@pytest.mark.parametrize("periods", [2, [("16:00", "20:00"), ("20:00", "24:00")]])
def test_a_shift_that_ends_by_midnight_is_untouched_by_tomorrow(periods):
    line = dated({"worker": "Ana", "first": str(TUESDAY), "set": {"barred": ["Press"]}}, periods=periods)
    assert [is_barred(line, date) for date in (MONDAY, TUESDAY)] == [False, True]


@pytest.mark.parametrize("periods", [2, NIGHT])
def test_a_closure_and_a_larger_crew_change_only_their_dates(periods):
    line = dated(
        {"station": "Press", "first": str(FRIDAY), "last": str(FRIDAY), "set": {"crew": 0}},
        {"station": "Press", "first": str(THURSDAY), "last": str(THURSDAY), "set": {"crew": 2}},
        periods=periods,
    )
    dates = (WEDNESDAY, THURSDAY, FRIDAY, SATURDAY)
    assert [line_on(line, date).station("Press").crew for date in dates] == [1, 2, 0, 1]


def test_a_change_never_lifts_a_restriction():
    ana = {"name": "Ana", "limitations": {"Neck turning": 3}, "barred": ["Pack"], "max_work_minutes": 120}
    change = {"limitations": {"neck  turning": 1, "pinching": 2}, "barred": [], "max_work_minutes": None}
    worker = line_on(dated({"worker": "Ana", "set": change}, workers=[ana])).worker("Ana")
    assert worker.limitations == {"Neck turning": 3, "pinching": 2}
    assert (worker.barred, worker.max_work_minutes) == (("Pack",), 120)


def test_a_skill_counts_only_if_held_throughout_the_night():
    stations = [{"name": "Press", "requires": ["press"]}]
    gained = {"worker": "Ana", "first": str(TUESDAY), "set": {"skills": ["press"]}}
    line = dated(gained, periods=NIGHT, stations=stations)
    assert [is_barred(line, date) for date in (MONDAY, TUESDAY)] == [True, False]
    lost = {"worker": "Ana", "first": str(WEDNESDAY), "set": {"skills": []}}
    line = dated(lost, periods=NIGHT, stations=stations, workers=[{"name": "Ana", "skills": ["press"]}])
    assert [is_barred(line, date) for date in (MONDAY, TUESDAY)] == [False, True]


def test_hours_follow_the_clocks_on_each_date():
    line = make_line(["Press"], ["Ana"], NIGHT, date="2027-03-26", time_zone="Europe/Berlin")
    nights = [line_on(line, dt.date(2027, 3, day)) for day in (26, 27, 28)]
    assert [sum(span.hours for span in night.spans) for night in nights] == [8, 7, 8]


def test_changes_survive_the_file():
    line = dated({"worker": "Ana", "first": str(TUESDAY), "set": {"away": [1, 2]}})
    assert parse_line(line_to_data(line)).changes == line.changes


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ({"set": {"crew": 0}}, 'changes[0]: must name either a "worker" or a "station"'),
        (
            {"worker": "Anna", "set": {"away": [1]}},
            'changes[0].worker: there is no worker "Anna". Did you mean "Ana"?',
        ),
        (
            {"worker": "Ana", "first": "2027-03-02", "last": "2027-03-01", "set": {"away": [1]}},
            "changes[0].last",
        ),
        ({"worker": "Ana"}, "changes[0].set: must say what changes"),
        ({"worker": "Ana", "set": {"limitation": {"pinching": 3}}}, 'Did you mean "limitations"?'),
        ({"worker": "Ana", "set": {"limitations": {"pinching": 4}}}, "changes[0].set.limitations.pinching"),
        (
            {"worker": "Ana", "set": {"barred": ["Pres"]}},
            'changes[0].set.barred (Ana): there is no station "Pres"',
        ),
        ({"worker": "Ana", "set": {"away": [3]}}, "changes[0].set.away (Ana): there is no period 3"),
        ({"station": "Press", "set": {"name": "Saw"}}, "changes[0].set.name"),
        ({"station": "Press", "set": {"exposure": {"dust": 1}}}, 'there is no hazard "dust"'),
    ],
)
def test_a_wrong_change_is_told_with_its_place(change, told):
    with pytest.raises(InputError) as error:
        dated(change)
    assert told in str(error.value)


def test_dated_changes_need_the_lines_date():
    with pytest.raises(InputError, match='needs a "date"'):
        make_line(
            ["Press"], ["Ana"], changes=[{"worker": "Ana", "first": "2027-03-01", "set": {"away": [1]}}]
        )
