"""A pool of good plans, with its rules of thumb. Only the best is stored as a plan until another is opened."""

import base64
import zlib
from typing import Any

import numpy as np

from app.insight.rules_of_thumb import derive_guide
from app.measures.arrays import Ints
from app.model import Line
from app.runs.job import Job, Output, Planned
from app.solve.options import Options
from app.solve.pool import collect_pool, part_of
from app.solve.problem import build_problem
from app.solve.twins import identical_workers


def packed(days: Ints) -> str:
    return base64.b64encode(zlib.compress(days.astype("<u2").tobytes())).decode()


def unpacked(text: str, line: Line) -> Ints:
    cells = np.frombuffer(zlib.decompress(base64.b64decode(text)), dtype="<u2")
    return cells.astype(np.intp).reshape(-1, len(line.workers), len(line.periods))


def _work(line: Line, parameters: dict[str, Any], options: Options) -> Output:
    pool = collect_pool(line, parameters["count"], parameters["within"], part_of(options, 0, 0.7))
    if not pool.plans:
        return Output(results=[pool.best])
    data: dict[str, Any] = {
        "days": packed(pool.days),
        # Rounded, since exact totals of many similar plans would give limitations away.
        "above_best": [round(share, 3) for share in pool.above_best],
        "exhausted": pool.exhausted,
        "guide": derive_guide(line, pool, part_of(options, 0.7, 0.85)).model_dump(mode="json"),
    }
    if len(set(identical_workers(build_problem(line)).tolist())) < len(line.workers):
        grouped = derive_guide(line, pool, part_of(options, 0.85, 1), by_group=True)
        data["medical"] = {"guide": grouped.model_dump(mode="json")}
    return Output(data, [Planned(pool.plans[0], "Best of the pool")])


JOB = Job(
    "pool",
    "Collecting good plans",
    _work,
    page="/lines/{line_id}/pool?run={run_id}",
    start_page="/lines/{line_id}/pool",
)
