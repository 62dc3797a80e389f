"""A lifting plan for each scenario of demands, and how each plan fares in the others."""

from typing import Any

from app.insight.lifting_scenarios import lifting_hazards, outcomes, plans_by_scenario, sampled
from app.measures.hazards.lifting_values import SCENARIO_NAMES
from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve.options import Options
from app.solve.results import result_for
from app.store.run_views import MEDICAL_OUTPUT


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    lifting = lifting_hazards(line)[parameters["hazard"]]
    results, verdicts, figures, missing = [], [], [], []
    for scenario, trial in plans_by_scenario(line, lifting.name, options):
        if trial.plan is None:
            missing.append({"name": SCENARIO_NAMES[scenario], "impossible": trial.proven})
            continue
        cells = outcomes(lifting, trial.plan)
        results.append(Planned(result_for(line, trial.plan), f"Lifting: {SCENARIO_NAMES[scenario].lower()}"))
        verdicts.append(
            {
                "name": SCENARIO_NAMES[scenario],
                "proven": trial.proven,
                "cells": [{"over": cell.over > 0, "beyond_table": cell.beyond_table} for cell in cells],
            }
        )
        # One person's index at four percentiles would give their three capacities away.
        figures.append(
            {
                "cells": [cell.model_dump() for cell in cells],
                "sampled": [person.model_dump() for person in sampled(lifting, trial.plan)],
            }
        )
    return Output({"verdicts": verdicts, "missing": missing, MEDICAL_OUTPUT: figures}, results)


JOB = Job(
    "scenarios",
    "Planning the lifting for five scenarios",
    _work,
    page="/lines/{line_id}/scenarios?run={run_id}",
    start_page="/lines/{line_id}/scenarios",
)
