"""What a workbook holds: the keys of a line file, and the dates on skills and limitations."""

import copy
import datetime as dt
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from app.files.line_file import parse_line
from app.files.tables.table import Place
from app.model import Fault, InputError, Line
from app.model.base import Amount, Record, fold
from app.model.errors import Path

Data = dict[str, Any]
ONE_DAY = dt.timedelta(days=1)


class ReturnStep(Record):
    first: dt.date
    minutes: Amount


class Dates(Record):
    """When a row of the Limitations sheet holds."""

    first: dt.date | None = None
    last: dt.date | None = None
    review: dt.date | None = None
    steps: tuple[ReturnStep, ...] = ()


def key_of(part: Mapping[str, Any]) -> str:
    return str(part.get("id") or part.get("name", ""))


@dataclass
class Contents:
    data: Data
    expiries: dict[str, dict[str, dt.date | None]] = field(default_factory=dict)  # worker → skill → last day
    restrictions: list[Data] = field(default_factory=list)  # "worker", the keys of `Dates`, and worker keys
    places: dict[Path, Place] = field(default_factory=dict)  # of `data`, and of ("restrictions", index, …)
    given: Data | None = None  # for tables laid over an existing line: only what they say
    sheets: tuple[str, ...] = ()  # the titles of the tables that were read

    @property
    def has_dates(self) -> bool:
        expiring = any(any(skills.values()) for skills in self.expiries.values())
        return expiring or any(r.get("first") or r.get("last") or r.get("steps") for r in self.restrictions)

    def line(self, today: dt.date) -> Line:
        """The line, with whatever has dates as its `changes`."""
        data, origins = self.flattened(today)
        with self.located(origins):
            return parse_line(data)

    def flattened(self, today: dt.date) -> tuple[Data, dict[Path, Path]]:
        """Line-file data, and for each part that was moved into it, where it came from."""
        data = copy.deepcopy(self.data)
        workers = {key_of(worker): (index, worker) for index, worker in enumerate(data.get("workers", ()))}
        changes, origins = list(data.get("changes", ())), dict[Path, Path]()
        for number, restriction in enumerate(self.restrictions):
            index, worker = workers[restriction["worker"]]
            keys = {k: v for k, v in restriction.items() if k != "worker" and k not in Dates.model_fields}
            span = {key: restriction[key] for key in ("first", "last") if restriction.get(key)}
            if not span and (moved := _absorb(worker, keys)) is not None:
                origins |= {("workers", index, *path): ("restrictions", number, *path) for path in moved}
            elif keys:
                origins["changes", len(changes)] = origins["changes", len(changes), "set"] = (
                    "restrictions",
                    number,
                )
                changes.append(span | {"worker": restriction["worker"], "set": keys})
            for change in _steps(restriction, span):
                origins["changes", len(changes)] = ("restrictions", number, "steps")
                changes.append(change)
        for key, skills in self.expiries.items():
            changes += _expiries(workers[key][1], skills)
        if changes:
            data["changes"] = changes
        if self.has_dates and not data.get("date"):
            data["date"] = today.isoformat()
        return data, origins

    @contextmanager
    def located(self, origins: Mapping[Path, Path] | None = None) -> Iterator[None]:
        """Faults raised within are told by sheet, row and column."""
        try:
            yield
        except InputError as error:
            raise InputError([self._locate(fault, origins or {}) for fault in error.faults]) from None

    def _locate(self, fault: Fault, origins: Mapping[Path, Path]) -> Fault:
        path = fault.path
        for length in range(len(path), 0, -1):
            if path[:length] in origins:
                path = origins[path[:length]] + path[length:]
                break
        for length in range(len(path), 0, -1):
            if place := self.places.get(path[:length]):
                beyond = [step.replace("_", " ") for step in path[length:] if isinstance(step, str)]
                about = ", ".join(filter(None, [fault.owner * (length < 3 or "exposure" in path), *beyond]))
                cause = f"{about}: {fault.cause}" if about else fault.cause
                return place.fault(cause[:1].upper() + cause[1:])
        return fault


def _absorb(worker: Data, keys: Data) -> list[Path] | None:
    """Add an undated row to the worker, unless the two give a value for the same thing."""
    for key, value in keys.items():
        held = worker.get(key)
        if held is None or (isinstance(held, list) and isinstance(value, list)):
            continue
        if not (isinstance(held, dict) and isinstance(value, dict)) or set(map(fold, held)) & set(
            map(fold, value)
        ):
            return None
    moved: list[Path] = []
    for key, value in keys.items():
        held = worker.get(key)
        moved += [(key,), *((key, name) for name in value)] if isinstance(value, dict) else [(key,)]
        if held is None:
            worker[key] = copy.deepcopy(value)
        else:
            worker[key] = (
                held | value if isinstance(held, dict) else held + [v for v in value if v not in held]
            )
    return moved


def _steps(restriction: Data, span: Data) -> Iterator[Data]:
    """Each step of a return to work holds until the next. The first also holds before its own date."""
    steps = sorted(Dates.model_validate({"steps": restriction.get("steps", ())}).steps, key=lambda s: s.first)
    for number, step in enumerate(steps):
        dates = span | ({"first": max(step.first.isoformat(), span.get("first", ""))} if number else {})
        if later := steps[number + 1 :]:
            dates["last"] = min((later[0].first - ONE_DAY).isoformat(), span.get("last", "9"))
        if dates.get("first", "") <= dates.get("last", "9"):
            yield dates | {"worker": restriction["worker"], "set": {"max_work_minutes": step.minutes}}


def _expiries(worker: Data, skills: Mapping[str, dt.date | None]) -> Iterator[Data]:
    for last in sorted({date for date in skills.values() if date and date < dt.date.max}):
        held = [skill for skill in worker.get("skills", ()) if (skills.get(skill) or dt.date.max) > last]
        yield {"first": (last + ONE_DAY).isoformat(), "worker": key_of(worker), "set": {"skills": held}}
