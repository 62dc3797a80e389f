import datetime as dt

import pytest
from sqlalchemy import delete, update

from app.model import InputError
from app.store.exposure import recent_history
from app.store.lines import set_periods
from app.store.plant import get_plant
from app.store.published import revisions
from app.store.tables.events import AbsenceRow, StationChangeRow
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import ShiftRow
from app.store.tables.workers import MemberRow, SkillRow, WorkerRow
from tests.daily.plant import MONDAY, PLAN, TUESDAY, WEEK, at, press_line, stored

SWAPPED = PLAN | {"Ana": PLAN["Ben"], "Ben": PLAN["Ana"]}
NIGHT = [("22:00", "00:00"), ("00:00", "02:00"), ("02:00", "04:00"), ("04:00", "06:00")]
ALL_NIGHT = {"Ana": ("Press",) * 4, "Ben": ("Pack",) * 4, "Cy": (None,) * 4}


def test_a_revision_replaces_a_day_and_leaves_the_old_one_as_it_was(line, database):
    before = line.rota().row
    with pytest.raises(InputError, match="Say why"):
        line.publish(SWAPPED)
    line.publish(SWAPPED, reason="Audit on Monday")
    assert line.plan() == SWAPPED
    assert line.plan(TUESDAY) == PLAN
    with database.read() as db:
        new, old = (row for row, _ in revisions(db, line.shift_id, MONDAY))
        assert (new.revision, new.reason, old.current, old.plan) == (2, "Audit on Monday", False, before.plan)


def test_publishing_the_same_plan_again_adds_no_revision(line):
    assert line.publish(reason="Again").rota().row.revision == 1


def test_a_plan_that_breaks_a_limit_is_never_published(database):
    line = stored(database)
    with pytest.raises(InputError, match="Ana is over the noise limit"):
        line.publish(ALL_NIGHT)
    assert line.rota() is None


def test_a_new_plan_for_a_shift_under_way_keeps_the_time_worked(line):
    later = PLAN | {"Ana": (None,) * 4, "Cy": PLAN["Ana"]}
    line.publish(later, now=at("10:30"), reason="Training")
    assert line.plan()["Ana"] == ("Press", "Press", None, None, None)
    assert line.plan()["Cy"] == (None, None, "Press", "Pack", "Pack")


def test_a_limitation_flags_only_the_days_on_which_it_holds(line):
    assert line.flagged() == []
    line.add(LimitationRow(worker_id=line.workers["Ana"], limitations={"wrist": 3}, starts=WEEK[3]))
    assert line.flagged() == WEEK[3:]


def test_a_measurement_flags_the_days_to_come_and_does_not_rewrite_the_past(line):
    assert line.flagged() == []
    line.edit_station("Press", exposure={"noise": 100}, name="Big press")
    assert line.flagged(now=at("18:00")) == WEEK[1:]
    [monday] = line.entries("Ana")
    assert monday.doses == {"noise": pytest.approx(1)}
    assert monday.station_minutes == {"Press": 240, "Pack": 240}


def test_a_missing_measurement_flags_the_day(line):
    line.edit_station("Press", exposure={})
    assert line.flagged() == WEEK


def test_a_qualification_that_expires_flags_the_days_after_it(database):
    stations = [{"name": "Press", "requires": ["press"]}, "Pack"]
    workers = [{"name": name, "skills": ["press"]} for name in PLAN]
    line = stored(database, press_line(workers, stations=stations, hazards={})).publish(dates=WEEK)
    assert line.flagged() == []
    with database.write() as db:
        db.execute(update(SkillRow).where(SkillRow.worker_id == line.workers["Ben"]).values(expires=TUESDAY))
    assert line.flagged() == WEEK[2:]


def test_a_flag_goes_when_its_cause_does(line, database):
    line.add(AbsenceRow(worker_id=line.workers["Ana"], first=TUESDAY, last=TUESDAY))
    assert line.flagged() == [TUESDAY]
    with database.write() as db:
        db.execute(delete(AbsenceRow))
    assert line.flagged() == []


def test_a_station_closed_on_friday_and_doubled_on_thursday_changes_only_those_dates(line):
    pack = line.stations["Pack"]
    line.add(
        StationChangeRow(station_id=pack, first=WEEK[4], last=WEEK[4], crew=0),
        StationChangeRow(station_id=pack, first=WEEK[3], last=WEEK[3], crew=2),
    )
    assert line.flagged() == WEEK[3:]
    assert "needs 2" in line.problems(WEEK[3])[0]
    assert "is closed" in line.problems(WEEK[4])[0]


def test_new_shift_times_flag_the_days_that_have_not_begun(line, database):
    with database.write() as db:
        set_periods(db, db.get(ShiftRow, line.shift_id), [{"start": "06:00", "end": "08:00"}])
    assert line.flagged(now=at("09:00")) == WEEK[1:]


@pytest.mark.parametrize("how", ["archived", "taken off the line"])
def test_a_removed_worker_flags_the_future_and_keeps_their_record(line, database, how):
    assert line.flagged() == []
    with database.write() as db:
        if how == "archived":
            db.get(WorkerRow, line.workers["Ana"]).archived = True
        else:
            db.execute(delete(MemberRow).where(MemberRow.worker_id == line.workers["Ana"]))
    assert line.flagged(now=at("11:00", TUESDAY)) == WEEK[1:]
    assert line.plan() == PLAN
    assert line.entries("Ana")[0].minutes_worked == 480


