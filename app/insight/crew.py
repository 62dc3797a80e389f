"""How many people a line needs, who they are, and what one more would buy."""

import math
from typing import Literal

from app.insight.exposure import exposures
from app.insight.redesign import (
    SHARE_OF_A_TRIAL,
    Redesign,
    beyond_rotation,
    places_at_once,
    redesign_first,
    reductions_together,
    worthwhile_reductions,
)
from app.insight.trials import Trial, best_plan, first_that_works
from app.measures.check import check
from app.measures.registry import hazards_of
from app.model import Line, Plan, Result
from app.model.base import Record
from app.solve import Options, solve
from app.solve.budget import Budget
from app.solve.what_if import with_limits, with_newcomers

Then = Literal["peak", "spread"]
DEFAULT_SECONDS = 60
MOST_NEWCOMERS = 128


class Staffing(Record):
    """A plan in line totals. It holds nothing that tells one person's limit or capacity."""

    people: int
    newcomers: int = 0
    peak: float | None
    spread: float | None
    highest: dict[str, str]  # hazard → the worst dose, for doses that come from station data alone
    proven: bool

    def is_lower_than(self, other: "Staffing") -> bool:
        """In its peak, by enough to show."""
        return (self.peak or 0) < (other.peak or 0) - 0.001


class CrewAdvice(Record):
    now: Staffing | None = None  # the fewest people
    at_least: int | None = None  # a proven bound on their number
    fills_the_places: bool = False  # and no more, so no reduction can save anyone
    one_more: Staffing | None = None
    # Where no plan was found for the present crew:
    impossible: bool = False  # proven, and not merely out of time
    nearest: Staffing | None = None  # the lowest peak with limits set aside
    enlarged: Staffing | None = None  # with the fewest newcomers
    together: tuple[Redesign, ...] = ()  # where no one reduction is enough

    redesign_first: tuple[Redesign, ...] = ()  # needed together
    reductions: tuple[Redesign, ...] = ()  # each alone saves a worker, or makes the line possible
    cut_short: bool = False


def for_fewest_people(line: Line, then: Then = "peak") -> Line:
    """Rings and "everyone works" both fix the size of the crew, so they are set aside."""
    rules = line.rules.changed(rotation="free", ring_size=None, everyone_works=False)
    return line.changed(rules=rules, goal=({"crew": 1.0}, {then: 1.0}) if line.hazards else ({"crew": 1.0},))


def _staffing(line: Line, plan: Plan, present: Line, proven: bool) -> Staffing:
    working = [key for key, day in plan.items() if any(day)]
    scores = check(line, plan).scores
    told = (each for each in exposures(line, plan) if each.people and not each.hazard.personal)
    return Staffing(
        people=len(working),
        newcomers=sum(key not in present.worker_index for key in working),
        peak=scores.get("peak"),
        spread=scores.get("spread"),
        highest={each.hazard.name: each.worst_against_shared_limit for each in told},
        proven=proven,
    )


def _with_one_more(line: Line, plan: Plan, now: Staffing, budget: Budget) -> Staffing | None:
    """Someone of the crew who is not needed, or where that does not lower the peak, a newcomer."""
    able = sum(len(worker.away) < len(line.periods) for worker in line.workers)
    found = None
    for larger in [line] * (able > now.people) + [with_newcomers(line, 1)]:
        if budget.is_over or (found and found.is_lower_than(now)):
            break
        trial = best_plan(larger, "peak", budget.of_whole(0.1), now.people + 1, plan)
        found = None if trial.plan is None else _staffing(larger, trial.plan, line, trial.proven)
    return found


def _nearest(line: Line, options: Options) -> Staffing | None:
    unlimited = with_limits(line, enforced=False)
    trial = best_plan(unlimited, "peak", options)
    return None if trial.plan is None else _staffing(unlimited, trial.plan, line, trial.proven)


def _with_fewest_newcomers(line: Line, budget: Budget, none_is_proven_impossible: bool) -> Staffing | None:
    trials = {0: Trial(None, none_is_proven_impossible)}

    def works(number: int) -> bool:
        if number not in trials and not budget.is_over:
            trials[number] = best_plan(with_newcomers(line, number), None, budget.of_whole(SHARE_OF_A_TRIAL))
        return number in trials and trials[number].plan is not None

    # With one newcomer for each place in each period, nobody need work more than one period.
    most = min(MOST_NEWCOMERS, sum(station.crew for station in line.stations) * len(line.periods))
    enough = next(filter(works, (min(2**power, most) for power in range(most.bit_length() + 1))), None)
    if enough is None:
        return None
    number = first_that_works(enough, works)
    larger = with_newcomers(line, number)
    plan = best_plan(larger, "peak", budget.of_rest(0.2)).plan if line.hazards else None
    one_fewer = trials.get(number - 1)
    proven = bool(one_fewer and one_fewer.proven)
    return _staffing(larger, plan or trials[number].plan or {}, line, proven).changed(newcomers=number)


def _beyond_the_fewest(line: Line, fewest: Result, plan: Plan, budget: Budget) -> CrewAdvice:
    people = round(fewest.scores["crew"])
    bound = people if fewest.status == "optimal" else fewest.bound and fewest.bound[0]
    at_least = math.ceil(bound - 1e-6) if isinstance(bound, int | float) else None
    now = _staffing(line, plan, line, at_least == people)
    budget.report(0.4, "Trying one more person")
    one_more = None if now.peak is None else _with_one_more(line, plan, now, budget)
    budget.report(0.6, "Trying quieter and lighter stations")
    return CrewAdvice(
        now=now,
        fills_the_places=people <= places_at_once(line),
        at_least=at_least,
        one_more=one_more,
        redesign_first=redesign_first(line, budget),
        reductions=worthwhile_reductions(line, plan, budget),
    )


def _without_a_plan(line: Line, impossible: bool, budget: Budget) -> CrewAdvice:
    if any(hazards_of(line)[name].enforce for _, name in beyond_rotation(line)):
        budget.report(0.4, "Looking for the reductions that would be enough")
        return CrewAdvice(impossible=True, redesign_first=redesign_first(line, budget))
    budget.report(0.4, "Trying more people")
    nearest = _nearest(line, budget.of_whole(0.1)) if line.hazards and not budget.is_over else None
    enlarged = _with_fewest_newcomers(line, budget, impossible)
    budget.report(0.6, "Trying quieter and lighter stations")
    reductions = worthwhile_reductions(line, None, budget) if nearest else ()
    return CrewAdvice(
        impossible=impossible,
        nearest=nearest,
        enlarged=enlarged,
        redesign_first=redesign_first(line, budget),
        reductions=reductions,
        together=reductions_together(line, budget) if nearest and not reductions else (),
    )


def advise(line: Line, options: Options) -> tuple[Result, CrewAdvice]:
    """`line` comes from `for_fewest_people`. Every claim that something is enough rests on a checked plan."""
    budget = Budget(options, DEFAULT_SECONDS)
    budget.report(0, "Looking for the smallest crew")
    fewest = solve(line, budget.of_whole(0.5))
    if fewest.plan is None:
        advice = _without_a_plan(line, fewest.status == "infeasible", budget)
    else:
        advice = _beyond_the_fewest(line, fewest, fewest.plan, budget)
    return fewest, advice.changed(cut_short=budget.is_over)
