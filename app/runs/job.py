"""What a kind of background run is, and how one is carried out."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from app.discovery import modules_in
from app.model import Line, Result
from app.solve.options import Options


@dataclass(frozen=True)
class Planned:
    """A result that needs a label, or belongs to another line than the run's, such as one day of a week."""

    result: Result
    label: str = ""
    line: Line | None = None
    by_hand: bool = False


@dataclass(frozen=True)
class Output:
    """Each result becomes a stored plan. In `data`, anything medical goes under the key "medical"."""

    data: Mapping[str, Any] = field(default_factory=dict)
    results: Sequence[Result | Planned] = ()


@dataclass(frozen=True)
class Job:
    """`work` runs in a process of its own, without the database, on a line whose workers are aliases."""

    kind: str
    title: str  # "Planning the rotation"
    work: Callable[[Line, dict[str, Any], Options], Output]
    page: str  # where to go when it is done; may hold {run_id}, {line_id} and the first {plan_id}
    quick: bool = False  # has a lane of its own, so it never waits behind long runs
    for_supervisors: bool = False  # they may follow it on their own lines
    start_page: str = "/lines/{line_id}/plan"  # where to try again


@cache
def jobs() -> dict[str, Job]:
    found = (getattr(module, "JOB", None) for module in modules_in("app.runs.jobs"))
    return {job.kind: job for job in found if job}


def perform(order: Mapping[str, Any], **callbacks: Any) -> dict[str, Any]:
    """From a run's stored input to what is stored of its output, both as plain JSON values."""
    line = Line.model_validate(json.loads(order["line"]))
    options = Options(**order["options"], **callbacks)
    output = jobs()[order["kind"]].work(line, json.loads(order["parameters"]), options)
    plans = [entry if isinstance(entry, Planned) else Planned(entry) for entry in output.results]
    return {
        "data": dict(output.data),
        "plans": [
            {
                "result": planned.result.model_dump(mode="json"),
                "line": planned.line and planned.line.model_dump(mode="json", exclude_defaults=True),
                "label": planned.label,
                "by_hand": planned.by_hand,
            }
            for planned in plans
        ],
    }
