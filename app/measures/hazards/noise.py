"""Noise dose under OSHA 29 CFR 1910.95, NIOSH, or EU Directive 2003/10/EC."""

import math
from typing import Annotated, Literal

from app.measures.hazard_kind import Easing, SummedKind
from app.measures.hazard_scale import Source, share_in_words
from app.measures.hazards.fields import choice, number
from app.model import Day, Station, Worker
from app.model.base import AnyCase, Record

OSHA_COUNTED_FROM_DBA = 80
OSHA_LEGAL_FROM_DBA = 90
OSHA_CEILING_DBA = 115
QUIETEST_ADVICE_DBA = 70
STANDARDS = {"osha": "OSHA (90 dBA)", "niosh": "NIOSH (85 dBA)", "eu": "EU (85 dBA)"}


class NoiseOptions(Record):
    standard: Annotated[Literal["osha", "niosh", "eu"], AnyCase, choice("Standard", STANDARDS)]
    niosh_counts_from: Annotated[
        float, number("NIOSH counts sound from", "dBA", "Used under NIOSH only.", True, ge=0, le=85)
    ] = 80


class Noise(SummedKind):
    kind = "noise"
    label = "Noise"
    usual_name = "noise"
    summary = "Sound levels in dBA, under OSHA, NIOSH or EU rules."
    sources = (
        Source("OSHA 29 CFR 1910.95; NIOSH's criteria for noise; EU Directive 2003/10/EC", "public"),
        Source("The level from which NIOSH counts sound", "unconfirmed", "niosh_counts_from"),
    )
    options_type = NoiseOptions
    value_type = Annotated[float, number("Sound level", "dBA", ge=0, le=140)]
    default_limit = 1.0
    most_limit = 10
    limit_meaning = "A noise limit is a dose, where 1 is the standard's limit, and not a level in dBA."
    limit_hint = "As an 8-hour level. Leave it empty for the standard's own limit."
    figure_unit = "dBA"
    least_limit_figure = 60
    counts_when_free = True
    share_of = "the dose allowed"
    reading_hint = "Bars and shares show the dose, which doubles with every 3 dBA, or 5 dBA under OSHA."

    @property
    def _osha(self) -> bool:
        return bool(self.options.standard == "osha")

    def uses(self, option: str) -> bool:
        return option != "niosh_counts_from" or self.options.standard == "niosh"

    def per_hour(self, value: float) -> float:
        if self.options.standard == "eu":
            return math.pow(10, (value - 85) / 10) / 8
        if value < (OSHA_COUNTED_FROM_DBA if self._osha else self.options.niosh_counts_from):
            return 0.0
        return math.pow(2, (value - 90) / 5 if self._osha else (value - 85) / 3) / 8

    def legal_dose(self, worker: Worker, day: Day) -> float:
        """OSHA's legal limit counts sound from 90 dBA only."""
        return math.fsum(
            self.per_hour(part.value) * part.hours
            for period, station in enumerate(day)
            for part in self.parts(worker, period, station)
            if part.value >= OSHA_LEGAL_FROM_DBA
        )

    def figure(self, dose: float) -> float:
        """The 8-hour level. OSHA prints 5 ÷ log10(2) as 16.61."""
        return 90 + 5 * math.log2(dose) if self._osha else 85 + 10 * math.log10(dose)

    def dose_for(self, figure: float) -> float:
        return math.pow(2, (figure - 90) / 5) if self._osha else math.pow(10, (figure - 85) / 10)

    def describe(self, dose: float, extra_digits: int = 0) -> str:
        return super().describe(dose, extra_digits) if dose > 0 else "no noise dose"

    def describe_value(self, value: float) -> str:
        return f"{value:g} dBA"

    def thresholds(self) -> list[tuple[str, float]]:
        if self.options.standard == "eu":
            levels = {"Lower action value": 80, "Upper action value": 85, "Limit at the ear": 87}
            return [(name, self.dose_for(level)) for name, level in levels.items()]
        return [("Action level", 0.5)] if self._osha else []

    def details(self, worker: Worker, day: Day) -> dict[str, str]:
        brought = worker.doses.get(self.name, 0)
        details = {"Dose": share_in_words(self.dose(worker, day) + brought)}
        if self._osha:
            details["Dose counted from 90 dBA"] = share_in_words(self.legal_dose(worker, day) + brought)
        return details

    def unacceptable(self, value: float) -> str | None:
        if self._osha and value > OSHA_CEILING_DBA:
            return f"it is above {OSHA_CEILING_DBA} dBA, which OSHA allows for no length of time"
        return None

    def easings(self, station: Station) -> list[Easing]:
        def at(cap: int) -> Easing:
            return Easing(f"at {cap} dBA", lambda level: min(level, cap))

        loudest = max(part.value for parts in self.measured[station.key] for part in parts)
        return [at(cap) for cap in range(math.ceil(loudest) - 1, QUIETEST_ADVICE_DBA - 1, -1)]

    def method(self) -> list[str]:
        formulas = {
            "osha": "Dose = Σ hours ÷ 8 × 2^((level − 90) ÷ 5); 8-hour level = 90 + 16.61 log10(dose). "
            "Planning counts sound from 80 dBA. OSHA's legal limit counts from 90 dBA, which is less strict.",
            "niosh": f"Dose = Σ hours ÷ 8 × 2^((level − 85) ÷ 3), from {self.options.niosh_counts_from:g} "
            "dBA up; 8-hour level = 85 + 10 log10(dose).",
            "eu": "Dose = Σ hours ÷ 8 × 10^((level − 85) ÷ 10); 8-hour level = 85 + 10 log10(dose).",
        }
        return [
            formulas[self.options.standard],
            "Peak and impulse noise are not modelled, nor is hearing protection. Breaks add no dose.",
        ]


KINDS = (Noise,)
