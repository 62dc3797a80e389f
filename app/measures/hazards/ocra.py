"""The OCRA index of one arm: average where tasks change at least hourly, complex otherwise."""

import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from app.measures.arrays import DayFunction, Floats
from app.measures.hazard_kind import Easing, HazardKind, percent_easings
from app.measures.hazard_scale import Source
from app.measures.hazards.ocra_arrays import LONGEST_AVERAGED_STAY, SLACK, TIE, OcraArrays
from app.measures.hazards.ocra_values import DURATION_BANDS, MULTIPLIERS, ArmWork, OcraOptions
from app.measures.measure import worked
from app.model import Day, Fault, Station, Worker
from app.model.base import exceeds


@dataclass
class Task:
    """A day's repetitive work at one station."""

    actions: float = 0
    recommended: float = 0
    minutes: float = 0


class Ocra(HazardKind):
    kind = "ocra"
    label = "Repetitive arm work (OCRA)"
    usual_name = "OCRA"
    summary = "Actions a minute, force and posture, as the OCRA index of each arm."
    sources = (
        Source("The average index, and the recovery multipliers, of ISO 11228-3", "second-hand"),
        Source("The complex index: Med Lav 2008;99:234", "second-hand"),
        Source("The duration multipliers", "unconfirmed"),
    )
    options_type = OcraOptions
    value_type = ArmWork
    default_limit = 2.2
    most_limit = 20
    limit_meaning = "An OCRA index up to 2.2 is acceptable, and up to 3.5 borderline."
    limit_hint = "An OCRA index. Leave it empty for 2.2, the most that is acceptable."
    reading_hint = "The index is no sum: through the day, it is shown as if the day ended there."
    options: OcraOptions

    def _duration(self, minutes: float) -> float:
        return list(self.options.durations.values())[bisect.bisect_left(DURATION_BANDS, minutes - SLACK)]

    def _tasks(self, day: Day) -> list[Task]:
        tasks: dict[str, Task] = defaultdict(Task)
        for period, station in worked(day):
            for hours, work in self.measured[station.key][period]:
                if work.actions and hours:
                    task, minutes = tasks[station.key], hours * 60
                    task.actions += work.actions_a_minute * minutes
                    task.recommended += work.recommended_a_minute * minutes * self.options.recovery
                    task.minutes += minutes
        return list(tasks.values())

    def is_complex(self, day: Day) -> bool:
        """Whether a stay at repetitive work is over an hour. A break does not end a stay."""
        stay = 0.0
        for period, station in worked(day):
            minutes = sum(60 * hours for hours, work in self.measured[station.key][period] if work.actions)
            before = day[period - 1] if period else None
            stay = minutes + (stay if minutes and before and before.key == station.key else 0)
            if stay > LONGEST_AVERAGED_STAY + SLACK:
                return True
        return False

    def average_index(self, day: Day) -> float:
        tasks = self._tasks(day)
        recommended = sum(task.recommended for task in tasks) * self._duration(sum(t.minutes for t in tasks))
        return sum(task.actions for task in tasks) / recommended if tasks else 0.0

    def complex_index(self, day: Day) -> float:
        tasks = self._tasks(day)
        minutes = sum(task.minutes for task in tasks)
        own = [task.actions / (task.recommended * self._duration(task.minutes)) for task in tasks]
        most = [task.actions / (task.recommended * self._duration(minutes)) for task in tasks]
        mean = sum(index * task.minutes / minutes for index, task in zip(most, tasks, strict=True))
        # Where tasks tie for the highest own index, the one that gives the higher result leads.
        firsts = [first for first, index in enumerate(own) if index >= max(own) * (1 - TIE)]
        return max((own[i] + (most[i] - own[i]) * mean / most[i] for i in firsts), default=0.0)

    def dose(self, worker: Worker, day: Day) -> float:
        return self.complex_index(day) if self.is_complex(day) else self.average_index(day)

    @cached_property
    def _arrays(self) -> OcraArrays:
        periods = (parts for by_period in self.measured.values() for parts in by_period)
        return OcraArrays(
            actions=self.table(lambda part: 60 * part.hours * part.value.actions_a_minute),
            recommended=self.table(lambda part: 60 * part.hours * part.value.recommended_a_minute)
            * self.options.recovery,
            minutes=self.table(lambda part: 60 * part.hours * bool(part.value.actions)),
            durations=np.array(list(self.options.durations.values()), dtype=float),
            whole_periods=all(len({bool(part.value.actions) for part in parts}) == 1 for parts in periods),
        )

    def cells(self) -> Floats:
        return self._arrays.relaxation()[None]

    def exact(self) -> DayFunction:
        return self._arrays.indices

    def definition_faults(self) -> Iterator[Fault]:
        yield from super().definition_faults()
        for (_, shorter), (key, longer) in pairwise(self.options.durations.items()):
            if longer > shorter:
                yield Fault(
                    ("hazards", self.name, key), f"Must be at most {shorter:g}, the one for less time."
                )

    def warnings(self) -> Iterator[str]:
        yield from super().warnings()
        hazards = [hazard for hazard in self.line.hazards.values() if hazard.kind == self.kind]
        if len({str((hazard.model_extra or {})["arm"]).strip().lower() for hazard in hazards}) == 1:
            yield f'"{self.name}" covers the {self.options.arm} arm. The other arm is not assessed.'

    def describe(self, dose: float, extra_digits: int = 0) -> str:
        return f"OCRA {super().describe(dose, extra_digits)}"

    def describe_value(self, value: ArmWork) -> str:
        if not value.actions:
            return "not repetitive"
        multipliers = ", ".join(f"{name} {getattr(value, name):g}" for name in MULTIPLIERS)
        return f"{value.actions:g} actions in {value.cycle_seconds:g} s; {multipliers}"

    def thresholds(self) -> list[tuple[str, float]]:
        return [("Borderline zone", 2.2), ("Risk zone", 3.5)]

    def reached(self, dose: float) -> str | None:
        """A zone starts above its threshold: 2.2 itself is acceptable."""
        return next((name for name, level in reversed(self.thresholds()) if exceeds(dose, level)), None)

    def details(self, worker: Worker, day: Day) -> dict[str, str]:
        used = "complex" if self.is_complex(day) else "average"
        return {"Index used": used if self._tasks(day) else "none"}

    def easings(self, station: Station) -> list[Easing]:
        return percent_easings(
            f"with {{}} % fewer actions of the {self.options.arm} arm",
            lambda work, factor: work.changed(actions=work.actions * factor),
        )

    def method(self) -> list[str]:
        durations = ", ".join(f"{multiplier:g}" for multiplier in self.options.durations.values())
        return [
            "Average index = Σ actions ÷ (Σ 30 × force × posture × repetitiveness × additional × minutes × "
            "recovery × duration). It is used where no stay is over 60 minutes.",
            "Otherwise the complex index = own(1) + (max(1) − own(1)) × Σ max(i) × time share(i) ÷ max(1), "
            "where own is a task's index for its own minutes, max is that for all repetitive minutes, and "
            "task 1 has the highest own.",
            f"The recovery multiplier is {self.options.recovery:g} for every worker, free periods or not. "
            f"The duration multipliers up to {', '.join(map(str, DURATION_BANDS))} minutes and beyond are "
            f"{durations}.",
        ]


KINDS = (Ocra,)
