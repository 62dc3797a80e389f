"""One method on one line, timed in a process of its own so that its memory can be told apart."""

import importlib
import json
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from app.files.line_file import parse_line
from app.solve import Options, published_methods, solve
from app.solve.options import Progress
from benchmarks.made_up_lines import LineData

ROOT = Path(__file__).parent.parent
Answer = TypeVar("Answer")


@dataclass(frozen=True)
class Run:
    status: str
    objective: tuple[float, ...] | None = None  # of a valid plan only
    bound: tuple[float | None, ...] | None = None
    seconds: float = 0
    megabytes: float = 0
    trace: tuple[tuple[float, tuple[float, ...]], ...] = ()  # (seconds, objective) at each improvement

    def seconds_to(self, objective: tuple[float, ...] | None) -> float | None:
        """When the run first held a valid plan as good as that; with None, any valid plan."""
        return next(
            (at for at, held in self.trace if not objective or _rounded(held) <= _rounded(objective)), None
        )


def _rounded(objective: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(round(value, 6) for value in objective)


def case(name: str) -> LineData:
    path = next(
        found for folder in ("tests/cases", "app/demo") for found in (ROOT / folder).rglob(f"{name}.json")
    )
    data: LineData = json.loads(path.read_text(encoding="utf-8"))
    return data


def peak_megabytes() -> float:
    """This process's peak, plus that of its largest finished child."""
    peak = sum(resource.getrusage(who).ru_maxrss for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def in_own_process(work: Callable[..., Answer], *arguments: Any) -> Answer:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def _timed(data: LineData, method: str, seconds: float | None, iterations: int | None, seed: int) -> Run:
    line, planner = parse_line(data), solve
    # Loading a method's code is start-up, which no method is timed for.
    if method == "cp-sat":
        planner = importlib.import_module("benchmarks.solver_cp_sat").solve_directly
    elif method == "auto":
        importlib.import_module("app.solve.auto")
    else:
        published_methods()
    trace: list[tuple[float, tuple[float, ...]]] = []

    def note(progress: Progress) -> None:
        if progress.objective and (not trace or progress.objective != trace[-1][1]):
            trace.append((time.perf_counter() - started, progress.objective))

    started = time.perf_counter()
    result = planner(line, Options(method, seconds, iterations, seed, on_progress=note))
    elapsed = time.perf_counter() - started
    objective = result.objective if result.plan else None
    note(Progress(1, "", objective))
    return Run(result.status, objective, result.bound, elapsed, peak_megabytes(), tuple(trace))


def measure(
    data: LineData, method: str, seconds: float | None = None, iterations: int | None = None, seed: int = 0
) -> Run:
    print(f"  {method} on {data['name']}", file=sys.stderr)
    return in_own_process(_timed, data, method, seconds, iterations, seed)
