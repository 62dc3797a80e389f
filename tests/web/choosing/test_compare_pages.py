import re

import pytest

from tests.pages import error_at, words
from tests.support import make_line

TODAY = "Ana\tGlue\tPack\nBen\tPack\tGlue\nCy\tPress\tPress"


def enter(client, built, files=None, **data):
    return client.post(f"/lines/{built.line_id}/compare/enter", data=data, files=files)


def compared(client, built, *plan_ids, **more):
    return client.get(f"/lines/{built.line_id}/compare", params={"plan": plan_ids, **more})


def fatigue_row(page):
    return re.search(r"Fatigue points; lower is better (.*?) [A-Z]", words(page))[1]


@pytest.mark.parametrize("way", ["pasted", "file", "grid"])
def test_todays_rotation_is_scored_however_it_is_given(shop, planner, way):
    built = shop()
    rows = [row.split("\t") for row in TODAY.lower().splitlines()]
    grid = {f"cell.{built.worker_ids[who.title()]}.{p}": at for who, *day in rows for p, at in enumerate(day)}
    given = {"pasted": {"pasted": TODAY}, "file": {"files": {"file": ("r.csv", TODAY)}}, "grid": grid}[way]
    page = enter(planner, built, **given)
    assert "Today's rotation" in words(page)
    assert fatigue_row(page) == "3.0"  # Press leaves 3 ÷ 3 = 1 of strain, which costs 1 × 3 at Press again


def test_a_comparison_shows_scores_changed_cells_and_who_gains(shop, keep, planner):
    built = shop()
    today, planned = keep(built, Ana=("Glue", "Pack"), Cy=("Press", "Press")), keep(built)
    page = compared(planner, built, today, planned)
    assert fatigue_row(page) == "3.0 1.0 −2.0 better"
    assert "Changed cells – 2 of 8" in words(page)
    assert "Ana Gains and loses" in words(page)  # more fatigue, but at her favourite station
    assert "Cy Gains 1" in words(page)
    assert fatigue_row(compared(planner, built, today, planned, base=planned)) == "1.0 3.0 +2.0 worse"


def test_todays_rotation_may_break_rules_and_is_told_which(shop, planner):
    page = enter(planner, shop(), pasted="Ana\tPack\tPack\nBen\tPress\tGlue\nCy\tGlue\tPress")
    assert "Ben may not work at Press: not trained in press." in words(page)


def test_a_wrong_rotation_is_told_with_its_cell_and_kept(shop, planner):
    built = shop()
    page = enter(planner, built, pasted="Ana\tPres\tPack")
    assert page.status_code == 422
    assert 'column B: this line has no station "Pres". Did you mean "Press"?' in words(page)
    assert "Ana\tPres\tPack" in page.text
    field = f"cell.{built.worker_ids['Ben']}.1"
    assert 'Did you mean "Glue"?' in error_at(enter(planner, built, **{field: "Glu"}), field)
    assert "in one way" in words(enter(planner, built))
    assert "in one way" in words(enter(planner, built, pasted=TODAY, **{field: "Glue"}))


def test_plans_made_by_hand_give_no_limitation_away(shop, keep, planner, nurse):
    built = shop({"limitations": {"zyxpinch": 1}})
    planned, other = keep(built), {"Ana": ("Glue", "Pack"), "Cy": ("Press", "Press")}
    edited, also_planned = keep(built, by_hand=True, **other), keep(built, **other)
    # The limitation adds 1 × 3 for each of Cy's periods at Press.
    assert fatigue_row(compared(nurse, built, planned, edited, base=planned)) == "4.0 9.0 +5.0 worse"
    assert fatigue_row(compared(planner, built, planned, also_planned)) == "4.0 9.0 +5.0 worse"
    assert fatigue_row(compared(planner, built, planned, edited, base=planned)) == "1.0 3.0 +2.0 worse"


def test_only_plans_of_this_line_compare(shop, keep, stored, planner):
    plan_id = keep(shop())
    assert compared(planner, stored(make_line(["Saw"], ["Eve"])), plan_id).status_code == 404
