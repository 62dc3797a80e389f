"""Noise dose under OSHA 29 CFR 1910.95, NIOSH, or EU Directive 2003/10/EC."""

import math
from typing import Annotated, Literal

from pydantic import Field

from app.measures.hazard_kind import SummedKind
from app.model import Station
from app.model.base import AnyCase, Record

COUNTED_FROM_DBA = 80
OSHA_CEILING_DBA = 115


class NoiseOptions(Record):
    standard: Annotated[Literal["osha", "niosh", "eu"], AnyCase]


class Noise(SummedKind):
    kind = "noise"
    label = "Noise"
    options_type = NoiseOptions
    value_type = Annotated[float, Field(strict=True, ge=0, le=140)]
    default_limit = 1.0

    def per_hour(self, value: float) -> float:
        if self.options.standard == "eu":
            return math.pow(10, (value - 85) / 10) / 8
        if value < COUNTED_FROM_DBA:
            return 0.0
        doublings = (value - 90) / 5 if self.options.standard == "osha" else (value - 85) / 3
        return math.pow(2, doublings) / 8

    def eight_hour_level(self, dose: float) -> float:
        if self.options.standard == "osha":
            return 90 + 16.61 * math.log10(dose)
        return 85 + 10 * math.log10(dose)

    def describe(self, dose: float) -> str:
        return f"{self.eight_hour_level(dose):.2f} dBA" if dose > 0 else "no noise dose"

    def beyond_rotation(self, station: Station, period: int) -> str | None:
        if self.options.standard == "osha" and self.values[station.key][period] > OSHA_CEILING_DBA:
            return f"it is above {OSHA_CEILING_DBA} dBA, which OSHA allows for no length of time"
        return None


KINDS = (Noise,)
