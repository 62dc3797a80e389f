"""`ergorota pool`: many different plans that are nearly as good as the best."""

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
from app.model import Line

if TYPE_CHECKING:
    from app.solve.pool import Pool

PLANS_LISTED = 20


def register(commands: Commands) -> None:
    parser = commands.add_parser("pool", help="collect different plans that are nearly as good as the best")
    parser.add_argument("line", type=Path, metavar="LINE", help="a line file or workbook")
    parser.add_argument(
        "--count",
        type=number_between(1, 10**6, int),
        required=True,
        metavar="N",
        help="the most plans to give",
    )
    parser.add_argument(
        "--within",
        type=number_between(0, 1),
        default=0.02,
        metavar="SHARE",
        help="how much worse than the best a plan may be (default 0.02, which is 2 %%)",
    )
    parser.add_argument(
        "--method", default="auto", help="auto (the default), or lifting-ga for a lifting line"
    )
    add_planning_flags(parser)
    add_reading_flags(parser)
    parser.set_defaults(run=run)


def _text(line: Line, pool: "Pool", count: int) -> str:
    if not pool.plans:
        return result_text(line, pool.best)
    rows = [["Plan", "Objective", "Above the best", "Cells that differ from the best"]]
    for number, plan in enumerate(pool.plans[:PLANS_LISTED]):
        changed = int((pool.days[number] != pool.days[0]).sum())
        rows.append(
            [str(number + 1), figures(plan.objective or ()), f"{pool.above_best[number]:.2%}", str(changed)]
        )
    summary = (
        f"Different valid plans: {len(pool.plans)}, at most {max(pool.above_best):.2%} above the best "
        f"({pool.seconds:.1f} s). Add --json for all of them."
    )
    if len(pool.plans) < count:
        summary += "\nFor more, raise --within" + ("." if pool.exhausted else " or --seconds.")
    return "\n\n".join([result_text(line, pool.best), table(rows), summary])


def run(given: argparse.Namespace) -> int:
    from app.solve.pool import collect_pool

    line = line_from(given)
    pool = collect_pool(line, given.count, given.within, options_from(given))
    if given.json:
        print_json(pool.as_json())
    else:
        print(_text(line, pool, given.count))
    return 0 if pool.plans else 1
