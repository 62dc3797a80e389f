"""Nobody goes over a daily limit."""

import math
from collections.abc import Iterator

import numpy as np

from app.measures.arrays import Dose, Problem
from app.measures.hazard_kind import HazardKind
from app.measures.hazard_scale import share_in_words
from app.measures.measure import Days, Rule, worked
from app.measures.registry import hazards_of
from app.model import Day, Finding, Line, Worker
from app.model.base import exceeds


def daily_dose(hazard: HazardKind, worker: Worker, day: Day) -> float:
    """The day's dose on this line, with what the worker brought from other work."""
    return worker.doses.get(hazard.name, 0.0) + hazard.dose(worker, day)


def _arrives_over(hazard: HazardKind, worker: Worker) -> bool:
    """Such a person is given no work. That must not make the whole line impossible."""
    return exceeds(worker.doses.get(hazard.name, 0.0), hazard.limit(worker))


def _over_limit(line: Line, hazard: HazardKind, worker: Worker, dose: float) -> Finding:
    who, limit = line.label(worker), hazard.limit(worker)
    figures = ", limit ".join(hazard.against(dose, limit))
    share = f" ({share_in_words(dose / limit)} of {hazard.share_of})" if math.isfinite(dose) else ""
    personal = limit != hazard.shared_limit or hazard.name in worker.hazard_capacity
    return Finding(
        rule="limit",
        message=f"{who} is over the {hazard.name} limit: {figures}{share}.",
        public_message=f"This day is more than {who} may do." if personal else None,
        worker=worker.key,
        hazard=hazard.name,
        waived=not hazard.enforce,
    )


def _excesses(line: Line, days: Days, hard: bool) -> Iterator[Finding]:
    for hazard in hazards_of(line).values():
        for worker, day in days:
            binding = hazard.hazard.enforce and (any(day) or not _arrives_over(hazard, worker))
            if binding == hard and exceeds(dose := daily_dose(hazard, worker, day), hazard.limit(worker)):
                yield _over_limit(line, hazard, worker, dose)
        if hazard.hazard.enforce == hard:
            causes = {
                s.key: why for _, day in days for p, s in worked(day) if (why := hazard.beyond_rotation(s, p))
            }
            for key, why in causes.items():
                message = f"{line.label(line.station(key))} must be redesigned first: {why}."
                yield Finding(
                    rule="redesign_first", message=message, station=key, hazard=hazard.name, waived=not hard
                )


def restrict_to_limit(line: Line, hazard: HazardKind, problem: Problem) -> None:
    limit = np.array([hazard.limit(worker) for worker in line.workers], dtype=float)
    ceiling = np.full(problem.workers, np.inf)
    if hazard.hazard.enforce:
        over = np.array([_arrives_over(hazard, worker) for worker in line.workers])
        ceiling = np.where(over, np.inf, limit)
        problem.allowed[over, :, :-1] = False
        periods = range(problem.periods)
        problem.allowed[:, :, :-1] &= [
            [not hazard.beyond_rotation(s, p) for s in line.stations] for p in periods
        ]
    brought = np.array([worker.doses.get(hazard.name, 0.0) for worker in line.workers], dtype=float)
    problem.doses.append(Dose(hazard.name, hazard.cells(), brought, ceiling, limit, hazard.exact()))


def _restrict(line: Line, problem: Problem) -> None:
    for hazard in hazards_of(line).values():
        restrict_to_limit(line, hazard, problem)


RULES = (
    Rule(
        "limit",
        broken=lambda line, days: _excesses(line, days, hard=True),
        restrict=_restrict,
        warnings=lambda line, days: _excesses(line, days, hard=False),
    ),
)
