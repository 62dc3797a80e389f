"""The fewest workers under a daily limit, by the three phases of Yaoyuenyong and Nanthavanij 2008."""

import numpy as np
from pydantic import Field

from app.measures.arrays import Ints
from app.model import InputError, Line, Result
from app.model.base import TOLERANCE, Count, Record
from app.solve.options import Options, Progress
from app.solve.problem import build_problem, plan_from_days
from app.solve.published.crew_table import Table, Workload
from app.solve.published.parameters import read_parameters
from app.solve.published.stopping import Stop
from app.solve.results import result_for


class CrewParameters(Record):
    shuffles: Count = Field(500, title="Shuffles", description="Tries before a crew size is given up.")
    repeats: Count = Field(
        50, title="Fresh starts", description="For the smallest crew. The evenest plan is kept."
    )


def first_fit(workload: Workload, workers: Ints) -> Table:
    """Phase 1: each copy of each job goes to the first worker whose limit can take it."""
    table = Table(workload, workers)
    for station in workload.heaviest_first():
        while (fits := table.openings(station) & (table.residual_with(station) >= -TOLERANCE)).any():
            row, period = np.argwhere(fits)[0].tolist()
            table.put(row, period, station)
    return table


def most_slack_first(workload: Workload, workers: Ints, random: np.random.Generator) -> Table:
    """Phase 2, step 1: each copy goes to the worker with the most left of their limit."""
    table = Table(workload, workers)
    for station in workload.heaviest_first():
        while (openings := table.openings(station)).any():
            row = int(np.where(openings.any(axis=1), table.slack.round(12), -np.inf).argmax())
            table.put(row, int(random.choice(np.flatnonzero(openings[row]))), station)
        # The paper does not say what to do when everyone who may take the job is busy.
        for period in np.flatnonzero(table.vacant[:, station] > 0).tolist():
            while table.vacant[period, station] > 0 and table.make_room(station, period):
                pass
    return table


def exchange_until_feasible(table: Table) -> bool:
    """Phase 2, step 2: exchanges that leave both workers within their limits."""
    mended = True
    while mended:
        mended = False
        for a in np.flatnonzero(table.residual < -TOLERANCE).tolist():
            may, of_a, of_d = table.exchanges(a)
            if (good := may & (np.minimum(of_a, of_d) >= -TOLERANCE)).any():
                table.exchange(a, *divmod(int(good.argmax()), good.shape[1]))
                mended = True
    return table.feasible


def shuffle(table: Table, random: np.random.Generator) -> None:
    """Phase 2, step 3: in each period, two workers at random exchange jobs."""
    for period in table.periods.tolist():
        a = int(random.integers(len(table.workers)))
        if len(partners := np.flatnonzero(table.exchanges(a)[0][:, period])):
            table.exchange(a, int(random.choice(partners)), period)


def feasible_table(
    workload: Workload, workers: Ints, shuffles: int, random: np.random.Generator, stop: Stop
) -> Table | None:
    """Phase 2, for one size of crew."""
    table = most_slack_first(workload, workers, random)
    for _ in range(shuffles):
        if exchange_until_feasible(table) or (table.vacant > 0).any() or stop.asked():
            break
        shuffle(table, random)
    return table if exchange_until_feasible(table) else None


def even_out(table: Table, stop: Stop) -> None:
    """Phase 3: exchanges that leave both workers above the lower one's r, while the variance of r falls."""
    improved = True
    while improved and not stop.asked():
        improved = False
        for a in np.argsort(table.residual, kind="stable").tolist():
            r, (may, of_a, of_d) = table.residual, table.exchanges(a)
            total = r.sum() + of_a + of_d - r[a] - r[:, None]
            squares = (r**2).sum() + of_a**2 + of_d**2 - r[a] ** 2 - r[:, None] ** 2
            variance = squares / len(r) - (total / len(r)) ** 2
            variance[~may | (np.minimum(of_a, of_d) <= r[a] + TOLERANCE)] = np.inf
            if variance.min() < r.var() - TOLERANCE**1.5:
                table.exchange(a, *divmod(int(variance.argmin()), variance.shape[1]))
                improved = True


def suitable_workload(line: Line, _: Options) -> Workload:
    workload = Workload(build_problem(line.changed(goal=({"crew": 1},))))
    if not workload.cells:
        raise InputError("The crew heuristic needs a hazard with a daily limit, and this line has none.")
    return workload


def plan_fewest_workers(line: Line, options: Options) -> Result:
    parameters = read_parameters(CrewParameters, options)
    shuffles = options.iterations or parameters.shuffles
    workload = suitable_workload(line, options)
    problem = workload.problem
    random, stop = np.random.default_rng(options.seed), Stop(options)
    must_work = ~problem.allowed[:, :, -1].all(axis=1)
    able = problem.allowed[:, :, :-1].any(axis=(1, 2))
    strongest_first = np.lexsort((-workload.limits.min(axis=0), ~able, ~must_work))
    fewest = max(1, int(must_work.sum()), int(problem.need.sum(axis=1).max()))

    personal = bool(np.ptp(workload.limits, axis=1).any())
    best = first_fit(workload, random.permutation(problem.workers) if personal else strongest_first)
    size = int((best.days != problem.free).any(axis=1).sum()) if best.feasible else problem.workers
    most = min(max(size, fewest), problem.workers)
    for size in range(most, fewest - 1, -1):
        options.on_progress(Progress((most - size) / (most - fewest + 2), f"Trying {size} people"))
        if stop.asked() or not (
            table := feasible_table(workload, strongest_first[:size], shuffles, random, stop)
        ):
            break
        best = table

    if best.feasible:
        best = _evenest(best.without_idle_rows(), parameters.repeats, random, stop)
    else:
        best = most_slack_first(workload, strongest_first, random)  # staffed, and nearest to the limits
    return result_for(line, plan_from_days(line, best.all_days()), options.method)


def _evenest(best: Table, repeats: int, random: np.random.Generator, stop: Stop) -> Table:
    """Section 6: once the crew is known, the procedure starts afresh to look for a better table."""
    even_out(best, stop)
    for _ in range(repeats):
        if stop.asked():
            break
        if table := feasible_table(best.workload, best.workers, 0, random, stop):
            even_out(table, stop)
            best = min(best, table, key=lambda each: float(each.residual.var()))
    return best


METHODS = {"crew-heuristic": plan_fewest_workers}
PARAMETERS = {"crew-heuristic": CrewParameters}
GUARDS = {"crew-heuristic": suitable_workload}
