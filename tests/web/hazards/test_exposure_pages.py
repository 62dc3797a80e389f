import re
from random import Random

import pytest
from sqlalchemy import select

from app.measures.registry import hazard_kinds
from app.store.personal_data import erase_personal_data
from app.store.tables.workers import WorkerRow
from tests.hazards.lines import lifter, line_with, random_hazard, three_lifting_jobs
from tests.pages import words
from tests.storing import count_iterations, stored_plan
from tests.support import case, case_data, make_line

OSHA = {"kind": "noise", "standard": "osha"}
STATIONS = ["Knock-out", "Inspection", "Grinding", "Packing", "Deburring"]
RING = {f"Worker {n + 1}": tuple(STATIONS[(n + period) % 5] for period in range(4)) for n in range(5)}


@pytest.mark.parametrize("page", ["exposure", "report"])
def test_the_page_says_that_rotation_raises_the_mean(database, planner, page):
    text = words(planner.get(f"{stored_plan(database, *three_lifting_jobs())}/{page}"))
    assert "raises the mean from 49.2 % to 65.9 %" in text
    assert re.search(r"(Ana|Ben) and (Ben|Cem) are worse off", text)
    assert "this rotation makes things worse" in text
    assert "Everyone stays within" not in text


@pytest.mark.parametrize("page", ["exposure", "report"])
def test_a_dose_a_hair_over_its_limit_looks_over(database, planner, page):
    plan = stored_plan(database, line_with(OSHA, [90.0004], (240, 240)), {"Ana": ("S0", "S0")})
    text = words(planner.get(f"{plan}/{page}"))
    assert "H: the highest is 90.0004 dBA, against a limit of 90.0000 dBA" in text
    assert "Do not use it" in text and "Over the limit" in text and "100.1 %" in text
    assert "100.0 %" not in text and "Everyone stays within" not in text


def test_the_report_gives_inputs_method_sources_limits_and_results(database, nurse):
    text = words(nurse.get(f"{stored_plan(database, case('every-hazard'), RING)}/report"))
    for expected in (
        "Confidential",
        "06:00–08:00: 95 dBA",
        "8 m/s² for 60 % of the time",
        "maximum oxygen uptake 2.6 L/min",
        "floor to knuckle 11 kg",
        "Duration multiplier, up to 120 minutes 2 unconfirmed",
        "29 CFR 1910.95",
        "Peak and impulse noise are not modelled",
        "Action level 85.00 dBA",
        "Index used",
        "Sampled mean ± SD",
    ):
        assert expected in text


def with_other_medical_data():
    workers = case_data("every-hazard")["workers"]
    workers[2]["hazard_capacity"] = {"lifting": {"group": "Higher"}, "energy": {"oxygen_uptake": 2.9}}
    workers[3]["limits"] = {"energy": 2600, "noise": 0.95}
    return workers


def test_without_medical_access_no_figure_depends_on_medical_data(database, planner, nurse):
    unenforced = {
        name: each | {"enforce": False} for name, each in case_data("every-hazard")["hazards"].items()
    }
    plans = [
        stored_plan(
            database, case("every-hazard", hazards=unenforced, **keys).changed(name=f"Line {number}"), RING
        )
        for number, keys in enumerate(({}, {"workers": with_other_medical_data()}))
    ]

    def figures(client, page):
        """All but the verdict, which stays true, and the plan's own number and time."""
        texts = (client.get(f"{plan}/{page}").text.partition('aria-label="All hazards"')[2] for plan in plans)
        return [re.sub(r'(href|action|value)="[^"]*"|<dt>Made</dt>.*', "", text) for text in texts]

    for page in ("report", *(f"exposure?hazard={name}" for name in ("noise", "energy", "lifting"))):
        one, other = figures(planner, page)
        assert one == other != ""
        assert len(set(figures(nurse, page))) == 2
    assert len(set(figures(nurse, "report?medical=no"))) == 1


