"""The only way from a plan to a result: through the independent check."""

from app.measures.check import check
from app.model import Line, Plan, Result


def result_for(line: Line, plan: Plan, method: str = "auto") -> Result:
    """`feasible` with the plan, or `invalid` with it as a draft."""
    assessment = check(line, plan)
    rows = {worker.key: tuple(plan[worker.key]) for worker in line.workers}
    if assessment.violations:
        return Result(status="invalid", method=method, draft=rows, **dict(assessment))
    return Result(
        status="feasible", method=method, plan=rows, bound=(None,) * len(line.goal), **dict(assessment)
    )
