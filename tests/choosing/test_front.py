import json
import random
from itertools import pairwise

import pytest

from app.cli import main
from app.measures.check import check
from app.model import InputError
from app.solve.front import find_front
from app.solve.options import Options
from tests.enumeration import every_plan
from tests.support import case, line_data, make_line

QUICK = Options(iterations=200)


def small_line(seed, spare=0, periods=3):
    chance, names = random.Random(seed), ["A", "B", "C"]
    people = ["Ana", "Ben", "Cy", "Di"][: 3 + spare]
    stations = [
        {
            "name": name,
            "movements": {movement: chance.randrange(4) for movement in ("pinching", "trunk flexion")},
            "competence_order": chance.sample(people, len(people)),
            "exposure": {"noise": chance.randrange(82, 93)},
        }
        for name in names
    ]
    workers = [
        {"name": name, "ranking": chance.sample(names, 3), "limitations": {"pinching": chance.randrange(3)}}
        for name in people
    ]
    return make_line(stations, workers, periods, hazards={"noise": {"kind": "noise", "standard": "osha"}})


def front_by_enumeration(line, between):
    signs, points = [-1 if name == "turnover" else 1 for name in between], set()
    for _, found in every_plan(line):
        if not found.violations:
            points.add(
                tuple(round(sign * found.scores[n], 7) for sign, n in zip(signs, between, strict=True))
            )
    best = [p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points)]
    return [(signs[0] * first, signs[1] * second) for first, second in sorted(best)]


def points_of(front):
    return [tuple(round(plan.scores[name], 7) for name in front.between) for plan in front.plans]


@pytest.mark.parametrize(
    ("seed", "spare", "between"),
    [
        (1, 0, ("fatigue", "preference")),
        (2, 0, ("preference", "competence")),
        (3, 0, ("misfit", "turnover")),
        (4, 0, ("peak", "fatigue")),
        (5, 0, ("peak_fatigue", "preference")),
        (6, 0, ("preference", "spread")),
        (7, 1, ("crew", "peak")),
    ],
)
def test_on_small_lines_the_front_equals_enumeration(seed, spare, between):
    line = small_line(seed, spare, periods=3 - spare)
    front = find_front(line, between, QUICK)
    assert points_of(front) == front_by_enumeration(line, between)
    assert not any(check(line, plan.plan).violations for plan in front.plans)


def test_a_point_in_a_dent_is_found():
    # One period, one station: Ben's (3, 3) lies above the straight line from Ana's (1, 4) to Cy's (4, 1).
    others = [{"name": name, "crew": 0} for name in "XYZ"]
    stations = [{"name": "S", "competence_order": ["Cy", "Di", "Ben", "Ana"]}, *others]
    rankings = {"Ana": "SXYZ", "Ben": "XYSZ", "Cy": "XYZS", "Di": "XYZS"}
    line = make_line(
        stations, [{"name": name, "ranking": list(order)} for name, order in rankings.items()], 1
    )
    front = find_front(line, ["preference", "competence"], QUICK)
    assert (points_of(front), front.complete) == ([(1, 4), (3, 3), (4, 1)], True)


def test_the_papers_line_gives_an_even_front_between_its_two_optima():
    points = points_of(find_front(case("preferences-rotating"), ["preference", "competence"], QUICK, 10))
    assert (len(points), points[0][0], points[-1][1]) == (10, 202, 231)
    width, height = points[-1][0] - points[0][0], points[0][1] - points[-1][1]
    steps = [(b[0] - a[0]) / width + (a[1] - b[1]) / height for a, b in pairwise(points)]
    assert max(steps) < 2 * sum(steps) / len(steps)


def test_a_line_without_a_plan_says_why():
    stations = [{"name": "Press", "requires": ["press"], "movements": {"pinching": 3}}]
    front = find_front(make_line(stations, ["Ana"]), ["fatigue", "preference"], QUICK)
    assert (front.status, front.plans) == ("infeasible", ())
    assert "Press" in front.as_json()["conflicts"][0]["message"]


@pytest.mark.parametrize(
    ("between", "told"),
    [
        (["fatige", "preference"], 'Did you mean "fatigue"'),
        (["risk", "preference"], 'no data for "risk"'),
        (["fatigue", "fatigue"], "two different scores"),
    ],
)
def test_wrong_scores_are_told(between, told):
    with pytest.raises(InputError, match=told):
        find_front(small_line(1), between, QUICK)


def test_the_command_prints_the_plans(tmp_path, capsys):
    stations = [
        {"name": "A", "competence_order": ["Ben", "Ana"]},
        {"name": "B", "competence_order": ["Ana", "Ben"]},
    ]
    workers = [{"name": "Ana", "ranking": ["A", "B"]}, {"name": "Ben", "ranking": ["B", "A"]}]
    (path := tmp_path / "line.json").write_text(json.dumps(line_data(stations, workers)))
    command = ["front", str(path), "--between", "preference,competence", "--iterations", "50"]
    assert main([*command, "--json"]) == 0
    plans = json.loads(capsys.readouterr().out)["plans"]
    assert [(p["scores"]["preference"], p["scores"]["competence"]) for p in plans] == [(4, 8), (6, 6), (8, 4)]
    assert main(command) == 0
    assert "This is the whole front." in capsys.readouterr().out
