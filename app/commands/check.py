"""`ergorota check`: scores any plan."""

import argparse
from pathlib import Path

from app.cli_reading import add_reading_flags, line_from
from app.cli_support import Commands, add_json_flag, assessment_text, plan_text, print_json
from app.model.dated import line_on
from app.model.line import Date
from app.model.validation import validated


def register(commands: Commands) -> None:
    parser = commands.add_parser("check", help="score a plan and say which rules it breaks")
    parser.add_argument("line", type=Path, metavar="LINE", help="a line file or workbook")
    parser.add_argument("plan", type=Path, metavar="PLAN", help='a JSON file with a "plan" key')
    add_json_flag(parser)
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app.files.line_file import decode_json, parse_plan
    from app.files.reading import read_bytes
    from app.insight.verdict import rules_kept
    from app.measures.check import check

    line, data = line_from(given), decode_json(read_bytes(given.plan))
    plan = parse_plan(data, line)
    # One of the `days` of a longer result says which date it is for.
    line = line_on(line, validated(Date | None, data.get("date"), ("date",)) if line.date else None)
    assessment = check(line, plan)
    if given.json:
        print_json(assessment.as_json())
    else:
        verdict = "This plan breaks a rule." if assessment.violations else "This plan keeps all the rules."
        if not assessment.violations and any(finding.waived for finding in assessment.warnings):
            verdict = f"{rules_kept(assessment)}."
        if not assessment.violations and line.redacted:
            verdict = "This plan is not known to be safe: the file leaves out the medical data."
        print(verdict, plan_text(line, plan), assessment_text(line, assessment), sep="\n\n")
    return 1 if assessment.violations else 0
