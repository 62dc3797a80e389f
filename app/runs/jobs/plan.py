"""Plans one day, and works out the day without rotation that it is compared with."""

from typing import Any

from app.insight.without_rotation import comparison_data
from app.model import Line
from app.runs.job import Job, Output
from app.solve import Options, solve


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    result = solve(line, options)
    return Output(comparison_data(line, result.plan) if result.plan else {}, [result])


JOB = Job(kind="plan", title="Planning the rotation", work=_work, page="/plans/{plan_id}")
