"""What a kind of hazard must say about itself. Solver, check, files and pages need nothing more."""

import math
from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from statistics import median_low
from typing import Any, NamedTuple

import numpy as np
from pydantic import JsonValue

from app.measures.arrays import DayFunction, Floats
from app.measures.hazard_scale import HazardScale
from app.measures.measurements import ByTime, is_by_time
from app.model import Day, Fault, Hazard, InputError, Line, Station, Worker
from app.model.base import exceeds
from app.model.errors import Path
from app.model.validation import validated


class Part(NamedTuple):
    """The time within a period for which one measured value holds."""

    hours: float
    value: Any


@dataclass(frozen=True)
class Easing:
    """A way to make a station less harmful. `text` follows the station's name: "at 91 dBA"."""

    text: str
    apply: Callable[[Any], Any]


class HazardKind(HazardScale):
    """One hazard of one line. Making it validates its values, and raises `InputError` if any is wrong."""

    def __init__(self, line: Line, name: str) -> None:
        self.line = line
        self._define(name, line.hazards[name])
        self.measured: dict[str, list[tuple[Part, ...]]] = {}  # station → period → parts
        self.capacities: dict[str, Any] = {}
        faults: list[Fault] = []
        for index, station in enumerate(line.stations):
            try:
                self.measured[station.key] = self._parts(station, ("stations", index, "exposure", name))
            except InputError as error:
                faults += error.faults
        for index, worker in enumerate(line.workers):
            try:
                if name in worker.hazard_capacity:
                    path = ("workers", index, "hazard_capacity", name)
                    self.capacities[worker.key] = self.read_capacity(
                        worker.hazard_capacity[name], path, worker.name
                    )
            except InputError as error:
                faults += error.faults
        if faults:
            raise InputError(faults)

    @classmethod
    def scale(cls, name: str, hazard: Hazard) -> HazardScale:
        """The definition alone, for pages that show a hazard before all of it is measured."""
        scale = cls.__new__(cls)
        scale._define(name, hazard)
        return scale

    def _parts(self, station: Station, path: Path) -> list[tuple[Part, ...]]:
        given, spans = station.exposure[self.name], self.line.spans
        if isinstance(given, list):
            values = [self.read(entry, (*path, p), station.name) for p, entry in enumerate(given)]
            return [(Part(span.hours, value),) for span, value in zip(spans, values, strict=True)]
        if not is_by_time(given):
            value = self.read(given, path, station.name)
            return [(Part(span.hours, value),) for span in spans]
        times: ByTime = validated(ByTime, given, path, station.name)
        for index in times.clashes():
            raise InputError([Fault((*path, "by_time", index), "These times overlap others.", station.name)])
        for period, span in zip(self.line.periods, spans, strict=True):
            if not times.covers(span):
                cause = f'"{self.name}" is not measured for all of {period.label}. Not measured is not zero.'
                raise InputError([Fault(path, cause, station.name)])
        values = [
            self.read(timed.value, (*path, "by_time", index, "value"), station.name)
            for index, timed in enumerate(times.by_time)
        ]
        return [
            tuple(
                Part(span.hours * minutes / span.scheduled_minutes, value)
                for timed, value in zip(times.by_time, values, strict=True)
                if (minutes := timed.minutes_within(span))
            )
            for span in spans
        ]

    def parts(self, worker: Worker, period: int, station: Station | None) -> tuple[Part, ...]:
        """What the worker is exposed to in a period."""
        if station is not None:
            return self.measured[station.key][period]
        if self.when_free is None or not worker.is_present(period):
            return ()
        return (Part(self.line.spans[period].hours, self.when_free),)

    def table(self, amount: Callable[[Part], float]) -> Floats:
        """An amount summed over the parts of each (period, station), with 0 for being free."""
        columns = [[math.fsum(map(amount, parts)) for parts in periods] for periods in self.measured.values()]
        return np.array([*columns, [0.0] * len(self.line.periods)]).T.copy()

    def knows(self, worker: Worker) -> bool:
        """False where the dose needs a personal capacity that a redacted line leaves out."""
        return not self.personal or worker.key in self.capacities

    def limit(self, worker: Worker) -> float:
        """Infinite where there is none, or none that the line may tell."""
        if not self.knows(worker):
            return math.inf
        return min(self.shared_limit, worker.limits.get(self.name, math.inf))

    def faults(self) -> Iterator[Fault]:
        """What is wrong beyond single values."""
        yield from self.definition_faults()
        for index, worker in enumerate(self.line.workers):
            path = ("workers", index, "limits")
            yield from self.limit_faults(worker.limits.get(self.name), (*path, self.name), worker.name)
            if self.line.redacted:
                continue
            if not self.knows(worker):
                cause = f'"{self.name}" needs a capacity or a capacity group for this worker.'
                yield Fault(("workers", index, "hazard_capacity"), cause, worker.name)
            elif self.hazard.enforce and math.isinf(self.limit(worker)):
                cause = f'"{self.name}" has no limit for this worker. Give the hazard or the worker one.'
                yield Fault(path, cause, worker.name)

    def typical_person(self) -> tuple[float | None, JsonValue]:
        """The personal limit and capacity of a middling member of this crew, where everyone needs one."""
        limits = [limit for limit in map(self.limit, self.line.workers) if math.isfinite(limit)]
        return median_low(limits) if limits and math.isinf(self.shared_limit) else None, None

    def warnings(self) -> Iterator[str]:
        """Doubts about how the hazard is set up, whatever the plan."""
        if self.default_limit and exceeds(self.shared_limit, self.default_limit):
            raised, usual = self.against(self.shared_limit, self.default_limit)
            yield f'The limit for "{self.name}" is set to {raised}, above the usual {usual}.'

    def beyond_rotation(self, station: Station, period: int) -> str | None:
        """Why no length of stay makes this station acceptable, if that is so."""
        reasons = (self.unacceptable(part.value) for part in self.measured[station.key][period])
        return next((reason for reason in reasons if reason), None)

    def unacceptable(self, value: Any) -> str | None:
        return None

    def details(self, worker: Worker, day: Day) -> dict[str, str]:
        """Further figures about a day, by their heading."""
        return {}

    def build_up(self, worker: Worker, day: Day) -> list[float]:
        """The dose so far at the end of each period."""
        doses = []
        for done in range(1, len(day) + 1):
            gone = worker.changed(away=(*worker.away, *range(done + 1, len(day) + 1)))
            doses.append(self.dose(gone, day[:done] + (None,) * (len(day) - done)))
        return doses

    @abstractmethod
    def easings(self, station: Station) -> list[Easing]:
        """Ever stronger reductions at a station, for redesign advice."""

    @abstractmethod
    def dose(self, worker: Worker, day: Day) -> float:
        """The definition, in readable code. It leaves out any dose brought, and is NaN unless `knows`."""

    @abstractmethod
    def cells(self) -> Floats:
        """The dose of each (worker, period, station) for the solver: see `Dose`."""

    def exact(self) -> DayFunction | None:
        """For a dose that is no plain sum of `cells`: see `Dose`."""
        return None