def test_the_verdict_counts_a_personal_limit_without_telling_it(database, planner, nurse):
    line = line_with(OSHA, [88], workers=[{"name": "Ana", "limits": {"h": 0.25}}])
    address = stored_plan(database, line, {"Ana": ("S0",)}) + "/exposure"
    assert "limit 80.00 dBA" in words(nurse.get(address))
    text = words(planner.get(address))
    assert "This day is more than Ana may do" in text and "Do not use it" in text
    assert "80.00" not in text and "Everyone stays within" not in text


def test_redesign_advice_is_worked_out_on_request_and_joins_the_report(database, planner, finish_runs):
    line = line_with(OSHA, [103, 70], (120,) * 4, ["Ana", "Ben"])
    plan = stored_plan(database, line, {"Ana": ("S0", "S1") * 2, "Ben": ("S1", "S0") * 2})
    assert "Redesign first" in words(planner.get(f"{plan}/exposure"))
    waiting = planner.post(f"{plan}/redesign")
    count_iterations(database)
    finish_runs()
    for page in (planner.get(waiting.url), planner.get(f"{plan}/report")):
        assert "S0 at 95 dBA would be enough" in words(page)


def test_namesakes_and_markup_in_names(database, planner):
    workers = [{"name": "Ana <b>", "id": badge} for badge in ("007", "008")]
    line = line_with(OSHA, [92, 80], (240, 240), workers, name="<i>din</i> & {}")
    plan = stored_plan(database, line, {"007": ("S0", "S1"), "008": ("S1", "S0")})
    for page in (planner.get(f"{plan}/exposure"), planner.get(f"{plan}/report")):
        assert "Ana <b> (007)" in words(page) and "Ana <b> (008)" in words(page)
        assert "<i>din</i> & {}: the highest is" in words(page)
        assert "<b>" not in page.text and "<i>" not in page.text


def test_a_line_without_hazards_says_so(database, planner):
    plan = stored_plan(database, make_line(["S"], ["Ana"]), {"Ana": ("S", "S")})
    assert "Add a hazard" in words(planner.get(f"{plan}/exposure"))
    assert "no exposure limit was assessed" in words(planner.get(f"{plan}/report"))


@pytest.mark.parametrize("kind", hazard_kinds())
def test_days_with_no_dose_no_limit_or_no_work_can_be_shown(database, nurse, kind):
    random = Random(1)
    hazard = {"kind": "sum", "enforce": False} if kind == "sum" else random_hazard(kind, random)
    nothing = {
        "ocra": {"actions": 0},
        "jsi": {"lifts": []},
        "lifft": {"lifts": []},
        "duet": {"exertions": []},
    }
    workers = [lifter(name) if kind == "jsi" else {"name": name} for name in ("Ana", "Ben")]
    line = line_with(hazard, [nothing.get(kind, 0)], (60, 60), workers)
    for number, day in enumerate([("S0", "S0"), (None, None)]):
        plan = stored_plan(database, line.changed(name=f"Line {number}"), {"Ana": day, "Ben": (None, None)})
        for page in ("exposure", "report"):
            text = words(nurse.get(f"{plan}/{page}"))
            assert ("H: the highest is" if any(day) else "Nobody works in this plan") in text
            assert not re.search(r"\b(nan|inf)\b|need medical access", text)


def test_after_an_erasure_the_pages_stay_whole_and_vouch_for_nothing(database, nurse):
    line = line_with({"kind": "jsi"}, [{"lifts": []}] * 2, workers=[lifter("Ana"), lifter("Ben")])
    plan = stored_plan(database, line, {"Ana": ("S0",), "Ben": ("S1",)})
    with database.write() as db:
        erase_personal_data(db, db.scalars(select(WorkerRow).where(WorkerRow.name == "Ana")).one())
    for page in (nurse.get(f"{plan}/exposure"), nurse.get(f"{plan}/report"), nurse.post(f"{plan}/redesign")):
        assert "Ben" in words(page) and "Ana" not in words(page)
        assert "Everyone stays within" not in words(page)
    assert "has since been erased" in words(page)
