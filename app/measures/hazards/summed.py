"""Any hazard that is an amount per hour, such as energy expenditure."""

from app.measures.hazard_kind import SummedKind
from app.model.base import Amount, Record, Text


class SumOptions(Record):
    unit: Text | None = None


class Summed(SummedKind):
    kind = "sum"
    label = "Amount per hour"
    options_type = SumOptions
    value_type = Amount

    def per_hour(self, value: float) -> float:
        return value

    def describe(self, dose: float) -> str:
        return f"{dose:.6g} {self.options.unit or ''}".strip()


KINDS = (Summed,)
