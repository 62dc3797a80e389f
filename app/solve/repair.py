"""Mending a plan: the fewest changed cells that keep every hard rule, then the best score."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from app.measures.arrays import Cost, Floats, Ints, Problem
from app.measures.measure import listed
from app.measures.rules.cyclic import find_groups
from app.measures.worked_time import check_rest
from app.model import Conflict, Finding, Line, Pin, Plan, Result
from app.model.base import TOLERANCE
from app.model.changes import Change, changes_between, with_closed
from app.model.result import PlanRows
from app.solve import require_complete
from app.solve.auto import solve_problem
from app.solve.budget import Budget
from app.solve.fewest_changes import nearest_plan
from app.solve.options import Options
from app.solve.problem import build_problem, days_from_plan, plan_from_days

DEFAULT_SECONDS = 1.5
MOST_CLOSURES_OFFERED = 3


@dataclass(frozen=True)
class Closure:
    """Stations to close for the rest of the shift, and the valid plan that this allows."""

    stations: tuple[str, ...]
    plan: PlanRows


@dataclass(frozen=True)
class Repair:
    line: Line  # what the result's plan is to be checked against
    result: Result
    changes: tuple[Change, ...] = ()
    closures: tuple[Closure, ...] = ()  # best first; only where no plan was found


def with_absent(line: Line, absent: Collection[str], first: int) -> Line:
    """The line with these workers away, and without their pins, from the period at index `first` on."""
    gone = range(first + 1, len(line.periods) + 1)
    return line.changed(
        workers=tuple(
            worker.changed(away=tuple(sorted({*worker.away, *gone}))) if worker.key in absent else worker
            for worker in line.workers
        ),
        pins=tuple(pin for pin in line.pins if pin.worker not in absent or pin.period <= first),
    )


def repair(
    line: Line, plan: Plan, worked: int = 0, options: Options | None = None, settled: int = 0
) -> Repair:
    """Re-plan all but the first `worked` periods of a plan that no longer fits its line.

    The first `settled` periods are not worked yet, but change only if nothing else will do.
    """
    require_complete(line)
    budget = Budget(options or Options(), DEFAULT_SECONDS)
    frozen = _frozen(line, plan, worked)
    free = frozen.changed(rules=line.rules.changed(rotation="free", ring_size=None))
    result = Result(status="unknown")
    if settled > worked:
        result = _nearest_valid(_frozen(free, plan, settled), plan, worked, budget)
    if result.plan is None:
        result = _nearest_valid(free, plan, worked, budget)
    closures: tuple[Closure, ...] = ()
    if result.plan is None:
        closures = _closures(free, plan, worked, budget)
        result = result.changed(conflicts=_conflicts(free, worked, result, closures))
    elif line.rules.rotation == "cyclic":
        free, result = _with_rings(frozen, free, result, result.plan)
    changes = changes_between(line, plan, result.plan) if result.plan else ()
    return Repair(free, result.changed(method="repair", seconds=round(budget.spent, 3)), changes, closures)


def _frozen(line: Line, plan: Plan, worked: int) -> Line:
    past = (
        Pin(worker=worker.key, period=period, station=station)
        for worker in line.workers
        for period, station in enumerate(plan[worker.key][:worked], 1)
    )
    return line.changed(pins=(*past, *(pin for pin in line.pins if pin.period > worked)))


def _with_rings(cyclic: Line, free: Line, result: Result, plan: Plan) -> tuple[Line, Result]:
    groups, strays = find_groups(cyclic, [(worker, cyclic.day(plan, worker)) for worker in cyclic.workers])
    if not strays:
        return cyclic, result.changed(groups=tuple(groups))
    names = listed(free.label(free.worker(key)) for members in strays for key in members)
    warning = Finding(rule="rotation", message=f"The repair breaks the rings of {names}.")
    return free, result.changed(groups=tuple(groups), warnings=(warning, *result.warnings))


def _problem(line: Line, plan: Plan, worked: int) -> tuple[Problem, Floats]:
    problem, before = build_problem(line), days_from_plan(line, plan)
    kept = before[:, :, None] == np.arange(problem.free + 1)
    changes = (~kept & problem.present[:, :, None]).astype(float)
    problem.allowed[:, :worked] = kept[:, :worked]
    problem.need[:worked] = problem.room[:worked] = kept[:, :worked, :-1].sum(axis=0)
    if worked:
        _forgive_the_past(problem, before, worked)
    problem.share_free_periods = False
    problem.costs["changes"] = Cost(cells=changes)
    problem.goal.insert(0, {"changes": 1})
    return problem, changes


def _forgive_the_past(problem: Problem, before: Ints, worked: int) -> None:
    """The solver's side of `check_rest`."""
    everyone, periods = np.arange(problem.workers), np.arange(problem.periods)
    then_free = np.where(periods < worked, before, problem.free)
    for index, dose in enumerate(problem.doses):
        cells = np.broadcast_to(dose.cells, problem.allowed.shape)
        if (cells < 0).any():  # a least number of hours, which later work can still reach
            continue
        summed = cells[everyone[:, None], periods, then_free].sum(axis=1)
        so_far = dose.brought + (dose.exact(everyone, then_free) if dose.exact else summed)
        over = (so_far > dose.ceiling * (1 + TOLERANCE)) & (then_free != problem.free).any(axis=1)
        problem.allowed[over, worked:, :-1] = False
        problem.doses[index] = replace(dose, ceiling=np.where(over, np.inf, dose.ceiling))
    for index, cap in enumerate(problem.caps):
        used = np.einsum("wps,p->ws", problem.allowed[:, :worked], cap.weights[:worked])
        problem.caps[index] = replace(cap, caps=np.maximum(cap.caps, used))
    problem.stays = [stay for stay in problem.stays if stay.last >= worked]
    problem.successions = [rule for rule in problem.successions if rule.period + 1 >= worked]


