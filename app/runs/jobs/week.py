"""Plans several days. Each becomes a stored plan with its own dated line, in order of date."""

from typing import Any

from app.insight.week_totals import extremes, totals_of
from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve.burdens import STRAINS
from app.solve.options import Options
from app.solve.weeks import plan_week, summed


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    lines = [line, *map(Line.model_validate, parameters["later_days"])]
    week = plan_week(lines, options)
    data: dict[str, Any] = {"with_history": len({w.key for day in lines for w in day.workers if w.history})}
    for name, days in (("evened", week.days), ("alone", week.best_alone)):
        people = totals_of(lines, days).values()
        ranges = {score: found for score in STRAINS if (found := extremes(people, score))}
        data[name] = {"objective": summed([day.objective for day in days]), "per_hour": ranges}
    labels = [f"{day.date:%A} of a week" for day in lines]
    return Output(data, list(map(Planned, week.days, labels, lines)))


JOB = Job(
    "week",
    "Planning the week",
    _work,
    page="/lines/{line_id}/week?run={run_id}",
    start_page="/lines/{line_id}/week",
)
