"""`ergorota repair`: re-plans a day around absences."""

import argparse
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

from app.cli_reading import add_reading_flags, line_from
from app.cli_support import (
    Commands,
    add_planning_flags,
    number_between,
    options_from,
    print_json,
    result_text,
    table,
)
from app.model import InputError, Line, Plan
from app.model.changes import with_absent
from app.model.errors import suggestion
from app.model.limits import MOST_PERIODS
from app.model.periods import clock_minutes
from app.model.splitting import periods_before, shift_minute, split_at

if TYPE_CHECKING:
    from app.solve.repair import Repair


def register(commands: Commands) -> None:
    parser = commands.add_parser("repair", help="re-plan around absences, changing as little as possible")
    parser.add_argument("line", type=Path, metavar="LINE", help="a line file or workbook")
    parser.add_argument("plan", type=Path, metavar="PLAN", help='a JSON file with a "plan" key')
    parser.add_argument(
        "--absent", nargs="+", action="extend", default=[], metavar="NAME", help="names or badge numbers"
    )
    since = parser.add_mutually_exclusive_group()
    since.add_argument(
        "--from-period", type=number_between(1, MOST_PERIODS, int), metavar="K", help="counted from 1"
    )
    since.add_argument("--from-time", type=_clock, metavar="HH:MM", help="splits its period in two")
    add_planning_flags(parser)
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def _clock(text: str) -> str:
    try:
        clock_minutes(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text


def run(given: argparse.Namespace) -> int:
    from app.files.line_file import line_to_data
    from app.files.reading import read_plan
    from app.measures.check import check
    from app.model.dated import line_on
    from app.solve.repair import repair

    line = line_on(line_from(given))
    plan = read_plan(given.plan, line)
    absent = {_worker_key(line, name) for name in given.absent}
    line, plan, worked = _start(line, plan, given.from_period, given.from_time)
    mended = repair(with_absent(line, absent, worked), plan, worked, options_from(given))
    result = mended.result
    if result.plan and (whole_day := check(mended.line, result.plan)).violations:
        result = result.changed(status="invalid", plan=None, bound=None, draft=result.plan, **dict(whole_day))
    if given.json:
        further = {
            "line": line_to_data(mended.line),
            "changes": [change.model_dump() for change in mended.changes],
            "close": [asdict(offer) for offer in mended.closures],
        }
        print_json(result.as_json() | further)
    else:
        text = result_text(mended.line, result)
        if result.status == "invalid":
            headline = "The time already worked breaks a rule. The rest of this day keeps them all."
            text = headline + text[text.index("\n") :]
        print(text, _changes_text(mended), sep="\n\n")
    return 0 if result.plan else 1


def _worker_key(line: Line, name: str) -> str:
    if name in line.worker_index:
        return name
    keys = [worker.key for worker in line.workers if worker.name == name]
    if len(keys) > 1:
        raise InputError(
            f'--absent: {len(keys)} workers are called "{name}". Give a badge: {", ".join(keys)}.'
        )
    if not keys:
        known = [*line.worker_index, *(worker.name for worker in line.workers)]
        raise InputError(f'--absent: there is no worker "{name}".{suggestion(name, known)}')
    return keys[0]


def _start(line: Line, plan: Plan, period: int | None, clock: str | None) -> tuple[Line, Plan, int]:
    """The day with a period starting where the repair does, and the number of periods before that."""
    if clock is None:
        if period and period > len(line.periods):
            raise InputError(f"--from-period: the shift has only {len(line.periods)} periods.")
        return line, plan, (period or 1) - 1
    minute = shift_minute(line, clock)
    if not line.spans[0].start <= minute < line.spans[-1].end:
        hours = f"from {line.periods[0].start} until {line.periods[-1].end}"
        raise InputError(f"--from-time: {clock} is outside the shift, which runs {hours}.")
    line, plan = split_at(line, plan, minute)
    return line, plan, periods_before(line, minute)


def _changes_text(mended: "Repair") -> str:
    line = mended.line

    def place(key: str | None) -> str:
        return line.label(line.station(key)) if key else "free"

    if not mended.changes:
        if mended.result.status == "unknown" and mended.closures:
            closed = ", ".join(map(place, mended.closures[0].stations))
            return f"A valid plan exists with these closed: {closed}."
        return "Nobody who is present has to move." if mended.result.plan else "Nothing was changed."
    rows = [
        [line.label(line.worker(c.worker)), line.periods[c.period - 1].label, place(c.before), place(c.after)]
        for c in mended.changes
    ]
    return f"Changed cells: {len(rows)}\n" + table([["Worker", "When", "Was", "Now"], *rows])