def _valid(line: Line, days: Ints | None, worked: int) -> Result | None:
    if days is None:
        return None
    plan = plan_from_days(line, days)
    assessment = check_rest(line, plan, worked)
    if assessment.violations:
        return None
    return Result(status="feasible", plan=plan, bound=(None,) * len(line.goal), **dict(assessment))


def _nearest_valid(line: Line, plan: Plan, worked: int, budget: Budget) -> Result:
    problem, changes = _problem(line, plan, worked)
    if unchanged := _valid(line, np.where(problem.present, days_from_plan(line, plan), problem.free), worked):
        return unchanged.changed(status="optimal", bound=unchanged.objective)
    nearest = nearest_plan(problem, changes, budget.of_rest(0.7).seconds)
    if nearest.status == "infeasible":
        return Result(status="infeasible")
    outcome = solve_problem(problem, budget.of_rest(1.0 if nearest.days is not None else 0.5), nearest.days)
    result = _valid(line, outcome.days, worked)
    if result is None:
        proven = outcome.status == "infeasible"
        return _valid(line, nearest.days, worked) or Result(status="infeasible" if proven else "unknown")
    return result.changed(status="optimal", bound=result.objective) if outcome.status == "optimal" else result


def _closures(line: Line, plan: Plan, worked: int, budget: Budget) -> tuple[Closure, ...]:
    problem, changes = _problem(line, plan, worked)
    for pin in line.pins:  # a pin lapses when its station closes
        if pin.period > worked and pin.station is not None:
            problem.allowed[line.worker_index[pin.worker], pin.period - 1, -1] = True
    offers: list[Closure] = []
    tried: list[tuple[int, ...]] = []
    # An answer matters more than the clock, so the first offer may run over.
    while len(offers) < MOST_CLOSURES_OFFERED and len(tried) < problem.free:
        if budget.options.should_stop() or (budget.is_over and (offers or len(tried) >= 3)):
            break
        seconds = budget.of_rest(1.0).seconds if offers else budget.seconds
        nearest = nearest_plan(problem, changes, seconds, closing_from=worked, other_than=tried)
        if not nearest.closed or (offers and len(nearest.closed) > len(offers[0].stations)):
            break
        tried.append(nearest.closed)
        stations = tuple(line.stations[index].key for index in nearest.closed)
        smaller = with_closed(line, stations, worked)
        result = _valid(smaller, nearest.days, worked) or _nearest_valid(smaller, plan, worked, budget)
        if result.plan is not None:
            offers.append(Closure(stations, result.plan))
    return tuple(offers)


def _conflicts(line: Line, worked: int, result: Result, offers: tuple[Closure, ...]) -> tuple[Conflict, ...]:
    if result.status != "infeasible":
        return ()
    since = line.periods[min(worked, len(line.periods) - 1)].start
    remedies = tuple(
        f"Close {listed(line.label(line.station(key)) for key in offer.stations)} from {since}."
        for offer in offers
    )
    remedies += ("Borrow a qualified person from another line.",)
    stations = offers[0].stations if offers else ()
    for period in range(worked, len(line.periods)):
        present = [worker.key for worker in line.workers if worker.is_present(period)]
        needed = sum(station.places(period)[0] for station in line.stations)
        if needed > len(present):
            message = (
                f"In {line.periods[period].label} the stations need {needed} people, "
                f"with {len(present)} present."
            )
            return (Conflict(message=message, workers=tuple(present), stations=stations, remedies=remedies),)
    message = f"From {since}, those present cannot staff every station within their skills and limits."
    return (Conflict(message=message, stations=stations, remedies=remedies),)
