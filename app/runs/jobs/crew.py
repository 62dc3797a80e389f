"""The smallest crew, what one more person would buy, and what to redesign."""

from typing import Any

from app.insight.crew import advise
from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve.options import Options


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    fewest, advice = advise(line, options)
    return Output(advice.model_dump(mode="json"), [Planned(fewest, "Fewest people")])


JOB = Job(
    "crew",
    "Finding the smallest crew",
    _work,
    page="/lines/{line_id}/crew?run={run_id}",
    start_page="/lines/{line_id}/crew",
)
