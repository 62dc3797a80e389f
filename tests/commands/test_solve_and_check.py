"""The command line's contract: output and exit status."""

import json
import subprocess
import sys

import pytest

from app.cli import main
from tests.support import case_path, line_data


def run(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    return status, *capsys.readouterr()


def test_a_result_is_alone_on_standard_output_and_passes_check(tmp_path, capsys):
    line, result = case_path("presses-noise"), tmp_path / "result.json"
    with result.open("w") as out:
        subprocess.run([sys.executable, "-m", "app.cli", "solve", line, "--json"], stdout=out, check=True)
    found = json.loads(result.read_text())
    assert {"status", "objective", "bound", "seconds", "plan", "groups", "scores", "workers"} <= found.keys()
    assert (found["violations"], found["conflicts"], len(found["plan"])) == ([], [], 7)
    status, out, _ = run(capsys, "check", line, result, "--json")
    assert status == 0
    assert json.loads(out)["objective"] == pytest.approx([5, 0.9549], abs=1e-4)


def test_no_plan_is_status_1_with_the_reason(capsys):
    status, out, _ = run(capsys, "solve", case_path("three-noisy-stations"), "--iterations", 50)
    assert status == 1
    assert "90.54 dBA" in out


def test_a_plan_that_breaks_a_rule_is_status_1(tmp_path, capsys):
    (tmp_path / "line.json").write_text(json.dumps(line_data(["S1", "S2"], ["A", "B"])))
    (tmp_path / "plan.json").write_text(json.dumps({"plan": {"A": ["S1", "S1"], "B": ["S1", "S2"]}}))
    status, out, _ = run(capsys, "check", tmp_path / "line.json", tmp_path / "plan.json")
    assert status == 1
    assert "S2 has nobody in period 1" in out


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"rules": {"max_visit": 1}}, ["max_visit", "max_visits"]),
        ({"workers": [{"name": "A", "barred": ["S11"]}]}, ["barred", "S11", '"S1"']),
        ({"rules": {"max_stay_minutes": 30}}, ["max_stay_minutes"]),
        ({"hazards": {"noise": {"kind": "noise", "standard": "osha"}}}, ["S1", "noise"]),
        ({"goal": [{"fatige": 1}]}, ["goal", '"fatigue"']),
    ],
)
def test_bad_input_is_status_2_with_its_place_and_cause(tmp_path, capsys, change, words):
    (tmp_path / "line.json").write_text(json.dumps(line_data(["S1"], ["A"]) | change))
    status, out, error = run(capsys, "solve", tmp_path / "line.json", "--json")
    assert (status, out) == (2, "")
    assert all(word in error for word in words)


@pytest.fixture
def too_loud(tmp_path):
    """Writes a line whose only worker is over a limit that is switched off, and its only plan."""

    def write(**keys):
        hazards = {"noise": {"kind": "noise", "standard": "osha", "enforce": False}}
        line = line_data([{"name": "S1", "exposure": {"noise": 105}}], ["A"], hazards=hazards, **keys)
        (tmp_path / "line.json").write_text(json.dumps(line))
        (tmp_path / "plan.json").write_text(json.dumps({"plan": {"A": ["S1", "S1"]}}))
        return tmp_path / "line.json", tmp_path / "plan.json"

    return write


def test_the_verdict_names_a_limit_that_was_switched_off(too_loud, capsys):
    line, plan = too_loud()
    for command in (("solve", line, "--iterations", 5), ("check", line, plan)):
        status, out, _ = run(capsys, *command)
        assert (status, "except the noise limit" in out.splitlines()[0]) == (0, True)


def test_a_redacted_file_vouches_for_no_plan_and_gives_none(too_loud, capsys):
    line, plan = too_loud(redacted=True)
    assert "not known to be safe" in run(capsys, "check", line, plan)[1].splitlines()[0]
    for command, *flags in (
        ("solve",),
        ("solve", "--days", 2),
        ("repair", plan, "--absent", "A"),
        ("front", "--between", "crew,peak"),
        ("pool", "--count", 2),
    ):
        status, out, error = run(capsys, command, line, *flags)
        assert (status, out, "redacted" in error) == (2, "", True), command