def test_a_waived_rule_needs_a_sign_off_which_covers_only_what_was_signed(database):
    workers = [{"name": "Ana", "limitations": {"wrist": 2}}, "Ben", "Cy"]
    line = stored(database, press_line(workers, rules={"high_bars_high": False}))
    with pytest.raises(InputError, match="needs a sign-off"):
        line.publish()
    line.publish(sign_off="Agreed with occupational health")
    assert line.rota().row.sign_off == "Agreed with occupational health"
    assert line.flagged() == []
    line.add(LimitationRow(worker_id=line.workers["Ben"], limitations={"wrist": 2}))
    assert line.flagged() == [MONDAY]


def test_nobody_is_published_in_two_places_at_once(database):
    crew = [{"name": name, "id": name} for name in PLAN]
    stored(database, press_line(crew, name="First")).publish()
    with pytest.raises(InputError, match="Ana works on First"):
        stored(database, press_line(crew, name="Second")).publish()


def test_the_dose_of_an_earlier_shift_on_another_line_counts(database):
    crew = [{"name": name, "id": name} for name in PLAN]
    stored(database, press_line(crew)).publish()
    evening = stored(database, press_line(crew, periods=[("18:00", "19:00")]))
    with pytest.raises(InputError, match=r"Ana is over the noise limit.*125"):
        evening.publish({"Ana": ("Press",), "Ben": ("Pack",), "Cy": (None,)})
    evening.publish({"Ana": (None,), "Ben": ("Pack",), "Cy": ("Press",)})


@pytest.mark.parametrize(("date", "hours"), [("2027-03-20", 8), ("2027-03-27", 7), ("2027-10-30", 9)])
def test_a_night_is_filed_under_its_start_and_follows_the_clocks(database, date, hours):
    date = dt.date.fromisoformat(date)
    with database.write() as db:
        plant = get_plant(db)
        plant.time_zone = "Europe/Berlin"
        db.add(plant)
    stations = [{"name": name, "exposure": {"noise": 85}} for name in ("Press", "Pack")]
    line = stored(database, press_line(periods=NIGHT, stations=stations)).publish(ALL_NIGHT, [date])
    [night] = line.entries("Ana", date, date + dt.timedelta(1))
    assert (night.date, night.minutes_worked) == (date, hours * 60)
    assert night.doses["noise"] == pytest.approx(hours / 16)  # OSHA allows 16 hours at 85 dBA


@pytest.mark.parametrize(
    ("dates", "flagged"),
    [({"ends": MONDAY}, WEEK[:1]), ({"starts": TUESDAY}, WEEK), ({"starts": WEEK[2]}, WEEK[1:])],
)
def test_a_restriction_that_overlaps_a_night_holds_for_all_of_it(database, dates, flagged):
    line = stored(database, press_line(periods=NIGHT)).publish(dates=WEEK)
    line.add(LimitationRow(worker_id=line.workers["Ana"], limitations={"wrist": 3}, **dates))
    assert line.flagged() == flagged


def test_an_absence_counts_in_the_record_even_if_nobody_repairs_the_plan(line):
    line.add(AbsenceRow(worker_id=line.workers["Ana"], first=MONDAY, last=TUESDAY, from_time="10:30"))
    [monday] = line.entries("Ana", MONDAY, TUESDAY)
    assert (monday.minutes_worked, monday.doses["noise"]) == (150, pytest.approx(2.5 / 4))


def test_history_sums_the_four_weeks_before_a_date(line, database):
    ana, press = line.workers["Ana"], str(line.stations["Press"])
    with database.read() as db:
        assert recent_history(db, [ana], MONDAY) == {}
        assert recent_history(db, [ana], WEEK[2])[ana].station_minutes[press] == 2 * 240
        late = recent_history(db, [ana], WEEK[4] + dt.timedelta(28))[ana]
    assert late.minutes == 480
    assert late.scores["fatigue"] > 0


def test_time_on_a_line_that_does_not_measure_a_hazard_is_not_counted_as_zero(database):
    crew = [{"name": name, "id": name} for name in PLAN]
    morning = press_line(crew, periods=[("06:00", "12:00")], stations=["Press", "Pack"], hazards={})
    day = {"Ana": ("Press",), "Ben": ("Pack",), "Cy": (None,)}
    stored(database, morning).publish(day)
    with pytest.raises(InputError, match=r"Ana is over the noise limit.*125"):  # 6 h of 8, and 2 h of 4
        stored(database, press_line(crew, periods=[("13:00", "15:00")])).publish(day)


def test_a_station_removed_in_mid_shift_keeps_the_time_worked_there(line, supervisor, propose, set_clock):
    set_clock(at("11:00"))
    line.edit_station("Press", archived=True)
    supervisor.post(propose(f"{line.url()}/repair").url.path, data={"way": 0})
    assert line.entries("Ana")[0].station_minutes == {"Press": 180, "Pack": 240}
    assert line.flagged([MONDAY], at("11:01")) == []
