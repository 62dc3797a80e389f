"""A hand edit as a list of steps on a stored plan. The list fits in an address, and undo drops its last step.

Workers, periods and stations are numbers from 0, so no name reaches a log. A period of "d" is the whole day.
    s3.7.1   workers 3 and 7 swap in period 1       m3.5.1   worker 3 moves to station 5 ("f": becomes free)
    p3.1     worker 3's cell is pinned, or unpinned if it was
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from app.insight.hand_edits import Change, move, refusals, swap
from app.model import Finding, InputError, Line, Pin, Plan

MOST_STEPS = 400  # what is left of an address that every proxy passes on
WHOLE_DAY, FREE = "d", "f"
_STEP = re.compile(r"([smp])([0-9]{1,4})(?:\.([0-9]{1,4}|f))?\.([0-9]{1,2}|d)")
_NOT_OF_THIS_PLAN = "This address holds a change that does not fit this plan. Open the plan again."


@dataclass(frozen=True)
class Cell:
    worker: int
    period: int | None  # None is the whole day

    @classmethod
    def read(cls, text: str, line: Line) -> "Cell":
        found = re.fullmatch(r"([0-9]{1,4})\.([0-9]{1,2}|d)", text)
        if found:
            cell = cls(int(found[1]), None if found[2] == WHOLE_DAY else int(found[2]))
            if cell.worker < len(line.workers) and (cell.period or 0) < len(line.periods):
                return cell
        raise InputError(_NOT_OF_THIS_PLAN)

    @property
    def column(self) -> str:
        return WHOLE_DAY if self.period is None else str(self.period)

    def periods(self, line: Line) -> range:
        return range(len(line.periods)) if self.period is None else range(self.period, self.period + 1)


@dataclass
class Edit:
    line: Line  # with the pins as they now stand
    plan: Plan
    steps: list[str] = field(default_factory=list)  # those that were taken
    refused: list[Finding] = field(default_factory=list)  # why the others were not
    last_done: str = ""

    def take(self, step: str) -> None:
        found = _STEP.fullmatch(step)
        if not found or (found[1] == "p") != (found[3] is None):
            raise InputError(_NOT_OF_THIS_PLAN)
        if len(self.steps) >= MOST_STEPS:
            message = f"That is more than {MOST_STEPS} changes at once. Save the plan, then go on from it."
            self.refused = [Finding(rule="steps", message=message)]
            return
        cell = Cell.read(f"{found[2]}.{found[4]}", self.line)
        if found[1] == "p":
            self._toggle_pins(cell)
        else:
            change, words = self._swap(cell, found[3]) if found[1] == "s" else self._move(cell, found[3])
            if reasons := refusals(self.line, self.plan, change):
                self.refused += reasons
                return
            self.plan, self.last_done = {**self.plan, **change}, words
        self.steps.append(step)

    def is_pinned(self, cell: Cell) -> bool:
        key = self.line.workers[cell.worker].key
        pinned = {pin.period - 1 for pin in self.line.pins if pin.worker == key}
        return pinned.issuperset(cell.periods(self.line))

    def _who(self, cell: Cell) -> tuple[str, str]:
        worker = self.line.workers[cell.worker]
        return worker.key, self.line.label(worker)

    def _when(self, cell: Cell) -> str:
        return "for the whole day" if cell.period is None else f"in period {cell.period + 1}"

    def _swap(self, cell: Cell, other: str) -> tuple[Change, str]:
        (first, name), (second, other_name) = self._who(cell), self._who(Cell.read(f"{other}.d", self.line))
        change = swap(self.plan, first, second, cell.periods(self.line))
        return change, f"{name} and {other_name} swapped {self._when(cell)}."

    def _move(self, cell: Cell, target: str) -> tuple[Change, str]:
        if cell.period is None or (target != FREE and int(target) >= len(self.line.stations)):
            raise InputError(_NOT_OF_THIS_PLAN)
        (key, name), station = self._who(cell), None if target == FREE else self.line.stations[int(target)]
        where = f"moved to {self.line.label(station)}" if station else "is free"
        change = move(self.plan, key, cell.period, station.key if station else None)
        return change, f"{name} {where} {self._when(cell)}."

    def _toggle_pins(self, cell: Cell) -> None:
        (key, name), periods, was_pinned = self._who(cell), cell.periods(self.line), self.is_pinned(cell)
        pins = [pin for pin in self.line.pins if pin.worker != key or pin.period - 1 not in periods]
        if not was_pinned:
            pins += [Pin(worker=key, period=period + 1, station=self.plan[key][period]) for period in periods]
        self.line = self.line.changed(pins=tuple(pins))
        self.last_done = f"{name} is {'no longer ' if was_pinned else ''}pinned {self._when(cell)}."


def replay(line: Line, plan: Plan, steps: Sequence[str]) -> Edit:
    edit = Edit(line, plan)
    for step in steps[: MOST_STEPS + 1]:
        edit.take(step)
    return edit


def with_changes_pinned(edit: Edit, original: Plan) -> Line:
    """The edited line, with a pin on every cell that differs from the original too."""
    pins = {(pin.worker, pin.period): pin for pin in edit.line.pins}
    for key, day in edit.plan.items():
        for period, (old, new) in enumerate(zip(original[key], day, strict=True), 1):
            if old != new:
                pins[key, period] = Pin(worker=key, period=period, station=new)
    return edit.line.changed(pins=tuple(pins.values()))
