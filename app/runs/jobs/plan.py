"""Plans one day, and works out the day without rotation that it is compared with."""

from typing import Any

from app.insight.without_rotation import comparison_data
from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve import Options, solve


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    result = solve(line, options)
    # With a weight on one movement, the true total would tell who is limited in it. So it is kept from those
    # without medical access, as the total of a plan made by hand is.
    telling = bool(line.settings.fatigue.weights) and any(worker.limitation for worker in line.workers)
    return Output(
        comparison_data(line, result.plan) if result.plan else {}, [Planned(result, by_hand=telling)]
    )


JOB = Job(
    kind="plan",
    title="Planning the rotation",
    work=_work,
    page="/plans/{plan_id}",
    start_page="/lines/{line_id}/plan?like={run_id}",
)