class SummedKind(HazardKind):
    """A hazard whose dose grows in step with time, the same for every worker."""

    @abstractmethod
    def per_hour(self, value: Any) -> float: ...

    def dose(self, worker: Worker, day: Day) -> float:
        return math.fsum(
            self.per_hour(part.value) * part.hours
            for period, station in enumerate(day)
            for part in self.parts(worker, period, station)
        )

    def cells(self) -> Floats:
        line = self.line
        cells = self.table(lambda part: self.per_hour(part.value) * part.hours)[None]
        if self.when_free is None:
            return cells
        cells[0, :, -1] = [self.per_hour(self.when_free) * span.hours for span in line.spans]
        if any(worker.away for worker in line.workers):
            cells = np.repeat(cells, len(line.workers), axis=0)
            for index, worker in enumerate(line.workers):
                cells[index, [period - 1 for period in worker.away], -1] = 0
        return cells


def percent_easings(text: str, scaled: Callable[[Any, float], Any]) -> list[Easing]:
    """Steps of 5 %. `text` has a place for the percentage, and `scaled` multiplies a value by a factor."""

    def easing(percent: int) -> Easing:
        return Easing(text.format(percent), lambda value: scaled(value, 1 - percent / 100))

    return [easing(percent) for percent in range(5, 100, 5)]
