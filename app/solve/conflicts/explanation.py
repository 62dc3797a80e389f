"""Why no plan exists: the few facts that cannot hold together, in a planner's words."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from app.measures.arrays import Problem
from app.measures.check import check
from app.measures.registry import hazards_of
from app.model import Conflict, Line, Station
from app.solve.budget import Budget
from app.solve.conflicts.facts import Fact, facts_of, problem_of, who_may_work
from app.solve.conflicts.remedies import Remedies
from app.solve.engine import solve_problem
from app.solve.options import Options
from app.solve.problem import build_problem, plan_from_days
from app.solve.proof.staffing import Shortage, first_shortage
from app.solve.what_if import with_limits
from app.wording import listed, people

MOST_SHORTAGES = 5


def explain(line: Line, problem: Problem, options: Options) -> tuple[Conflict, ...]:
    """For a line that is proven to have no plan. The cheapest arguments come first."""
    budget = Budget(options)
    budget.report(1.0, "No plan keeps every rule. Finding out why")
    if conflicts := tuple(_beyond_rotation(line)):
        return conflicts
    remedies = Remedies(line, budget)
    if conflicts := tuple(_shortages(line, problem, remedies)):
        return conflicts
    facts = facts_of(line)

    def cannot_hold(some: Sequence[Fact]) -> bool:
        return (
            not budget.is_over
            and solve_problem(problem_of(line, some), budget.of_whole(0.04)).status == "infeasible"
        )

    # The lowest peak goes first, as it is the most use where time is short.
    limits = [fact for fact in facts if fact.kind == "limit"]
    peak = _lowest_peak(line, budget) if limits else ()
    found = [] if cannot_hold([]) else _smallest(facts, [], cannot_hold)
    return (_conflict(line, found, peak, remedies),)


def _smallest(facts: list[Fact], given: list[Fact], cannot_hold: Callable[[list[Fact]], bool]) -> list[Fact]:
    """QuickXplain (Junker 2004). A fact is dropped only where the rest are proven to conflict without it."""
    if len(facts) <= 1:
        return facts
    first, second = facts[: len(facts) // 2], facts[len(facts) // 2 :]
    of_second = [] if cannot_hold(given + first) else _smallest(second, given + first, cannot_hold)
    of_first = (
        []
        if of_second and cannot_hold(given + of_second)
        else _smallest(first, given + of_second, cannot_hold)
    )
    return of_first + of_second


def _conflict(line: Line, facts: list[Fact], peak: tuple[str, ...], remedies: Remedies) -> Conflict:
    staffed = [fact.text for fact in facts if fact.kind == "staffed"]
    present = sum(len(set(worker.away)) < len(line.periods) for worker in line.workers)

    def message(public: bool) -> str:
        texts = [(public and fact.public_text) or fact.text for fact in facts if fact.kind != "staffed"]
        if len(staffed) == sum(bool(station.crew) for station in line.stations) > 1:
            texts.insert(0, f"every station must be staffed from the {people(present)} present")
        elif staffed:
            texts.insert(0, f"{listed(staffed)} must be staffed from the {people(present)} present")
        shown = texts[:12] + [f"{len(texts) - 12} more"] * (len(texts) > 12)
        opening = (
            "These cannot all hold" if len(shown) > 1 else "This cannot hold with these stations and people"
        )
        sentences = [f"{opening}: {'; '.join(shown) or 'every fixed post must be held all day'}."]
        if peak and any(fact.kind == "limit" for fact in facts):
            sentences.insert(0, peak[public])
        return " ".join(sentences)

    stations = tuple(dict.fromkeys(chain.from_iterable(fact.stations for fact in facts)))
    return Conflict(
        message=message(public=False),
        public_message=message(public=True) if message(True) != message(False) else None,
        workers=tuple(dict.fromkeys(chain.from_iterable(fact.workers for fact in facts))),
        stations=stations,
        remedies=remedies.for_facts(facts, [line.station(key) for key in stations]),
    )


def _lowest_peak(line: Line, budget: Budget) -> tuple[str, ...]:
    """How near the limits the best plan comes: a sentence, and the same without anyone's own limit."""
    enforced = {name for name, hazard in line.hazards.items() if hazard.enforce}
    lifted = build_problem(with_limits(line, enforced=False))
    doses = [dose for dose in lifted.doses if dose.limit is None or dose.name in enforced]
    outcome = solve_problem(
        replace(lifted, doses=doses, goal=[{"peak": 1}], share_free_periods=False), budget.of_whole(0.3)
    )
    if outcome.days is None or outcome.values[0] <= 1:
        return ()
    found = check(line, plan_from_days(line, outcome.days)).doses
    hazard, worker = max(
        ((hazards_of(line)[name], worker) for name in sorted(enforced) for worker in line.workers),
        key=lambda pair: found[pair[1].key][pair[0].name] / pair[0].limit(pair[1]),
    )
    dose, limit = found[worker.key][hazard.name], hazard.limit(worker)
    figures = hazard.against(dose, limit)
    crew = people(int(lifted.present.any(axis=1).sum()))
    best = (
        f"The best that {crew} can do" if outcome.status == "optimal" else f"The best plan found for {crew}"
    )
    verb = "is" if outcome.status == "optimal" else "reaches"
    told = f"{best} {verb} {figures[0]} of {hazard.name}, against a limit of {figures[1]}."
    personal = hazard.personal or limit != hazard.shared_limit
    return told, f"{best} {verb} {np.ceil(dose / limit * 1000) / 10:g} % of a limit." if personal else told


