"""Repairing a published day. Nothing changes until someone accepts the outcome."""

from typing import Any

from app.model import Line
from app.runs.job import Job, Output
from app.solve.options import Options


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    from app.solve.repair import repair  # SciPy loads only where a plan is made

    plan = {worker: tuple(day) for worker, day in parameters["plan"].items()}
    signed = {(worker, station, hazard) for worker, station, hazard in parameters["signed"]}
    mended = repair(line, plan, parameters["worked"], options, parameters["settled"], signed)
    ways = [
        {"close": way.stations, "from_period": way.from_period, "plan": way.plan} for way in mended.closures
    ]
    if mended.result.plan:
        ways = [{"close": (), "from_period": 1, "plan": mended.result.plan}]
    why = next((conflict.redacted().message for conflict in mended.result.conflicts), "")
    return Output({"ways": ways, "status": mended.result.status, "why": why})


JOB = Job(
    "repair",
    "Repairing the plan",
    _work,
    page="/runs/{run_id}/repair",
    quick=True,
    for_supervisors=True,
    start_page="/today?line={line_id}",
)
