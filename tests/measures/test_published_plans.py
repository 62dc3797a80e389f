"""The papers' own plans score what the papers say."""

import pytest

from app.measures.check import check
from tests.support import case, published_plan

# Diego-Mas 2020, Table 7
TABLE_7 = [32.25, 30.89, 24.70, 26.72, 26.12, 24.37, 28.01, 27.03]
TABLE_7 += [24.23, 26.20, 36.32, 46.06, 31.74, 47.49, 31.37, 29.22]


def checked(name, plan="published"):
    line = case(name)
    return check(line, published_plan(f"{name}.{plan}", line))


@pytest.mark.parametrize(("name", "fatigue"), [("parts-cyclic", 492.802), ("parts-free", 477.330)])
def test_fatigue(name, fatigue):
    found = checked(name)
    assert found.violations == ()
    assert found.scores["fatigue"] == pytest.approx(fatigue, abs=5e-4)


def test_each_workers_fatigue_and_the_rings():
    found = checked("parts-cyclic")
    assert [own["fatigue"] for own in found.workers.values()] == pytest.approx(TABLE_7, abs=0.011)
    assert [len(group.stations) for group in found.groups] == [4, 4, 4, 4]


def test_the_limitation_that_the_paper_sets_aside_is_a_waived_rule():
    assert "unable_bars_station" in {w.rule for w in checked("parts-cyclic").warnings if w.waived}


@pytest.mark.parametrize(
    ("name", "plan", "scores"),
    [
        ("preferences-fixed", "published-ap", (152, 468, 1300)),
        ("preferences-fixed", "published-ac", (466, 202, 1294)),
        ("preferences-rotating", "published-apr", (249, 495, 1261)),
        ("preferences-rotating", "published-acr", (389, 368, 1261)),
    ],
)
def test_the_four_gs_rot_scenarios(name, plan, scores):
    found = checked(name, plan).scores
    assert (found["preference"], found["competence"], found["risk"]) == pytest.approx(scores)
