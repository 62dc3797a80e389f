"""Training advice. Its trial plans put people where they are not trained yet, so none of them is stored."""

from typing import Any

from app.insight.training import advise_training
from app.model import Line
from app.runs.job import Job, Output
from app.solve.options import Options


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    return Output(advise_training(line, options).model_dump(mode="json"))


JOB = Job(
    "training",
    "Trying out trainings",
    _work,
    page="/lines/{line_id}/training?run={run_id}",
    start_page="/lines/{line_id}/training",
)
