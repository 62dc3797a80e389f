"""Lifting plans under other demands than they were made for: Carnahan et al. 2000, Tables 8 and 9."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from app.insight.trials import Trial, attempt
from app.measures.hazards.lifting import Lifting
from app.measures.hazards.lifting_values import PERCENTILES, SCENARIO_NAMES
from app.measures.measure import worked
from app.measures.registry import hazards_of
from app.model import Line, Plan
from app.model.base import TOLERANCE, Record, exceeds
from app.solve.budget import Budget
from app.solve.options import Options
from app.solve.problem import build_problem

DRAWS = 2_000
DEFAULT_SECONDS = 30


class Sampled(Record):
    """One person's JSI over sampled days."""

    worker: str
    mean: float
    sd: float
    share_over: float  # of the days


class Outcome(Record):
    """A plan in one scenario."""

    highest: float
    over: int  # people over their limit
    beyond_table: bool  # a NIOSH multiplier is 0, so the index has no meaning


def lifting_hazards(line: Line) -> dict[str, Lifting]:
    return {name: hazard for name, hazard in hazards_of(line).items() if isinstance(hazard, Lifting)}


def sampled(lifting: Lifting, plan: Plan, workers: set[str] | None = None) -> list[Sampled]:
    """For those who work, highest mean first. Seeded, so that every page shows the same figures."""
    found = []
    for worker in lifting.line.workers:
        day = lifting.line.day(plan, worker)
        if any(day) and lifting.knows(worker) and (workers is None or worker.key in workers):
            draws = lifting.sampled_indices(worker, day, np.random.default_rng(0), DRAWS)
            draws += worker.doses.get(lifting.name, 0)
            over = float(np.mean(draws > lifting.limit(worker) * (1 + TOLERANCE)))
            found.append(
                Sampled(
                    worker=worker.key, mean=float(draws.mean()), sd=float(draws.std(ddof=1)), share_over=over
                )
            )
    return sorted(found, key=lambda each: -each.mean)


def outcomes(lifting: Lifting, plan: Plan) -> list[Outcome]:
    """At each of the four percentiles."""
    line = lifting.line
    days = [(worker, line.day(plan, worker)) for worker in line.workers]
    tasks = {
        task for _, day in days for p, station in worked(day) for _, task in lifting.measured[station.key][p]
    }

    def at(percentile: int) -> Outcome:
        indices = [lifting.index_at(w, day, percentile) + w.doses.get(lifting.name, 0) for w, day in days]
        return Outcome(
            highest=max(indices),
            over=sum(
                exceeds(index, lifting.limit(w)) for index, w in zip(indices, line.workers, strict=True)
            ),
            beyond_table=any(lifting.is_beyond_table(task, (percentile,)) for task in tasks),
        )

    return [at(percentile) for percentile in PERCENTILES]


def plans_by_scenario(line: Line, name: str, options: Options) -> Iterator[tuple[int | str, Trial]]:
    """For each scenario, the plan with the lowest highest JSI in it, whether or not that is within the limit.

    Other hazards keep their limits. Check each plan against the real line before it is used.
    """
    budget = Budget(options, DEFAULT_SECONDS)
    for done, (scenario, words) in enumerate(SCENARIO_NAMES.items()):
        if options.should_stop():
            return
        budget.report(done / len(SCENARIO_NAMES), f"Planning for the {words.lower()}")
        hazards = line.hazards | {name: line.hazards[name].changed(percentile=scenario, enforce=False)}
        changed = line.changed(hazards=hazards, goal=({"peak": 1.0},))
        problem = build_problem(changed)
        problem.doses = [dose if dose.name == name else replace(dose, limit=None) for dose in problem.doses]
        yield scenario, attempt(changed, problem, budget.of_rest(1 / (len(SCENARIO_NAMES) - done)))
