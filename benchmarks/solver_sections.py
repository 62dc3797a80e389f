"""The solver benchmark's tables. Each section yields its headings, then its rows."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from app.files.line_file import parse_line
from app.solve import Options
from app.solve.problem import days_from_plan
from benchmarks.made_up_lines import LineData, averaged_lifting_line, lifting_line, mixed_line, peak_line
from benchmarks.solver_runs import Run, case, in_own_process, measure, peak_megabytes

Rows = Iterator[tuple[str, ...]]
GENERATIONS = 10_000
PROVEN = {  # case → (optimum, seconds allowed)
    "parts-cyclic": (492.802, 2),
    "parts-free": (476.967, 5),
    "preferences-rotating": (1934, 3),
    "mixed-16x4": (656.480, 10),
}
BEST_KNOWN = {  # case → (value, share above it allowed, seconds allowed)
    "cyclic-20x4": (878.640, 0.002, 10),
    "mixed-40x4": (1616.079, 0.002, 10),
    "mixed-40x8": (4901.134, 0.002, 10),
    "mixed-200x4": (7017.218, 0.002, 10),
    "mixed-1000x4": (34776.211, 0.005, 30),
}
CREWS = {  # case → (objective to reach, or None where no plan exists; whether it must be proven; seconds allowed)
    "presses-noise": ((5, 0.9549), True, 2),
    "heavy-jobs-energy": ((4, 0.9815), True, 2),
    "three-noisy-stations": (None, True, 2),
    "crew-20x4": ((27,), False, 30),
    "crew-50x4": ((62,), False, 30),
}


@dataclass(frozen=True)
class Bench:
    scale: float = 1  # of every time limit, and of the generations
    seed: int = 0

    def run(self, data: LineData, method: str, seconds: float) -> Run:
        return measure(data, method, seconds * self.scale, seed=self.seed)


def _values(values: tuple[float | None, ...] | None) -> str:
    digits = ((value, 4 if abs(value or 0) < 100 else 3) for value in values or (None,))
    return "; ".join(
        "–" if value is None else f"{value:.{n}f}".rstrip("0").rstrip(".") for value, n in digits
    )


def _outcome(run: Run) -> str:
    if run.objective is None:
        return {"unknown": "no plan", "invalid": "no valid plan"}.get(run.status, run.status)
    return _values(run.objective) + (", proven" if run.status == "optimal" else "")


def _seconds(seconds: float | None) -> str:
    return "–" if seconds is None else f"{seconds:.3f}" if seconds < 1 else f"{seconds:.1f}"


def _above(run: Run, reference: float | None) -> str:
    return f"{run.objective[0] / reference - 1:+.2%}" if run.objective and reference else "–"


def _met(met: object) -> str:
    return "yes" if met else "**no**"


def targets(bench: Bench) -> Rows:
    """`auto` against its targets"""
    yield "case", "target", "result", "against target", "bound", "first plan, s", "run, s", "MB", "met"
    goals = {name: (value, 0.0, seconds) for name, (value, seconds) in PROVEN.items()} | BEST_KNOWN
    for name, (value, share, seconds) in goals.items():
        run = bench.run(case(name), "auto", seconds)
        first = run.seconds_to(None)
        target = (
            f"within {share:.1%} of {value} in {seconds} s" if share else f"{value}, proven, in {seconds} s"
        )
        met = (
            run.objective and run.objective[0] <= value * (1 + share) + 5e-4 and run.seconds <= 1.1 * seconds
        )
        met = met and (share or run.status == "optimal")
        if name == "mixed-1000x4":
            target += "; a plan in 5 s; under 1 GB"
            met = met and first is not None and first <= 5 and run.megabytes < 1024
        times = _seconds(first), _seconds(run.seconds), f"{run.megabytes:.0f}"
        yield name, target, _outcome(run), _above(run, value), _values(run.bound), *times, _met(met)


def peaks(bench: Bench) -> Rows:
    """Goal `peak` with loads that vary by period: within 0.2 % in 10 s"""
    yield "stations × periods", "`auto`", "run, s", "CP-SAT", "reference", "is", "`auto` above it", "met"
    for size, periods in ((10, 4), (14, 8), (20, 16)):
        data = peak_line(size, periods, bench.seed)
        run, direct = bench.run(data, "auto", 10), bench.run(data, "cp-sat", 5)
        reference, source = (run.bound or (None,))[0], "proven bound"
        if not (run.objective and reference and run.objective[0] <= 1.002 * reference):
            longer = measure(data, "auto", 30 * bench.scale, seed=bench.seed + 1)
            found = [each.objective[0] for each in (run, direct, longer) if each.objective]
            reference, source = min(found, default=None), "best found, with a 30 s run"
        met = run.objective and reference and run.objective[0] <= 1.002 * reference
        outcomes = _outcome(run), _seconds(run.seconds), _outcome(direct)
        yield (
            f"{size} × {periods}",
            *outcomes,
            _values((reference,)),
            source,
            _above(run, reference),
            _met(met),
        )


def lifting(bench: Bench) -> Rows:
    """Lifting in 8 periods, in 10 s: 4 workers proven, and 8 within 0.5 % of the bound"""
    yield "workers", "demands", "line", "result", "above its bound", "run, s", "met"
    kinds = {"90th percentile": lifting_line, "averaged": averaged_lifting_line}
    for size, (demands, made_up), seed in product((4, 8), kinds.items(), (bench.seed, bench.seed + 1)):
        run = bench.run(made_up(size, 8, seed), "auto", 10)
        bound = (run.bound or (None,))[0]
        met = run.status == "optimal" or (
            size == 8 and run.objective and bound and run.objective[0] <= 1.005 * bound
        )
        yield (
            str(size),
            demands,
            f"seed {seed}",
            _outcome(run),
            _above(run, bound),
            _seconds(run.seconds),
            _met(met),
        )


def comparison(bench: Bench) -> Rows:
    """Quality, and time to the quality of `rga`'s 10,000 generations"""
    yield (
        "line",
        "method",
        "result",
        "above best",
        "run, s",
        "as good as `rga` after, s",
        "times sooner",
        "MB",
    )
    lines = {name: case(name) for name in ("parts-cyclic", "parts-free", "mixed-16x4")}
    for name, data in (lines | {"made up, 40 × 4": mixed_line(40, seed=bench.seed)}).items():
        rga = measure(data, "rga", iterations=max(1, round(GENERATIONS * bench.scale)), seed=bench.seed)
        runs = {"`auto`": bench.run(data, "auto", 10), "`rga`": rga, "CP-SAT": bench.run(data, "cp-sat", 10)}
        best = min((run.objective[0] for run in runs.values() if run.objective), default=None)
        for method, run in runs.items():
            equal = run.seconds_to(rga.objective)
            sooner = f"{rga.seconds / equal:.1f}" if equal and run is not rga else "–"
            times = _seconds(run.seconds), _seconds(equal), sooner
            yield name, method, _outcome(run), _above(run, best), *times, f"{run.megabytes:.0f}"


