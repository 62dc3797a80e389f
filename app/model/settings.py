"""The constants inside the scores. The defaults are the papers' own."""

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


class ScoreSettings(Record):
    fatigue: FatigueSettings = FatigueSettings()
    risk: RiskSettings = RiskSettings()
