"""What a plan exposes each person to, beside the same people without rotation."""

import math
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from app.measures.hazard_kind import HazardKind
from app.measures.registry import hazards_of
from app.measures.rules.exposure import daily_dose
from app.model import Day, Line, Plan, Worker
from app.model.base import exceeds
from app.wording import listed


@dataclass(frozen=True)
class PersonalDose:
    hazard: HazardKind
    worker: Worker
    day: Day
    dose: float
    before: float | None  # without rotation
    day_before: Day | None

    @cached_property
    def limit(self) -> float:
        return self.hazard.limit(self.worker)

    @property
    def share(self) -> float | None:
        return self.dose / self.limit if math.isfinite(self.limit) else None

    @property
    def is_over(self) -> bool:
        return exceeds(self.dose, self.limit)

    @property
    def texts(self) -> tuple[str, str | None]:
        """The dose and the limit."""
        if self.share is None:
            return self.hazard.describe(self.dose), None
        return self.hazard.against(self.dose, self.limit)

    @property
    def is_worse_off(self) -> bool:
        """By enough to show in the figures."""
        before = self.dose if self.before is None else self.before
        return self.dose > before and self.hazard.describe(self.dose) != self.hazard.describe(before)

    @property
    def reached(self) -> str | None:
        return self.hazard.reached(self.dose)

    def told(self, dose: float) -> str:
        """Any dose of this person, with enough digits to show if it is over their limit."""
        return (
            self.hazard.against(dose, self.limit)[0] if self.share is not None else self.hazard.describe(dose)
        )

    @cached_property
    def build_up(self) -> list[float]:
        """At the start of the shift, and at the end of each period."""
        brought = self.worker.doses.get(self.hazard.name, 0.0)
        return [brought + dose for dose in (0.0, *self.hazard.build_up(self.worker, self.day))]


@dataclass(frozen=True)
class Exposure:
    """One hazard, over the people who work in the plan. It is empty where doses are hidden as medical."""

    hazard: HazardKind
    people: list[PersonalDose]  # nearest to their limit first

    @property
    def limit_in_words(self) -> str | None:
        """The limit that all share."""
        shared = self.hazard.shared_limit
        return self.hazard.describe(shared) if math.isfinite(shared) else None

    @property
    def is_compared(self) -> bool:
        return bool(self.people) and self.people[0].before is not None

    def _doses(self, rotating: bool) -> list[float]:
        return [person.dose if rotating else person.before or 0.0 for person in self.people]

    def worst(self, rotating: bool = True) -> float:
        return max(self._doses(rotating))

    @property
    def worst_against_shared_limit(self) -> str:
        """Its digits tell nothing about a personal limit."""
        if self.limit_in_words is None:
            return self.hazard.describe(self.worst())
        return self.hazard.against(self.worst(), self.hazard.shared_limit)[0]

    def worst_in_words(self, rotating: bool = True) -> str:
        doses = self._doses(rotating)
        return self.people[doses.index(max(doses))].told(max(doses))

    def mean(self, rotating: bool = True) -> float:
        return self.hazard.dose_for_burden(fmean(map(self.hazard.burden, self._doses(rotating))))

    def over(self, rotating: bool = True) -> int:
        return sum(exceeds(dose, p.limit) for dose, p in zip(self._doses(rotating), self.people, strict=True))

    @property
    def worse_off(self) -> list[Worker]:
        return [person.worker for person in self.people if person.is_worse_off]

    @property
    def raises_the_mean(self) -> bool:
        return self.is_compared and self._change(self.mean(False), self.mean()).startswith("raises")

    def _change(self, before: float, after: float) -> str:
        then, now = self.hazard.describe(before), self.hazard.describe(after)
        if then == now or math.isclose(before, after):
            return f"leaves the {{}} at {now}"
        return f"{'raises' if after > before else 'lowers'} the {{}} from {then} to {now}"

    @property
    def headline(self) -> str:
        if not self.people:
            return f"Personal figures for {self.hazard.name} are not shown."
        nearest = self.people[0]
        dose, limit = nearest.texts
        name = self.hazard.name[:1].upper() + self.hazard.name[1:]
        lead = "the highest is" if nearest.dose == self.worst() else "the person nearest to their limit has"
        return f"{name}: {lead} {dose}" + (f", against a limit of {limit}." if limit else ".")

    @property
    def comparison(self) -> str:
        """Rotation only shares a hazard out, so this says who pays for the others' relief."""
        worst = self._change(self.worst(False), self.worst()).replace("{}", "worst", 1)
        mean = self._change(self.mean(False), self.mean()).replace("{}", "mean", 1)
        names = [self.hazard.line.label(worker) for worker in self.worse_off]
        losers = f"{listed(names)} {'is' if len(names) == 1 else 'are'}" if names else "Nobody is"
        joint = "but" if worst.startswith("lowers") and self.raises_the_mean else "and"
        return f"This rotation {worst}, {joint} {mean}. {losers} worse off than without rotation."


def exposures(line: Line, plan: Plan, unrotated: Plan | None = None) -> list[Exposure]:
    """On a redacted line, personal limits play no part and doses that need a capacity are left out."""
    crew = [
        (worker, line.day(plan, worker), None if unrotated is None else line.day(unrotated, worker))
        for worker in line.workers
        if any(plan[worker.key])
    ]
    found = []
    for hazard in hazards_of(line).values():
        people = [
            PersonalDose(
                hazard,
                worker,
                day,
                daily_dose(hazard, worker, day),
                None if before is None else daily_dose(hazard, worker, before),
                before,
            )
            for worker, day, before in crew
            if hazard.knows(worker)
        ]
        found.append(Exposure(hazard, sorted(people, key=lambda p: (-(p.share or 0), -p.dose))))
    return found


def summaries(line: Line, plan: Plan) -> list[str]:
    """A sentence for each hazard whose doses the line can tell."""
    return [exposure.headline for exposure in exposures(line, plan) if exposure.people]


def same_people_without_rotation(line: Line, plan: Plan) -> Plan | None:
    """Those whom the plan leaves free all day stay out of it, so that both columns are about one crew."""
    from app.solve.baseline import without_rotation  # SciPy loads only where it is needed

    all_day = tuple(range(1, len(line.periods) + 1))
    workers = tuple(w if any(plan[w.key]) else w.changed(away=all_day) for w in line.workers)
    return without_rotation(line.changed(workers=workers))
