"""`ergorota solve`: plans a day, or several."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli_reading import add_reading_flags, line_from
from app.cli_support import (
    Commands,
    add_planning_flags,
    figures,
    number_between,
    options_from,
    print_json,
    result_text,
    table,
)
from app.model.dated import line_on
from app.model.limits import MOST_DAYS

if TYPE_CHECKING:
    from app.solve.weeks import Week


def register(commands: Commands) -> None:
    parser = commands.add_parser("solve", help="plan a day, or several")
    parser.add_argument("line", type=Path, metavar="LINE", help="a line file or workbook")
    parser.add_argument(
        "--method",
        default="auto",
        help="auto (the default), rga, gs-preferences, gs-competence or crew-heuristic",
    )
    parser.add_argument(
        "--days",
        type=number_between(1, MOST_DAYS, int),
        metavar="N",
        help="plan N days in a row, and even out who bears what",
    )
    add_planning_flags(parser)
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def run(given: argparse.Namespace) -> int:
    from app.solve import solve

    if given.days:
        return _run_days(given)
    line = line_on(line_from(given))
    result = solve(line, options_from(given))
    if given.json:
        print_json(result.as_json())
    else:
        print(result_text(line, result))
    return 0 if result.plan else 1


def _run_days(given: argparse.Namespace) -> int:
    from app.solve.weeks import lines_from, plan_week

    week = plan_week(lines_from(line_from(given), given.days), options_from(given))
    if given.json:
        print_json(week.as_json())
    else:
        for number, (line, day) in enumerate(zip(week.lines, week.days, strict=True), 1):
            date = f", {line.date:%A %Y-%m-%d}" if line.date else ""
            print(f"Day {number}{date}: {result_text(line, day)}\n")
        print(_summary(week))
    return 0 if week.status == "feasible" else 1


def _summary(week: "Week") -> str:
    from app.insight.week_totals import extremes, totals_of
    from app.solve.weeks import summed

    if missing := [str(number) for number, day in enumerate(week.days, 1) if day.plan is None]:
        return f"Days without a plan: {', '.join(missing)}."
    columns = [["All days"], ["Evened out"], ["Each day at its best"]]
    columns[0].append("Objective")
    for column, days in zip(columns[1:], (week.days, week.best_alone), strict=True):
        column.append(figures(summed([day.objective for day in days])))
    for score in ("fatigue", "risk", "preference"):
        ranges = [extremes(totals_of(week.lines, d).values(), score) for d in (week.days, week.best_alone)]
        if any(found and found[0] < found[1] for found in ranges):
            columns[0].append(f"{score} per hour, lowest to highest")
            for column, found in zip(columns[1:], filter(None, ranges), strict=True):
                column.append(f"{found[0]:.4g} to {found[1]:.4g}")
    return table(list(zip(*columns, strict=True)))
