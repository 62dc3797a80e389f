"""The trade-off between two scores. Each of its points becomes a stored plan."""

from typing import Any

from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve.front import find_front
from app.solve.options import Options


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    front = find_front(line, parameters["between"], options, parameters["points"])
    if front.failure:
        return Output(results=[front.failure])
    count = len(front.plans)
    plans = [Planned(plan, f"Trade-off, point {n} of {count}") for n, plan in enumerate(front.plans, 1)]
    return Output({"proven": front.proven, "complete": front.complete}, plans)


JOB = Job(
    "front",
    "Finding the trade-off",
    _work,
    page="/lines/{line_id}/front?run={run_id}",
    start_page="/lines/{line_id}/front",
)
