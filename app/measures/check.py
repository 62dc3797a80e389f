"""The independent check. It uses each measure's readable code, and none of the solver's arrays."""

import math
import statistics
from collections.abc import Container, Iterator

from app.measures import registry
from app.measures.measure import Days
from app.measures.rules.cyclic import find_groups
from app.measures.rules.eligibility import unmatched_names
from app.measures.rules.exposure import daily_dose
from app.model import Assessment, Day, Finding, Line, Plan, Worker
from app.model.dated import line_on
from app.model.line import per_line
from app.wording import listed


def check(line: Line, plan: Plan, only: Container[str] | None = None) -> Assessment:
    """Score a plan that lists every worker, and say which rules it breaks.

    `only` saves time by naming the scores that are wanted besides the goal's. Every rule is checked anyway.
    """
    line = line_on(line)
    days = [(worker, line.day(plan, worker)) for worker in line.workers]
    doses = {worker.key: doses_of_day(line, worker, day) for worker, day in days}
    workers = {worker.key: scores_of_day(line, worker, day, doses[worker.key], only) for worker, day in days}
    scores = _totals(line, workers, days, only)
    violations, warnings = findings(line, days)
    return Assessment(
        objective=tuple(
            math.fsum(weight * scores[name] for name, weight in level.items() if weight)
            for level in line.goal
        ),
        scores=scores,
        workers=workers,
        doses=doses if line.hazards else {},
        groups=tuple(find_groups(line, days)[0]) if line.rules.rotation == "cyclic" else (),
        violations=violations,
        warnings=warnings,
    )


def findings(line: Line, days: Days) -> tuple[tuple[Finding, ...], tuple[Finding, ...]]:
    """The violations and the warnings alone, which take less time than the scores."""
    rules = registry.rules()
    return (
        tuple(finding for rule in rules for finding in rule.broken(line, days)),
        (*(finding for rule in rules for finding in rule.warnings(line, days)), *data_warnings(line)),
    )


@per_line
def _scores_with_data(line: Line) -> set[str]:
    return {name for name, score in registry.scores().items() if score.has_data(line)}


def _summed_scores(line: Line, only: Container[str] | None) -> list[str]:
    needed = line.goal_scores | ({"fatigue"} if "peak_fatigue" in line.goal_scores else set())
    others = {name for name in _scores_with_data(line) if only is None or name in only}
    return [name for name in registry.scores() if name in needed or name in others]


def doses_of_day(line: Line, worker: Worker, day: Day) -> dict[str, float]:
    """A dose that cannot be worked out for this person is left out."""
    doses = {name: daily_dose(hazard, worker, day) for name, hazard in registry.hazards_of(line).items()}
    return {name: dose for name, dose in doses.items() if math.isfinite(dose)}


def scores_of_day(
    line: Line, worker: Worker, day: Day, doses: dict[str, float], only: Container[str] | None = None
) -> dict[str, float]:
    scores = {name: registry.scores()[name].of_day(line, worker, day) for name in _summed_scores(line, only)}
    limits = {name: registry.hazards_of(line)[name].limit(worker) for name in doses}
    if shares := [dose / limits[name] for name, dose in doses.items() if math.isfinite(limits[name])]:
        scores["peak"] = max(shares)
    return scores


def _totals(
    line: Line, workers: dict[str, dict[str, float]], days: Days, only: Container[str] | None
) -> dict[str, float]:
    totals = {name: math.fsum(own[name] for own in workers.values()) for name in _summed_scores(line, only)}
    if "fatigue" in totals:
        totals["peak_fatigue"] = max(own["fatigue"] for own in workers.values())
    if any("peak" in own for own in workers.values()) or line.goal_scores & {"peak", "spread"}:
        totals["peak"] = max(own.get("peak", 0.0) for own in workers.values())
        of_crew = [workers[worker.key].get("peak", 0.0) for worker, day in days if any(day)]
        totals["spread"] = statistics.variance(of_crew) if len(of_crew) > 1 else 0.0
    return totals


@per_line
def data_warnings(line: Line) -> tuple[Finding, ...]:
    """What is doubtful about the line itself, whatever the plan."""
    return (*unmatched_names(line), *_gaps(line))


def _gaps(line: Line) -> Iterator[Finding]:
    if line.redacted:
        yield Finding(
            rule="redacted", message="Medical data was left out of this file, so it is not checked."
        )
    unassessed = [line.label(station) for station in line.stations if station.crew and not station.assessed]
    if unassessed and line.goal_scores & {"fatigue", "peak_fatigue"}:
        message = f"Movements are not assessed at {listed(unassessed)}, so fatigue there is not counted."
        yield Finding(rule="not_assessed", message=message)
    unknown = [line.label(s) for s in line.stations if s.crew and not (s.assessed or s.demands)]
    if unknown and line.goal_scores & {"misfit", "shortfall", "turnover"}:
        message = f"Demands are not assessed at {listed(unknown)}, so the fit and change there are not known."
        yield Finding(rule="not_assessed", message=message)
    unrated = [line.label(station) for station in line.stations if station.crew and not station.risk]
    if unrated and "risk" in line.goal_scores:
        message = f"Risks are not rated at {listed(unrated)}, so risk there is not counted."
        yield Finding(rule="not_assessed", message=message)
