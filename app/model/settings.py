"""The constants inside the scores. The defaults are the papers' own."""

from typing import Self

from pydantic import model_validator

from app.model.base import Amount, Positive, Record, Text


class FatigueSettings(Record):
    threshold: Amount = 1.5
    divisor: Positive = 3
    weights: dict[Text, Amount] = {}  # movement → weight; 1 where not listed


class RiskSettings(Record):
    low: Amount = 2
    medium: Amount = 5
    high: Amount = 7
    medium_to_medium: Amount = 2
    high_to_medium: Amount = 2
    medium_to_high: Amount = 3
    high_to_high: Amount = 4


class FitSettings(Record):
    """The weights of Botti's four categories. They are scaled to add up to 1."""

    movements: Amount = 0.25
    functional: Amount = 0.25
    technical: Amount = 0.25
    relational: Amount = 0.25

    @model_validator(mode="after")
    def _something_counts(self) -> Self:
        if not any(weight for _, weight in self):
            raise ValueError("at least one weight must be above 0")
        return self


class ScoreSettings(Record):
    fatigue: FatigueSettings = FatigueSettings()
    risk: RiskSettings = RiskSettings()
    fit: FitSettings = FitSettings()
