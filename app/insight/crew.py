"""How many people a line needs, who they are, and what one more would buy."""

from itertools import count, islice
from typing import Any, Literal

from app.insight.exposure import exposures
from app.insight.redesign import Redesign, beyond_rotation, redesign_first, worthwhile_reductions
from app.insight.trials import Trial, best_plan, first_that_works
from app.measures.registry import hazards_of
from app.model import Line, Plan, Result, Worker
from app.model.base import Record
from app.solve import Options, solve
from app.solve.budget import Budget

Then = Literal["peak", "spread"]
DEFAULT_SECONDS = 30
MOST_NEWCOMERS = 128
SHARE_OF_A_TRIAL = 0.05


class Highest(Record):
    """A hazard's worst over the whole crew, which names nobody."""

    hazard: str
    dose: str
    share: float | None


class Staffing(Record):
    """A valid plan, in figures."""

    people: int
    newcomers: int
    highest: tuple[Highest, ...]
    proven: bool


class CrewAdvice(Record):
    fewest: Result
    now: Staffing | None = None
    one_more: Staffing | None = None
    enlarged: Staffing | None = None  # where the present crew cannot do it: with the fewest newcomers
    redesign_first: tuple[Redesign, ...] = ()  # needed together
    reductions: tuple[
        Redesign, ...
    ] = ()  # each is enough alone: to save a worker, or to make the line possible
    cut_short: bool = False


def for_fewest_people(line: Line, then: Then = "peak") -> Line:
    """Rings and "everyone works" both fix the size of the crew, so they are set aside."""
    rules = line.rules.changed(rotation="free", ring_size=None, everyone_works=False)
    return line.changed(rules=rules, goal=({"crew": 1.0}, {then: 1.0}) if line.hazards else ({"crew": 1.0},))


def with_newcomers(line: Line, number: int) -> Line:
    """Each has every skill and no limitation, and the crew's median where personal limits are needed."""
    limits: dict[str, Any] = {}
    capacities: dict[str, Any] = {}
    for name, hazard in hazards_of(line).items():
        limit, capacity = hazard.typical_person()
        limits |= {} if limit is None else {name: limit}
        capacities |= {} if capacity is None else {name: capacity}
    skills = tuple({skill: None for station in line.stations for skill in station.requires})
    names = (name for index in count(1) if (name := f"Newcomer {index}") not in line.worker_index)
    added = [
        Worker(name=n, skills=skills, limits=limits, hazard_capacity=capacities)
        for n in islice(names, number)
    ]
    return line.changed(workers=(*line.workers, *added))


def _staffing(line: Line, plan: Plan, present: Line, proven: bool) -> Staffing:
    working = [key for key, day in plan.items() if any(day)]
    return Staffing(
        people=len(working),
        newcomers=sum(key not in present.worker_index for key in working),
        highest=tuple(
            Highest(
                hazard=each.hazard.name, dose=each.hazard.describe(each.worst()), share=each.people[0].share
            )
            for each in exposures(line, plan)
            if each.people
        ),
        proven=proven,
    )


def _with_one_more(line: Line, people: int, options: Options) -> Staffing | None:
    able = sum(len(worker.away) < len(line.periods) for worker in line.workers)
    larger = line if able > people else with_newcomers(line, 1)
    trial = best_plan(larger, "peak", options, most_people=people + 1)
    return None if trial.plan is None else _staffing(larger, trial.plan, line, trial.proven)


def _with_fewest_newcomers(line: Line, budget: Budget, none_is_proven_impossible: bool) -> Staffing | None:
    trials = {0: Trial(None, none_is_proven_impossible)}

    def works(number: int) -> bool:
        if number not in trials and not budget.is_over:
            trials[number] = best_plan(with_newcomers(line, number), None, budget.of_whole(SHARE_OF_A_TRIAL))
        return number in trials and trials[number].plan is not None

    # With one newcomer for each place in each period, nobody need work more than one period.
    most = min(MOST_NEWCOMERS, sum(station.crew for station in line.stations) * len(line.periods))
    if not works(most):
        return None
    number = first_that_works(most, works)
    larger = with_newcomers(line, number)
    plan = best_plan(larger, "peak", budget.of_rest(0.2)).plan if line.hazards else None
    one_fewer = trials.get(number - 1)
    staffing = _staffing(
        larger, plan or trials[number].plan or {}, line, bool(one_fewer and one_fewer.proven)
    )
    return staffing.changed(newcomers=number)


def advise(line: Line, options: Options) -> CrewAdvice:
    """`line` comes from `for_fewest_people`. Every claim that something is enough rests on a checked plan."""
    budget = Budget(options, DEFAULT_SECONDS)
    budget.report(0, "Looking for the smallest crew")
    fewest = solve(line, budget.of_whole(0.5))
    advice = CrewAdvice(fewest=fewest)
    if fewest.plan is not None:
        people = round(fewest.scores["crew"])
        proven = fewest.status == "optimal" or bool(
            fewest.bound and (fewest.bound[0] or 0) > people - 1 + 1e-6
        )
        advice = advice.changed(now=_staffing(line, fewest.plan, line, proven))
        if line.hazards and not budget.is_over:
            budget.report(0.4, "Trying one more person")
            advice = advice.changed(one_more=_with_one_more(line, people, budget.of_whole(0.15)))
        budget.report(0.6, "Trying quieter and lighter stations")
        advice = advice.changed(
            redesign_first=redesign_first(line, budget),
            reductions=worthwhile_reductions(line, people - 1, budget),
        )
    elif any(hazards_of(line)[name].enforce for _, name in beyond_rotation(line)):
        budget.report(0.4, "Looking for the reductions that would be enough")
        advice = advice.changed(redesign_first=redesign_first(line, budget))
    else:
        budget.report(0.4, "Trying more people")
        advice = advice.changed(enlarged=_with_fewest_newcomers(line, budget, fewest.status == "infeasible"))
        budget.report(0.6, "Trying quieter and lighter stations")
        advice = advice.changed(
            redesign_first=redesign_first(line, budget), reductions=worthwhile_reductions(line, None, budget)
        )
    return advice.changed(cut_short=budget.is_over)
