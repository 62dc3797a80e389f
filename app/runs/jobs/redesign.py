"""The reductions at a plan's stations that would keep every limit, or save a worker."""

from typing import Any

from app.insight.crew import advise, for_fewest_people
from app.model import Line
from app.runs.job import Job, Output
from app.solve.options import Options
from app.solve.what_if import with_limits


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    _, advice = advise(for_fewest_people(with_limits(line, enforced=True)), options)
    return Output(advice.model_dump(mode="json"))


JOB = Job(
    "redesign",
    "Finding what to redesign",
    _work,
    page="/runs/{run_id}/redesign",
    start_page="/lines/{line_id}/crew",
)
