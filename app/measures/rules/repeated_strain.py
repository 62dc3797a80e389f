"""No very high demand on one movement in two periods in a row: Botti et al. 2017, Equation 8."""

from collections.abc import Iterator

import numpy as np

from app.measures import fit
from app.measures.arrays import Problem, Succession
from app.measures.measure import Days, Rule, changeovers
from app.model import Finding, Line, Station
from app.wording import listed


def _strained_at_both(line: Line, before: Station, after: Station) -> list[str]:
    pairs = zip(fit.movement_demands(line)[before.key], fit.movement_demands(line)[after.key], strict=True)
    movements = zip(fit.movement_names(line).values(), pairs, strict=True)
    return [name for name, (then, now) in movements if then == now == fit.VERY_HIGH]


def _broken(line: Line, days: Days) -> Iterator[Finding]:
    for worker, day in days if line.rules.no_repeated_strain else ():
        for period, before, after in changeovers(day):
            one_spell = before.key == after.key and (after.fixed_post or line.periods[period].continues)
            if not one_spell and (movements := _strained_at_both(line, before, after)):
                message = (
                    f"{line.label(worker)} has very demanding {listed(movements)} twice in a row: at "
                    f"{line.label(before)}, then at {line.label(after)} from {line.periods[period].start}."
                )
                yield Finding(
                    rule="no_repeated_strain",
                    message=message,
                    worker=worker.key,
                    station=after.key,
                    period=period + 1,
                )


def _not_assessed(line: Line, days: Days) -> Iterator[Finding]:
    names = [line.label(s) for s in line.stations if s.crew and not s.assessed and not s.demands]
    if names and line.rules.no_repeated_strain:
        message = f"Movements are not assessed at {listed(names)}, so repeated strain there is not checked."
        yield Finding(rule="not_assessed", message=message)


def _restrict(line: Line, problem: Problem) -> None:
    if not line.rules.no_repeated_strain:
        return
    strained = np.array(list(fit.movement_demands(line).values())) == fit.VERY_HIGH
    shared = np.pad(strained @ strained.T, (0, 1))
    rotating = shared & ~np.diag([station.fixed_post for station in line.stations] + [False])
    within_split = shared & ~np.eye(len(shared), dtype=bool)
    for period, following in enumerate(line.periods[1:]):
        banned = within_split if following.continues else rotating
        if banned.any():
            problem.successions.append(Succession("no_repeated_strain", period, banned))


RULES = (Rule("no_repeated_strain", _broken, _restrict, _not_assessed),)