def _beyond_rotation(line: Line) -> Iterator[Conflict]:
    hazards = [hazard for hazard in hazards_of(line).values() if hazard.hazard.enforce]
    for station in line.stations if hazards else ():
        periods = [period for period in range(len(line.periods)) if station.places(period)[0]]
        if why := next(filter(None, (h.beyond_rotation(station, p) for h in hazards for p in periods)), None):
            name = line.label(station)
            yield Conflict(
                message=f"Nobody may work at {name}, however briefly: {why}.",
                stations=(station.key,),
                remedies=(f"Redesign {name}, and measure it again.", f"Close {name} until then."),
            )


def _shortages(line: Line, problem: Problem, remedies: Remedies) -> Iterator[Conflict]:
    lacking = problem.need.sum(axis=1) - problem.present.sum(axis=0)
    if lacking.max() > 0:
        period = int(lacking.argmax())
        present = np.flatnonzero(problem.present[:, period])
        stations = [station for station in line.stations if station.places(period)[0]]
        are = (
            "nobody is"
            if not len(present)
            else f"only {people(len(present))} {'is' if len(present) == 1 else 'are'}"
        )
        text = f"the stations need {people(int(problem.need[period].sum()))} and {are} present"
        yield Conflict(
            message=_sentence(line, text, None if (lacking == lacking[period]).all() else period),
            workers=tuple(line.workers[index].key for index in present),
            stations=tuple(station.key for station in stations),
            remedies=remedies.for_shortage(stations, [], int(lacking[period])),
        )
        return
    # Pins are left to the general argument, which can name them.
    problem = build_problem(line.changed(pins=(), goal=({"crew": 1},))) if line.pins else problem
    problem = replace(problem, need=problem.need.copy())
    for _ in range(MOST_SHORTAGES):
        shortage = first_shortage(problem)
        if shortage is None or shortage.of_places:
            return
        yield _shortage(line, problem, shortage, remedies)
        problem.need[:, shortage.stations] = 0


def _shortage(line: Line, problem: Problem, shortage: Shortage, remedies: Remedies) -> Conflict:
    stations: list[Station] = [line.stations[index] for index in shortage.stations]
    workers = [line.workers[index] for index in shortage.workers]
    need = problem.need[:, shortage.stations].sum(axis=1)
    able = problem.allowed[:, :, shortage.stations].max(axis=2)
    all_day = (need == need[shortage.period]).all() and (able == able[:, [shortage.period]]).all()
    who = who_may_work([line.label(worker) for worker in workers], "there")
    verb = "needs" if len(stations) == 1 else "need"
    text = f"{listed(map(line.label, stations))} {verb} {people(int(need[shortage.period]))} and {who}"
    if not all_day and not problem.present[:, shortage.period].all():
        text += ", of those present"
    return Conflict(
        message=_sentence(line, text, None if all_day else shortage.period),
        workers=tuple(worker.key for worker in workers),
        stations=tuple(station.key for station in stations),
        remedies=remedies.for_shortage(
            stations,
            [
                worker
                for worker in line.workers
                if worker not in workers and worker.is_present(shortage.period)
            ],
            int(need[shortage.period]) - len(workers),
        ),
    )


def _sentence(line: Line, text: str, period: int | None) -> str:
    if period is not None:
        return f"In period {period + 1} ({line.periods[period].label}), {text}."
    return (
        text.replace("the stations", "The stations", 1) + "."
        if text.startswith("the stations")
        else f"{text}."
    )
