"""What a kind of hazard must say about itself. Solver, check, files and pages need nothing more."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from app.measures.arrays import DayFunction, Floats
from app.model import Day, Fault, Line, Station, Worker
from app.model.base import Record
from app.model.validation import validated


class NoOptions(Record):
    pass


class HazardKind(ABC):
    """One hazard of one line. Making it validates its values, and raises `InputError` if any is wrong."""

    kind: ClassVar[str]
    label: ClassVar[str]
    options_type: ClassVar[type[Record]] = NoOptions  # the hazard's own further keys
    value_type: ClassVar[Any]  # a station's value for one period; never a bare list
    capacity_type: ClassVar[Any] = None  # a worker's `hazard_capacity`, for kinds that use one
    default_limit: ClassVar[float | None] = None

    def __init__(self, line: Line, name: str) -> None:
        self.line, self.name, self.hazard = line, name, line.hazards[name]
        path = ("hazards", name)
        self.options: Any = validated(self.options_type, self.hazard.model_extra or {}, path)
        resting = self.hazard.when_free
        self.when_free = None if resting is None else validated(self.value_type, resting, (*path, "when_free"))
        self.values = {station.key: self._values(index, station) for index, station in enumerate(line.stations)}

    def _values(self, index: int, station: Station) -> list[Any]:
        given, path = station.exposure[self.name], ("stations", index, "exposure", self.name)
        if isinstance(given, list):
            return [validated(self.value_type, v, (*path, p), station.name) for p, v in enumerate(given)]
        return [validated(self.value_type, given, path, station.name)] * len(self.line.periods)

    def value(self, worker: Worker, period: int, station: Station | None) -> Any:
        """What the worker is exposed to in a period, or None for nothing."""
        if station is not None:
            return self.values[station.key][period]
        return self.when_free if worker.is_present(period) else None

    @property
    def shared_limit(self) -> float:
        return self.hazard.limit or self.default_limit or math.inf

    def limit(self, worker: Worker) -> float:
        return min(self.shared_limit, worker.limits.get(self.name, math.inf))

    def faults(self) -> Iterator[Fault]:
        """What is wrong beyond single values."""
        for index, worker in enumerate(self.line.workers):
            if self.hazard.enforce and math.isinf(self.limit(worker)):
                cause = f'"{self.name}" has no limit for this worker. Give the hazard or the worker one.'
                yield Fault(("workers", index, "limits"), cause, worker.name)

    def beyond_rotation(self, station: Station, period: int) -> str | None:
        """Why no length of stay makes this station acceptable, if that is so."""
        return None

    @abstractmethod
    def dose(self, worker: Worker, day: Day) -> float:
        """The definition, in readable code. It leaves out any dose that the worker brought."""

    @abstractmethod
    def describe(self, dose: float) -> str:
        """A dose or a limit in the units that an inspector expects."""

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
        values = (self.value(worker, period, station) for period, station in enumerate(day))
        pairs = zip(values, self.line.spans, strict=True)
        return math.fsum(self.per_hour(value) * span.hours for value, span in pairs if value is not None)

    def cells(self) -> Floats:
        line = self.line
        resting = 0.0 if self.when_free is None else self.per_hour(self.when_free)
        rates = [[self.per_hour(value) for value in self.values[station.key]] for station in line.stations]
        rates.append([resting] * len(line.periods))
        cells: Floats = (np.array(rates) * [span.hours for span in line.spans]).T[None].copy()
        if resting and any(worker.away for worker in line.workers):
            cells = np.repeat(cells, len(line.workers), axis=0)
            for index, worker in enumerate(line.workers):
                cells[index, [period - 1 for period in worker.away], -1] = 0
        return cells
