"""The four GS-Rot scenarios of a line."""

from typing import Any

from app.insight.matching_scenarios import SCENARIOS, four_scenarios
from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve.options import Options


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    results = four_scenarios(line, options)
    return Output(results=[Planned(result, SCENARIOS[name].title) for name, result in results.items()])


JOB = Job(
    "matchings",
    "Matching people to stations in four ways",
    _work,
    page="/lines/{line_id}/matchings?run={run_id}",
    start_page="/lines/{line_id}/matchings",
)
