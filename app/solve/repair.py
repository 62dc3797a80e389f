"""Mending a plan: the fewest changed cells that keep every hard rule, then the best score."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from app.measures.arrays import Ints, Problem
from app.measures.rules.cyclic import find_groups
from app.measures.worked_time import Waiver
from app.model import Conflict, Finding, Line, Plan, Result
from app.model.changes import Change, changes_between, with_closed
from app.model.result import PlanRows
from app.solve import require_complete
from app.solve.budget import Budget
from app.solve.engine import solve_problem
from app.solve.fewest_changes import nearest_plan
from app.solve.options import Options
from app.solve.proof.methods import is_plainly_impossible
from app.solve.proof.program import Effort
from app.solve.rest_of_day import RestOfDay, frozen
from app.wording import listed, people

DEFAULT_SECONDS = 1.0
MOST_SECONDS_FOR_A_FIRST_PLAN = 10  # unless a time was asked for: an answer matters more than the clock
MOST_CLOSURES_OFFERED = 3


@dataclass(frozen=True)
class Closure:
    """Stations to close for the rest of the shift, and the valid plan that this allows."""

    stations: tuple[str, ...]
    from_period: int  # from 1
    plan: PlanRows


@dataclass(frozen=True)
class Repair:
    line: Line  # what the result's plan is to be checked against
    result: Result
    changes: tuple[Change, ...] = ()
    closures: tuple[Closure, ...] = ()  # best first; only where no plan was found


def repair(
    line: Line,
    plan: Plan,
    worked: int = 0,
    options: Options | None = None,
    settled: int = 0,
    signed: Collection[Waiver] | None = None,
) -> Repair:
    """Re-plan all but the first `worked` periods of a plan that no longer fits its line.

    The first `settled` periods are not worked yet, but change only if nothing else will do. Given `signed`,
    rules that are switched off hold too, wherever it does not cover them.
    """
    require_complete(line)
    budget = Budget(options or Options(), DEFAULT_SECONDS)
    free = frozen(line, plan, worked).changed(rules=line.rules.changed(rotation="free", ring_size=None))
    whole = RestOfDay(free, plan, worked, signed)
    tries = [replace(whole, line=frozen(free, plan, settled)), whole] if settled > worked else [whole]
    for rest in tries:
        if (result := _nearest_valid(rest, budget)).plan is not None:
            break
    closures: tuple[Closure, ...] = ()
    if result.plan is None:
        closures = _closures(tries[0], max(worked, settled), budget)
        if not closures and settled > worked:
            closures = _closures(whole, worked, budget)
        result = result.changed(conflicts=_conflicts(free, max(worked, settled), result, closures))
    elif line.rules.rotation == "cyclic":
        free, result = _with_rings(free.changed(rules=line.rules), free, result, result.plan)
    changes = changes_between(line, plan, result.plan) if result.plan else ()
    return Repair(free, result.changed(method="repair", seconds=round(budget.spent, 3)), changes, closures)


def _with_rings(cyclic: Line, free: Line, result: Result, plan: Plan) -> tuple[Line, Result]:
    groups, strays = find_groups(cyclic, [(worker, cyclic.day(plan, worker)) for worker in cyclic.workers])
    if not strays:
        return cyclic, result.changed(groups=tuple(groups))
    message = "The repair breaks the rings: not everyone moves one place along at each changeover any more."
    warning = Finding(rule="rotation", message=message)
    return free, result.changed(groups=tuple(groups), warnings=(warning, *result.warnings))


def _effort(budget: Budget, *, for_a_first_plan: bool) -> Effort:
    seconds = budget.of_rest(0.7).seconds or math.inf
    if for_a_first_plan and budget.options.seconds is None:
        seconds = max(seconds, MOST_SECONDS_FOR_A_FIRST_PLAN)
    return Effort(seconds, should_stop=budget.options.should_stop)


def _nearest_valid(rest: RestOfDay, budget: Budget) -> Result:
    problem = rest.problem()
    kept = np.where(problem.present, rest.days, problem.free)
    if unchanged := rest.checked(kept):
        return unchanged.changed(status="optimal", bound=unchanged.objective)
    if is_plainly_impossible(problem):
        return Result(status="infeasible")
    nearest = nearest_plan(problem, rest.days, _effort(budget, for_a_first_plan=True))
    if nearest.is_impossible:
        return Result(status="infeasible")
    if nearest.days is None:
        return _improved(rest, problem, kept, budget.of_rest(0.5))
    return _improved(rest, problem, nearest.days, budget.of_rest(1.0))


def _improved(rest: RestOfDay, problem: Problem, start: Ints, options: Options) -> Result:
    outcome = solve_problem(problem, options, start)
    result = rest.checked(outcome.days)
    if result is None:
        return rest.checked(start) or Result(
            status="infeasible" if outcome.status == "infeasible" else "unknown"
        )
    return result.changed(status="optimal", bound=result.objective) if outcome.status == "optimal" else result


def _closures(rest: RestOfDay, first: int, budget: Budget) -> tuple[Closure, ...]:
    line, problem = rest.line, rest.problem()
    for pin in line.pins:  # a pin lapses when its station closes
        if pin.period > first and pin.station is not None:
            problem.allowed[line.worker_index[pin.worker], pin.period - 1, -1] = True
    offers: list[Closure] = []
    tried: list[tuple[int, ...]] = []
    while len(offers) < MOST_CLOSURES_OFFERED and len(tried) < problem.free:
        if budget.options.should_stop() or (budget.is_over and (offers or len(tried) >= 3)):
            break
        effort = _effort(budget, for_a_first_plan=not offers)
        nearest = nearest_plan(problem, rest.days, effort, closing_from=first, other_than=tried)
        too_many = offers and len(nearest.closed) > len(offers[0].stations)
        if nearest.days is None or not nearest.closed or too_many:
            break
        tried.append(nearest.closed)
        stations = tuple(line.stations[index].key for index in nearest.closed)
        smaller = replace(rest, line=with_closed(line, stations, first))
        result = _improved(smaller, smaller.problem(), nearest.days, budget.of_whole(0.1))
        if result.plan is not None:
            offers.append(Closure(stations, first + 1, result.plan))
    return tuple(offers)


def _conflicts(line: Line, first: int, result: Result, offers: tuple[Closure, ...]) -> tuple[Conflict, ...]:
    if result.status != "infeasible":
        return ()
    remedies = tuple(
        f"Close {listed(line.label(line.station(key)) for key in offer.stations)} "
        f"from {line.periods[offer.from_period - 1].start}."
        for offer in offers
    )
    remedies += ("Borrow a qualified person from another line.",)
    stations = offers[0].stations if offers else ()
    for period in range(first, len(line.periods)):
        present = [worker.key for worker in line.workers if worker.is_present(period)]
        needed = sum(station.places(period)[0] for station in line.stations)
        if needed > len(present):
            when = line.periods[period].start
            message = f"From {when} the stations need {people(needed)}, with {len(present)} present."
            return (Conflict(message=message, workers=tuple(present), stations=stations, remedies=remedies),)
    since = line.periods[min(first, len(line.periods) - 1)].start
    message = f"From {since}, those present cannot staff every station within their skills and limits."
    return (Conflict(message=message, stations=stations, remedies=remedies),)
