import pytest
from sqlalchemy import update

from app.insight.aims import aims_for, goal_for
from app.solve import published_methods
from app.store.lines import add_shift, create_line
from app.store.plant import plant_today
from app.store.tables.events import AbsenceRow
from app.store.tables.lines import LineRow
from app.store.tables.workers import MemberRow
from tests.pages import error_at, fields_in, table, words
from tests.storing import counting_queries, stored
from tests.support import case, make_line
from tests.web.results.pages import ask, last_run, planned, verdict

STATIONS = [
    {"name": "Press", "movements": {"Arm flexion": 3}, "position": {"x": 0, "y": 0}},
    {"name": "Pack", "movements": {"Trunk flexion": 2}, "position": {"x": 30, "y": 40}},
]


@pytest.fixture
def imported(database):
    return stored(database, make_line(STATIONS, [{"name": "Ana", "ranking": ["Pack"]}, "Ben", "Cy"]))


def test_names_alone_give_a_plan_that_rotates(database, planner, finish_runs):
    line_id = stored(database, make_line(["Press", "Pack"], ["Ana", "Ben"])).line_id
    days = table(planned(planner, finish_runs, line_id), "grid")
    assert sorted(days.values()) == [["Pack", "Press"], ["Press", "Pack"]]


def test_an_empty_line_says_what_is_missing(database, planner):
    with database.write() as db:
        line_id = create_line(db, "New").id
    assert "New has no stations yet" in words(planner.get(f"/lines/{line_id}/plan"))
    assert ask(planner, line_id).status_code == 422
    assert last_run(database) is None


def test_stations_that_lack_the_same_measurement_are_named_together(database, planner):
    line_id = stored(database, make_line(STATIONS, ["Ana", "Ben"])).line_id
    with database.write() as db:
        db.get(LineRow, line_id).hazards = {"noise": {"kind": "noise", "standard": "eu"}}
    assert 'Press, Pack: "noise" was not measured' in words(planner.get(f"/lines/{line_id}/plan"))


def test_a_line_without_its_medical_data_is_not_planned(database, planner):
    line_id = stored(database, make_line(STATIONS, ["Ana", "Ben"], redacted=True)).line_id
    assert "medical data was left out" in words(ask(planner, line_id))
    assert last_run(database) is None


def test_the_lines_own_goal_and_rotation_are_the_default(database, planner):
    line = case("preferences-rotating")
    ask(planner, stored(database, line).line_id)
    asked, _ = last_run(database)
    assert asked.goal == ({"preference": 1, "competence": 1, "risk": 1},)
    assert (asked.rules.rotation, asked.rules.max_visits) == ("free", 1)


def test_every_choice_reaches_the_run(database, planner, imported):
    choices = {
        "own_weights": "on",
        "weight.fatigue": "2,5",
        "weight.preference": "1",
        "level.preference": "2",
    }
    choices |= {"rotation": "cyclic", "ring_size": "3", "threshold": "2", "divisor": "4", "seed": "7"}
    ask(
        planner, imported.line_id, **choices, **{"movement.armflexion": "0.5"}, date="2031-03-04", seconds="3"
    )
    line, options = last_run(database)
    assert line.goal == ({"fatigue": 2.5}, {"preference": 1})
    assert (line.rules.rotation, line.rules.ring_size, str(line.date)) == ("cyclic", 3, "2031-03-04")
    assert dict(line.settings.fatigue) == {"threshold": 2, "divisor": 4, "weights": {"Arm flexion": 0.5}}
    assert (options["seed"], options["seconds"], options["iterations"]) == (7, 3, 60)


def test_plan_again_starts_from_the_same_choices(planner, imported):
    run_id = ask(planner, imported.line_id, aim="wishes", rotation="cyclic", seed="9").url.path.split("/")[-1]
    again = fields_in(planner.get(f"/lines/{imported.line_id}/plan?like={run_id}"))
    assert (again["aim"], again["rotation"], again["seed"]) == (["wishes"], ["cyclic"], ["9"])


@pytest.mark.parametrize("query", ["like=99999999999999999999", "like=7", "shift=x&date=soon&rotation=%3C"])
def test_a_mangled_address_is_no_crash(planner, imported, query):
    assert planner.get(f"/lines/{imported.line_id}/plan?{query}").status_code < 500


def test_short_walks_join_the_goal(database, planner, imported):
    ask(planner, imported.line_id, aim="fatigue", short_walks="on")
    (level,) = last_run(database)[0].goal
    # A walk is 50 m and a period's fatigue a few points, so at face value walking would decide alone.
    assert level["fatigue"] == 1
    assert 0 < level["walking"] < 0.05


