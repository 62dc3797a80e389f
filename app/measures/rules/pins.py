"""Cells that the planner has fixed."""

from collections.abc import Iterator

import numpy as np

from app.measures.arrays import Problem
from app.measures.measure import Days, Rule
from app.model import Finding, Line, Pin


def pin_in_words(line: Line, pin: Pin) -> str:
    where = "free" if pin.station is None else f"to {line.label(line.station(pin.station))}"
    return f"{line.label(line.worker(pin.worker))} is pinned {where} in period {pin.period}"


def _broken(line: Line, days: Days) -> Iterator[Finding]:
    by_worker = {worker.key: day for worker, day in days}
    for pin in line.pins:
        station = by_worker[pin.worker][pin.period - 1]
        if (station.key if station else None) != pin.station:
            message = (
                f"{pin_in_words(line, pin)}, but is {f'at {line.label(station)}' if station else 'free'}."
            )
            yield Finding(
                rule="pin", message=message, worker=pin.worker, station=pin.station, period=pin.period
            )


def _restrict(line: Line, problem: Problem) -> None:
    numbers = np.arange(problem.free + 1)
    for pin in line.pins:
        station = problem.free if pin.station is None else line.station_index[pin.station]
        problem.allowed[line.worker_index[pin.worker], pin.period - 1] &= numbers == station


RULES = (Rule("pins", _broken, _restrict),)
