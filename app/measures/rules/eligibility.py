"""Who may take which station: skills, bars and medical limitations."""

from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from app.measures.arrays import Bools, Problem
from app.measures.measure import Days, Rule, worked
from app.model import Finding, Line, Station, Worker
from app.model.base import fold, folded
from app.model.catalogue import ABILITIES, MOVEMENTS
from app.model.errors import suggestion
from app.wording import listed

HIGH, UNABLE, HIGHEST_DEMAND = 2, 3, 3
DEFAULT_NAMES = folded(chain(*MOVEMENTS.values(), *ABILITIES.values()))


def _finding(line: Line, worker: Worker, station: Station, rule: str, why: str, medical: bool) -> Finding:
    verdict = f"{line.label(worker)} may not work at {line.label(station)}"
    public = f"{verdict}." if medical else None
    message = f"{verdict}: {why}."
    return Finding(rule=rule, message=message, worker=worker.key, station=station.key, public_message=public)


def _clashes(line: Line, worker: Worker, station: Station) -> Iterator[tuple[str, str, bool]]:
    """Limitations that the station's movements run into: (rule, why, whether the rule is on)."""
    for movement, level in worker.limitations.items():
        demand = station.demand.get(fold(movement), 0)
        much = demand >= HIGHEST_DEMAND
        if level == UNABLE and demand > 0:
            why = f"it demands {movement}, which they are unable to do"
            # Whatever bars the highly limited bars the unable too.
            enforced = line.rules.unable_bars_station or (much and line.rules.high_bars_high)
            yield "unable_bars_station", why, enforced
        elif level == HIGH and much:
            why = f"it demands much {movement}, in which they are highly limited"
            yield "high_bars_high", why, line.rules.high_bars_high


def bars(line: Line, worker: Worker, station: Station) -> list[Finding]:
    """Every reason why the worker may never take the station. Empty where they may."""
    reasons = []
    if missing := [skill for skill in station.requires if fold(skill) not in worker.held]:
        reasons.append(("requires", f"not trained in {listed(missing)}", False))
    # A plain bar reads like a medical one to those without access, so neither stands out.
    if station.key in worker.barred:
        reasons.append(("barred", "barred from it", True))
    if lacking := [name for name in worker.cannot if fold(name) in station.required | station.helpful]:
        reasons.append(("cannot", f"it calls for {listed(lacking)}, which they cannot do", True))
    if worker.limitation and not station.assessed:
        reasons.append(("not_assessed", "they have a limitation and its movements are not assessed", True))
    reasons += [(rule, why, True) for rule, why, enforced in _clashes(line, worker, station) if enforced]
    return [_finding(line, worker, station, *reason) for reason in reasons]


def _pairs(days: Days) -> Iterator[tuple[Worker, Station]]:
    for worker, day in days:
        for station in {station.key: station for _, station in worked(day)}.values():
            yield worker, station


def _broken(line: Line, days: Days) -> Iterator[Finding]:
    for worker, station in _pairs(days):
        yield from bars(line, worker, station)


def _warnings(line: Line, days: Days) -> Iterator[Finding]:
    for worker, station in _pairs(days):
        placed = f"{line.label(worker)} works at {line.label(station)}"
        for rule, why, enforced in _clashes(line, worker, station):
            if not enforced:
                yield Finding(
                    rule=rule,
                    message=f"{placed} although {why}. That rule is switched off.",
                    public_message=f"{placed} under a restriction that was waived.",
                    worker=worker.key,
                    station=station.key,
                    waived=True,
                )


def unmatched_names(line: Line) -> Iterator[Finding]:
    """A misspelt limitation would silently lift a medical bar."""
    movements = {name for s in line.stations for name in (*(s.movements or ()), *(s.frequencies or ()))}
    abilities = {name for s in line.stations for name in (*s.requires, *s.skills)}
    known_movements, known_abilities = folded(movements), folded(abilities)
    for worker in line.workers:
        strays = [(name, movements) for name in worker.limitations if fold(name) not in known_movements]
        strays += [(name, abilities) for name in worker.cannot if fold(name) not in known_abilities]
        for name, choices in strays:
            # A name from the default lists is spelt well: another one would be another part of the body.
            hint = "" if fold(name) in DEFAULT_NAMES else suggestion(name, sorted(choices))
            yield Finding(
                rule="unmatched_name",
                message=f'No station lists "{name}", which is entered for {line.label(worker)}.{hint}',
                public_message="A medical entry matches no station. Ask occupational health to check it.",
                worker=worker.key,
            )


def _overlap(of_workers: Sequence[set[str]], of_stations: Sequence[set[str]]) -> Bools:
    """[worker, station]: whether the two sets share a name."""
    shared = np.zeros((len(of_workers), len(of_stations)), dtype=bool)
    for name in set().union(*of_workers) & set().union(*of_stations):
        shared |= np.outer([name in names for names in of_workers], [name in names for names in of_stations])
    return shared


def eligible(line: Line) -> Bools:
    """[worker, station]: the same verdicts as `bars`, all at once."""
    workers, stations = line.workers, line.stations
    required = set().union(*(station.required for station in stations))

    def limited(level: int) -> list[set[str]]:
        return [{name for name, has in worker.limitation.items() if has >= level} for worker in workers]

    ruled_out = _overlap([required - w.held for w in workers], [set(s.required) for s in stations])
    ruled_out |= _overlap([set(w.lacking) for w in workers], [set(s.required | s.helpful) for s in stations])
    ruled_out |= np.outer([bool(w.limitation) for w in workers], [not s.assessed for s in stations])
    if line.rules.unable_bars_station:
        ruled_out |= _overlap(limited(UNABLE), [set(station.demand) for station in stations])
    if line.rules.high_bars_high:
        heavy = [{name for name, demand in s.demand.items() if demand >= HIGHEST_DEMAND} for s in stations]
        ruled_out |= _overlap(limited(HIGH), heavy)
    for index, worker in enumerate(workers):
        ruled_out[index, [line.station_index[key] for key in worker.barred]] = True
    return ~ruled_out


def _restrict(line: Line, problem: Problem) -> None:
    problem.allowed[:, :, :-1] &= eligible(line)[:, None, :]


RULES = (Rule("eligibility", _broken, _restrict, _warnings),)
