"""What some days add up to for each person."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from app.model import Line, Result


@dataclass
class Totals:
    label: str
    hours: float = 0  # at work, whether busy or free
    free_periods: int = 0
    scores: dict[str, float] = field(default_factory=lambda: defaultdict(float))

    def per_hour(self, score: str) -> float | None:
        return self.scores[score] / self.hours if self.hours and score in self.scores else None


def totals_of(lines: Sequence[Line], days: Sequence[Result]) -> dict[str, Totals]:
    """By worker key, over the days that have a plan. `peak` is the highest day's; all else is summed."""
    totals: dict[str, Totals] = {}
    for line, day in zip(lines, days, strict=True):
        for worker in line.workers:
            own = totals.setdefault(worker.key, Totals(line.label(worker)))
            if day.plan is None:
                continue
            for period, station in enumerate(day.plan[worker.key]):
                if worker.is_present(period):
                    own.hours += line.spans[period].hours
                    own.free_periods += station is None
            for name, value in day.workers[worker.key].items():
                own.scores[name] = (
                    max(own.scores[name], value) if name == "peak" else own.scores[name] + value
                )
    return totals


def extremes(people: Iterable[Totals], score: str) -> tuple[float, float] | None:
    """The lowest and the highest rate per hour."""
    rates = [rate for own in people if (rate := own.per_hour(score)) is not None]
    return (min(rates), max(rates)) if rates else None
