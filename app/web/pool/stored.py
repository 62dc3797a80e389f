"""A finished pool as its pages need it."""

from functools import cached_property

from fastapi import HTTPException
from sqlalchemy.orm import Session

from app.insight.pool_filter import MOST_CONDITIONS, Condition, matching_plans, times_of_day
from app.insight.rules_of_thumb import Guide
from app.measures.arrays import Ints
from app.runs.jobs.pool import unpacked
from app.solve.problem import build_problem
from app.solve.twins import identical_workers
from app.store.run_views import RunView
from app.store.tables.lines import LineRow
from app.store.viewer import Viewer
from app.web.forms import Form
from app.web.line_runs import finished_run


class StoredPool:
    def __init__(self, run: RunView) -> None:
        self.run, self.line = run, run.line
        self.days = unpacked(run.output["days"], run.line)
        self.above_best: list[float] = run.output["above_best"]

    @cached_property
    def guide(self) -> Guide:
        return Guide.model_validate(self.run.output["guide"])

    @cached_property
    def guide_by_group(self) -> Guide | None:
        """None without medical access, and where no two workers are alike."""
        grouped = self.run.output.get("medical")
        return Guide.model_validate(grouped["guide"]) if grouped else None

    def conditions(self, form: Form) -> dict[str, Condition]:
        """By their text in the address, "worker.station.when.wanted": those in `has`, and one being added."""
        texts = form.many("has")[:MOST_CONDITIONS]
        if form.value("worker"):
            texts = [*texts, ".".join(form.value(name) for name in ("worker", "station", "when", "wanted"))]
        if len(set(texts)) > MOST_CONDITIONS:
            form.reject(None, f"A search can have at most {MOST_CONDITIONS} conditions.")
        workers = {str(number): number for number in range(len(self.line.workers))}
        stations = {str(number): number for number in range(len(self.line.stations) + 1)}
        times, conditions = times_of_day(self.line), {}
        for text in list(dict.fromkeys(texts))[:MOST_CONDITIONS]:
            worker, station, when, wanted = [*text.split("."), "", "", ""][:4]
            if worker in workers and station in stations and when in times and wanted in ("yes", "no"):
                conditions[text] = Condition(
                    workers[worker], stations[station], times[when][1], wanted == "yes"
                )
            else:
                form.reject(None, "A condition in the address does not fit this pool, so it was left out.")
        return conditions

    def matching(self, conditions: list[Condition]) -> dict[int, Ints]:
        if not conditions:
            return dict(enumerate(self.days))
        twins = identical_workers(build_problem(self.run.true_line))
        return dict(matching_plans(self.days, twins, conditions))


def pool_or_404(
    db: Session, viewer: Viewer, line: LineRow, run_id: int | None, *, medical: bool = False
) -> StoredPool:
    run = finished_run(db, viewer, line, "pool", run_id, medical=medical)
    if run is None or "days" not in run.output:
        raise HTTPException(404, f"{line.name} has no such pool. Collect one under Explore.")
    return StoredPool(run)