def test_the_shift_and_the_days_absences_count(database, planner, finish_runs, imported):
    with database.write() as db:
        night = add_shift(db, imported.line_id, "Night", [{"start": "22:00", "end": "02:00"}]).id
        db.execute(update(MemberRow).values(shift_id=night))
        today = plant_today(db)
        db.add(AbsenceRow(worker_id=imported.worker_ids["Ana"], first=today, last=today))
    page = planned(planner, finish_runs, imported.line_id, shift=night)
    assert table(page, "grid")["Ana"] == ["Away"]
    assert "22:00–02:00" in page.text


@pytest.mark.parametrize(
    ("field", "typed", "others"),
    [
        ("ring_size", "1", {"rotation": "cyclic"}),
        ("seconds", "soon", {}),
        ("seconds", "999999", {}),
        ("divisor", "0", {}),
        ("date", "03/04/2027", {}),
        ("weight.fatigue", "-1", {"own_weights": "on"}),
        ("crew-heuristic.shuffles", "2.5", {"method": "crew-heuristic"}),
    ],
)
def test_a_wrong_value_stays_beside_its_error(database, planner, imported, field, typed, others):
    page = ask(planner, imported.line_id, **{field: typed}, **others)
    assert page.status_code == 422
    assert error_at(page, field)
    assert fields_in(page)[field] == [typed]
    assert last_run(database) is None


def test_an_aim_without_data_and_another_lines_shift_are_refused(database, planner, imported):
    assert "lacks the data" in error_at(ask(planner, imported.line_id, aim="skills"), "aim")
    other = stored(database, make_line(["S"], ["W"], name="Other"))
    assert error_at(ask(planner, imported.line_id, shift=other.shift_id), "shift")
    assert last_run(database) is None


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"method": "rga", "rotation": "cyclic"}, "3 workers do not divide into rings of 2"),
        ({"method": "crew-heuristic"}, "needs a hazard with a daily limit"),
    ],
)
def test_a_method_that_cannot_take_the_line_is_refused_on_the_form(database, planner, choices, cause):
    line_id = stored(database, make_line(STATIONS, ["Ana", "Ben", "Cy"])).line_id
    assert cause in error_at(ask(planner, line_id, **choices), "method")
    assert last_run(database) is None


def test_every_published_method_is_offered(planner, imported):
    page = planner.get(f"/lines/{imported.line_id}/plan").text
    assert all(f'name="method" value="{method}"' in page for method in published_methods())


@pytest.mark.parametrize(("rotation", "preference"), [("no", "152.000"), ("yes", "249.000")])
def test_a_published_method_takes_its_settings(database, planner, finish_runs, rotation, preference):
    """Scenarios AP and APR of Asensio-Cuesta et al. 2019, with places counted from 1."""
    line_id = stored(database, case("preferences-fixed")).line_id
    choices = {"method": "gs-preferences", "gs-preferences.rotation": rotation}
    assert f"Workers' wishes {preference}" in words(planned(planner, finish_runs, line_id, **choices))


def test_a_published_method_that_breaks_a_rule_is_not_shown_as_valid(database, planner, finish_runs):
    loud = [{"name": name, "exposure": {"noise": 105}} for name in ("Press", "Saw")]
    line = make_line(loud, ["Ana", "Ben"], hazards={"noise": {"kind": "noise", "standard": "osha"}})
    line_id = stored(database, line).line_id
    page = planned(planner, finish_runs, line_id, method="gs-preferences")
    assert verdict(page) == "This plan breaks a rule, so it must not be used."
    assert f"{page.url.path}/publish" not in page.text
    assert planner.get(f"{page.url.path}/sheet").url.path == page.url.path


def test_balanced_lets_no_score_drown_the_others():
    """Places run to 17 here and risk to several hundred, so equal weights would be no balance."""
    line = case("preferences-fixed")
    (level,) = goal_for(line, next(aim for aim in aims_for(line) if aim.key == "balanced"))
    scaled = line.settings.risk.changed(**{name: 100 * value for name, value in line.settings.risk})
    louder = line.changed(settings=line.settings.changed(risk=scaled))
    (again,) = goal_for(louder, next(aim for aim in aims_for(louder) if aim.key == "balanced"))
    for score in ("preference", "competence"):
        assert again[score] / again["risk"] == pytest.approx(100 * level[score] / level["risk"], rel=0.06)


def test_runs_are_listed_in_a_fixed_number_of_queries(planner, finish_runs, imported):
    counts = []
    for seeds in ([1], [2, 3, 4]):
        for seed in seeds:
            planned(planner, finish_runs, imported.line_id, seed=seed)
        with counting_queries() as statements:
            page = planner.get(f"/lines/{imported.line_id}/runs")
        counts.append(len(statements))
    assert page.text.count("/input") == 4
    assert counts[0] == counts[1]
