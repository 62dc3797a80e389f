"""Lower bounds that can be had for a line of any size, by letting each part of a score find its own best plan."""

import math
from collections.abc import Callable

import numpy as np

from app.measures.arrays import Cost, Floats, Ints, Problem
from app.solve.assignment import assign, fill_places
from app.solve.evaluate import Evaluator, Level, with_tolerance

IsOver = Callable[[], bool]


def quick_bound(evaluator: Evaluator, level: Level, is_over: IsOver) -> float:
    """Minus infinity where there is none. `spread` counts as 0."""
    peaks = sum(
        weight * _peak_bound(evaluator, name, is_over) for name, weight in evaluator.peaks_in(level).items()
    )
    usual = evaluator.possible_usual_free()
    counts = min(_by_counts(evaluator.problem, evaluator.sums_in(level, free)) for free in usual)
    if level.get("crew", 0) > 0:
        counts = max(counts, level["crew"] * _crew_bound(evaluator, is_over))
    return peaks + counts + _by_places(evaluator.problem, evaluator.sums_in(level, usual[0]), is_over)


def bound_of_sums(problem: Problem, costs: list[Cost], is_over: IsOver) -> float:
    return _by_counts(problem, costs) + _by_places(problem, costs, is_over)


def _by_counts(problem: Problem, costs: list[Cost]) -> float:
    """The best way to share out the periods of work, whichever they are."""
    tables = [cost.by_periods_worked for cost in costs if cost.by_periods_worked is not None]
    if not tables:
        return 0.0
    counts = np.arange(problem.periods + 1)
    fewest, most = (~problem.allowed[:, :, -1]).sum(axis=1), _most_worked(problem)
    table = np.where((fewest[:, None] <= counts) & (counts <= most[:, None]), np.sum(tables, axis=0), np.inf)
    best = np.full(min(int(problem.room.sum()), int(most.sum())) + 1, np.inf)  # by periods worked so far
    best[0] = 0
    for row in table:
        before, best = best, best + row[0]
        for count in counts[1 : len(best)]:
            np.minimum(best[count:], before[:-count] + row[count], out=best[count:])
    return float(best[int(problem.need.sum()) :].min(initial=np.inf))


def _most_worked(problem: Problem) -> Ints:
    can_work = problem.allowed[:, :, :-1].any(axis=2)
    most: Ints = can_work.sum(axis=1)
    for dose in problem.doses:
        least = np.where(problem.allowed[:, :, :-1], dose.cells[:, :, :-1], np.inf).min(axis=2)
        idle = np.broadcast_to(dose.cells[:, :, -1], least.shape)
        totals = (dose.brought + idle.sum(axis=1))[:, None] + np.cumsum(np.sort(least - idle, axis=1), axis=1)
        within = totals <= with_tolerance(dose.ceiling)[:, None] + 1e-9
        most = np.minimum(most, (within * np.arange(1, problem.periods + 1)).max(axis=1))
    return most


def _by_places(problem: Problem, costs: list[Cost], is_over: IsOver) -> float:
    if any(cost.by_day for cost in costs):
        return -math.inf
    total = 0.0
    cells = [cost.cells for cost in costs if cost.cells is not None]
    for period in range(problem.periods) if cells else ():
        if is_over():
            return -math.inf
        total += _period_bound(
            problem, period, np.sum(np.broadcast_arrays(*(c[:, period] for c in cells)), axis=0)
        )
    pairs = [pair for cost in costs for pair in cost.pairs]
    for earlier, later in zip(
        *np.nonzero(sum(pair.periods != 0 for pair in pairs) + np.zeros((1, 1))), strict=True
    ):
        if is_over():
            return -math.inf
        table = np.zeros((problem.free + 1,) * 2)
        for pair in pairs:
            part = pair.periods[earlier, later] * pair.stations
            table += (
                part
                if pair.workers is None
                else np.minimum(part * pair.workers.min(), part * pair.workers.max())
            )
        total += _pair_bound(problem, earlier, later, table)
    return total


def _period_bound(problem: Problem, period: int, cells: Floats) -> float:
    # Any finite price for what is not allowed keeps the bound true.
    prices = np.where(problem.allowed[:, period], cells, cells.max() + problem.workers * np.ptp(cells))
    stations = fill_places(prices, problem.need[period], problem.room[period])
    return float(prices[np.arange(len(prices)), stations].sum())


def _pair_bound(problem: Problem, earlier: int, later: int, table: Floats) -> float:
    """Match the places of two periods. A place that nobody has to fill costs the least that it could."""
    high = table.max() + problem.workers * np.ptp(table)
    for stay in problem.stays:
        if (stay.first, stay.last) == (earlier, earlier + 1) == (earlier, later):
            table[stay.stations, stay.stations] = high
    for rule in problem.successions:
        if (rule.period, rule.period + 1) == (earlier, later):
            table[:, :-1][rule.banned[:, :-1]] = high
    for axis, period in enumerate((earlier, later)):
        spare = problem.workers - int(problem.need[period].sum())
        optional = np.append(problem.room[period] > problem.need[period], True)
        needed = table.take(np.repeat(np.arange(problem.free), problem.need[period]), axis=axis)
        cheapest = table.compress(optional, axis=axis).min(axis=axis, keepdims=True)
        table = np.concatenate([needed, cheapest.repeat(spare, axis=axis)], axis=axis)
    reduced = table - table.min(axis=1, keepdims=True)
    return float(table[np.arange(len(table)), assign(reduced - reduced.min(axis=0))].sum())


def _crew_bound(evaluator: Evaluator, is_over: IsOver) -> int:
    """Even the people who can bear most must bear the whole of each dose between them."""
    problem, fewest = evaluator.problem, 0
    for dose in evaluator.limiting:
        idle = dose.cells[:, :, -1:]
        whole = _by_places(problem, [Cost(dose.cells - idle)], is_over)
        bearable = with_tolerance(dose.ceiling) - dose.brought - idle.sum(axis=(1, 2))
        borne = np.cumsum(np.append(0, -np.sort(-np.maximum(bearable, 0))))
        fewest = max(fewest, int(np.searchsorted(borne, whole - 1e-9 * abs(whole))))
    return fewest


def _peak_bound(evaluator: Evaluator, name: str, is_over: IsOver) -> float:
    """The highest load is at least the mean load, however the workers are weighted."""
    problem = evaluator.problem
    if name in problem.peaks:
        return bound_of_sums(problem, [problem.peaks[name]], is_over) / problem.workers
    bound = 0.0
    for dose in evaluator.hazards:
        assert dose.limit is not None
        limited = np.isfinite(dose.limit)
        if limited.any():
            total = _by_places(problem, [Cost(dose.cells * limited[:, None, None])], is_over)
            bound = max(bound, (total + dose.brought[limited].sum()) / dose.limit[limited].sum())
    return bound
