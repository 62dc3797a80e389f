"""Plans a day again around the cells that a planner has pinned."""

from typing import Any

from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve import solve
from app.solve.options import Options


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    # By hand, because the true totals of plans that differ by chosen pins would give limitations away.
    return Output(results=[Planned(solve(line, options), parameters["label"], by_hand=True)])


JOB = Job("replan", "Planning around the pins", _work, page="/plans/{plan_id}")
