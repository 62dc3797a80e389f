import json

from app.cli import main
from app.files.line_file import parse_line
from tests.files.uploading import line_file
from tests.support import case, case_path


def test_there_and_back_and_checked_from_the_workbook(tmp_path, capsys):
    workbook, back = tmp_path / "line.xlsx", tmp_path / "back.json"
    assert main(["convert", str(case_path("parts-cyclic")), str(workbook)]) == 0
    assert main(["convert", str(workbook), str(back)]) == 0
    assert parse_line(json.loads(back.read_bytes())) == case("parts-cyclic")
    assert main(["check", str(workbook), str(case_path("parts-cyclic.published")), "--json"]) == 0
    assert round(json.loads(capsys.readouterr().out)["scores"]["fatigue"], 3) == 492.802  # Diego-Mas 2020


def test_a_question_names_the_flag_that_answers_it(tmp_path, capsys):
    line, table, out = (tmp_path / name for name in ("line.json", "table.csv", "out.json"))
    line.write_bytes(line_file(["Press"], ["Ana"]))
    table.write_text("Name,From,pinching\nAna,03/04/2027,2")
    command = ["convert", str(table), str(out), "--onto", str(line)]

    assert main(command) == 2
    assert "--dates dmy  3 April 2027" in capsys.readouterr().err
    assert not out.exists()
    assert main([*command, "--dates", "dmy"]) == 0
    assert json.loads(out.read_bytes())["changes"][0]["first"] == "2027-04-03"
