"""Limits on a worker's minutes in a day: at one station, at a set of stations, or at work at all."""

from collections.abc import Container, Iterator

import numpy as np

from app.measures.arrays import Dose, Floats, Problem, StationCap
from app.measures.measure import Days, Rule, worked
from app.model import Day, Finding, HourRule, Line, Worker
from app.model.base import exceeds
from app.wording import listed


def _minutes(line: Line, day: Day, stations: Container[str]) -> float:
    return sum(line.spans[period].real_minutes for period, station in worked(day) if station.key in stations)


def _minute_cells(line: Line, stations: Container[str]) -> Floats:
    counted = [station.key in stations for station in line.stations] + [False]
    return np.outer([span.real_minutes for span in line.spans], counted)[None]


def _over_personal_minutes(line: Line, days: Days) -> Iterator[Finding]:
    for worker, day in days:
        who = line.label(worker)
        for key, most in worker.max_minutes.items():
            if exceeds(minutes := _minutes(line, day, {key}), most):
                where = line.label(line.station(key))
                yield Finding(
                    rule="max_minutes",
                    message=f"{who} spends {minutes:g} minutes at {where}. Their most is {most:g}.",
                    public_message=f"{who} may not spend this long at {where}.",
                    worker=worker.key,
                    station=key,
                )
        allowed = worker.max_work_minutes
        if allowed is not None and exceeds(minutes := _minutes(line, day, line.station_index), allowed):
            yield Finding(
                rule="max_work_minutes",
                message=f"{who} works {minutes:g} minutes. Their most is {allowed:g}.",
                public_message=f"{who} may not work this long.",
                worker=worker.key,
            )


def _restrict_personal_minutes(line: Line, problem: Problem) -> None:
    if any(worker.max_minutes for worker in line.workers):
        caps = np.full((problem.workers, problem.free + 1), np.inf)
        for index, worker in enumerate(line.workers):
            for key, most in worker.max_minutes.items():
                caps[index, line.station_index[key]] = most
        problem.caps.append(StationCap("max_minutes", np.array([s.real_minutes for s in line.spans]), caps))
    ceiling = np.array([np.inf if w.max_work_minutes is None else w.max_work_minutes for w in line.workers])
    if np.isfinite(ceiling).any():
        cells = _minute_cells(line, line.station_index)
        problem.doses.append(Dose("max_work_minutes", cells, np.zeros(problem.workers), ceiling))


def _bounds(rule: HourRule, worker: Worker) -> tuple[float, float]:
    """Someone who is away for part of the day is excused from the least, never from the most."""
    if rule.workers is not None and worker.key not in rule.workers:
        return 0, np.inf
    return (
        0 if worker.away else rule.min_minutes or 0,
        np.inf if rule.max_minutes is None else rule.max_minutes,
    )


def _outside_hour_rules(line: Line, days: Days) -> Iterator[Finding]:
    for rule in line.rules.hours:
        where = listed((line.label(line.station(key)) for key in rule.stations), "or")
        for worker, day in days:
            (least, most), minutes = _bounds(rule, worker), _minutes(line, day, rule.stations)
            if exceeds(minutes, most) or exceeds(-minutes, -least):
                bound = f"most is {most:g}" if minutes > most else f"least is {least:g}"
                message = f"{line.label(worker)} spends {minutes:g} minutes at {where}. The {bound}."
                yield Finding(rule="hours", message=message, worker=worker.key)


def _restrict_hours(line: Line, problem: Problem) -> None:
    nothing = np.zeros(problem.workers)
    for rule in line.rules.hours:
        cells = _minute_cells(line, rule.stations)
        least, most = np.array([_bounds(rule, worker) for worker in line.workers], dtype=float).T
        if np.isfinite(most).any():
            problem.doses.append(Dose("hours", cells, nothing, most))
        if least.any():
            problem.doses.append(Dose("hours", -cells, nothing, np.where(least > 0, -least, np.inf)))


RULES = (
    Rule("max_minutes", _over_personal_minutes, _restrict_personal_minutes),
    Rule("hours", _outside_hour_rules, _restrict_hours),
)
