"""Any hazard that is an amount per hour, such as energy expenditure."""

import math
import operator
import re
from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from app.measures.hazard_kind import Easing, SummedKind, percent_easings
from app.measures.hazard_scale import Source
from app.measures.hazards import substances
from app.measures.hazards.fields import number
from app.model import Fault, InputError, Station, Worker
from app.model.base import Record, Text, fold
from app.model.errors import Path

SUSTAINABLE_SHARE = 0.33  # of maximum oxygen uptake, over a shift
ENERGY_PER_LITRE_OF_OXYGEN = {"kcal": 5.0, "kj": 5 * 4.184}
MOST_WORKING_MINUTES = 480
AIRBORNE_UNITS = re.compile(r"pp[mb]|g/m|fib|f/(cc|ml|cm)")


class SumOptions(Record):
    unit: Annotated[Text | None, Field(title="Unit", description="Such as kcal or kJ for energy.")] = None


class AerobicCapacity(Record):
    oxygen_uptake: Annotated[
        float,
        number("Maximum oxygen uptake", "L/min", "From mL/kg/min: × body mass in kg ÷ 1000.", ge=0.5, le=8),
    ]


class Summed(SummedKind):
    kind = "sum"
    label = "Energy or another amount per hour"
    usual_name = "energy"
    summary = "Anything that adds up over the day, such as energy in kcal, with a shared or a personal limit."
    sources = (
        Source("Energy limit from oxygen uptake: Yaoyuenyong and Nanthavanij 2008, JOSE 14:195", "public"),
    )
    options_type = SumOptions
    value_type = Annotated[float, number("Amount per hour", ge=0, le=1e9)]
    capacity_type = AerobicCapacity
    limit_hint = "Leave it empty if each person has their own."
    counts_when_free = True

    @property
    def unit(self) -> str:
        return self.options.unit or ""

    @property
    def takes_capacity(self) -> bool:
        """Oxygen uptake gives a limit for energy only."""
        return fold(self.unit) in ENERGY_PER_LITRE_OF_OXYGEN

    @property
    def sources_used(self) -> list[Source]:
        return list(self.sources) if self.takes_capacity else []

    def per_hour(self, value: float) -> float:
        return value

    def read_capacity(self, given: object, path: Path, owner: str = "") -> Any:
        if not self.takes_capacity:
            cause = f'A limit from oxygen uptake needs "{self.name}" to be in kcal or kJ.'
            raise InputError([Fault(path, cause, owner)])
        return super().read_capacity(given, path, owner)

    def limit(self, worker: Worker) -> float:
        capacity = self.capacities.get(worker.key)
        if capacity is None:
            return super().limit(worker)
        minutes = min(sum(span.real_minutes for span in self.line.spans), MOST_WORKING_MINUTES)
        litres = SUSTAINABLE_SHARE * capacity.oxygen_uptake * minutes
        return min(super().limit(worker), float(litres * ENERGY_PER_LITRE_OF_OXYGEN[fold(self.unit)]))

    def definition_faults(self) -> Iterator[Fault]:
        yield from super().definition_faults()
        if cause := substances.refusal(self.name) or substances.refusal(self.unit):
            yield Fault(("hazards", self.name), cause)

    def warnings(self) -> Iterator[str]:
        if AIRBORNE_UNITS.search(fold(self.unit)):
            yield f'"{self.name}" seems to be a substance in the air. {substances.NOTICE}'

    def describe(self, dose: float, extra_digits: int = 0) -> str:
        whole_digits = math.floor(math.log10(dose)) + 1 if 0 < dose < math.inf else 1
        text = f"{dose:.{max(0, 4 - whole_digits) + extra_digits}f}"
        return f"{text.rstrip('0').rstrip('.') if '.' in text else text} {self.unit}".strip()

    def describe_value(self, value: float) -> str:
        return " ".join(filter(None, (f"{value:.10g}", self.unit, "an hour")))

    def describe_capacity(self, capacity: AerobicCapacity) -> str:
        return f"maximum oxygen uptake {capacity.oxygen_uptake:g} L/min"

    def easings(self, station: Station) -> list[Easing]:
        return percent_easings(
            "with {} % less " + self.name.replace("{", "{{").replace("}", "}}"), operator.mul
        )

    def method(self) -> list[str]:
        energy = (
            "A limit from maximum oxygen uptake is 0.33 × litres a minute × 5 kcal × the shift's working "
            "minutes, at most 480. Where a person has several limits, the lowest holds."
        )
        return ["Dose = Σ amount per hour × hours.", energy if self.takes_capacity else substances.NOTICE]


KINDS = (Summed,)