def growth(bench: Bench) -> Rows:
    """From 100 to 1,000 workers, 10 s each"""
    yield "workers", "method", "result", "above best", "first plan, s", "run, s", "MB"
    for size in (100, 300, 1000):
        data = mixed_line(size, seed=bench.seed)
        names = {"auto": "`auto`", "rga": "`rga`", "cp-sat": "CP-SAT"}
        runs = {shown: bench.run(data, method, 10) for method, shown in names.items()}
        best = min((run.objective[0] for run in runs.values() if run.objective), default=None)
        for method, run in runs.items():
            times = _seconds(run.seconds_to(None)), _seconds(run.seconds), f"{run.megabytes:.0f}"
            yield f"{size:,}", method, _outcome(run), _above(run, best), *times


def crews(bench: Bench) -> Rows:
    """The fewest workers (then the lowest peak)"""
    yield "case", "target", "method", "result", "bound", "reached after, s", "run, s", "MB", "met"
    for name, (objective, proven, seconds) in CREWS.items():
        target = f"{_values(objective) if objective else 'infeasible'}{', proven,' * proven} in {seconds} s"
        for method, shown in (
            ("auto", "`auto`"),
            ("crew-heuristic", "`crew-heuristic`"),
            ("cp-sat", "CP-SAT"),
        ):
            run = bench.run(case(name), method, seconds if method == "auto" else min(seconds, 10))
            met = run.status == "infeasible"
            if objective and run.objective:
                met = tuple(round(value, 4) for value in run.objective) <= objective
                met = met and (run.status == "optimal" if proven else (run.bound or (None,))[0] is not None)
            verdict = _met(met and run.seconds <= 1.1 * seconds) if method == "auto" else ""
            times = _seconds(run.seconds_to(run.objective)), _seconds(run.seconds), f"{run.megabytes:.0f}"
            yield name, target, shown, _outcome(run), _values(run.bound), *times, verdict


def _pool_row(seconds: float, seed: int) -> tuple[str, ...]:
    from app.solve.pool import collect_pool  # here, so that the other methods' processes do not hold it

    line, started = parse_line(case("mixed-16x4")), time.perf_counter()
    plans = collect_pool(line, 500, 0.02, Options(seconds=seconds, seed=seed)).plans
    elapsed = time.perf_counter() - started
    days = np.array([days_from_plan(line, each.plan or {}).ravel() for each in plans])
    apart = (
        (days[:, None] != days).sum(axis=-1)[np.triu_indices(len(days), 1)] if len(days) > 1 else np.zeros(1)
    )
    worst = max(((each.objective or (0,))[0] / PROVEN["mixed-16x4"][0] - 1 for each in plans), default=0)
    met = len(plans) == 500 and worst <= 0.02 + 1e-6 and elapsed <= 20
    figures = f"{worst:+.2%}", f"{apart.min():.0f}", f"{apart.mean():.1f}", _seconds(elapsed)
    return "mixed-16x4", str(len(plans)), *figures, f"{peak_megabytes():.0f}", _met(met)


def pool(bench: Bench) -> Rows:
    """A pool of 500 plans within 2 % in 20 s"""
    yield "case", "plans", "worst above optimum", "fewest cells apart", "mean, of 64", "run, s", "MB", "met"
    yield in_own_process(_pool_row, 20 * bench.scale, bench.seed)


SECTIONS: dict[str, Callable[[Bench], Rows]] = {
    section.__name__: section for section in (targets, peaks, lifting, comparison, growth, crews, pool)
}
