"""One person's exposure record by day, week and month."""

import datetime as dt
import json
import math
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from app.measures.hazard_scale import HazardScale
from app.measures.registry import hazard_kinds
from app.model import Hazard
from app.model.base import exceeds, fold
from app.store.exposure import Entry

Medical = Mapping[tuple[int, int], Mapping[str, Any]]  # as `medical_exposure` gives it
FIRST_DAY: dict[str, Callable[[dt.date], dt.date]] = {
    "day": lambda date: date,
    "week": lambda date: date - dt.timedelta(date.weekday()),
    "month": lambda date: date.replace(day=1),
}


@dataclass
class Dose:
    """A day's dose, over all the lines worked, against the lowest limit that held that day."""

    scale: HazardScale
    amount: float = 0.0
    limit: float = math.inf

    @property
    def share(self) -> float | None:
        return self.amount / self.limit if math.isfinite(self.limit) else None

    @property
    def is_over(self) -> bool:
        return exceeds(self.amount, self.limit)

    @property
    def texts(self) -> tuple[str, str]:
        """The dose and its limit, which may be empty."""
        if math.isinf(self.limit):
            return self.scale.describe(self.amount), ""
        return self.scale.against(self.amount, self.limit)


@dataclass
class Stretch:
    """A day, a week or a month. A hazard that was not measured on a day has no dose for that day."""

    first: dt.date
    entries: list[Entry] = field(default_factory=list)
    doses: dict[str, list[Dose]] = field(default_factory=dict)  # hazard's key → one for each day

    @property
    def days(self) -> int:
        return len({entry.date for entry in self.entries})

    @property
    def minutes(self) -> float:
        return sum(entry.minutes_worked for entry in self.entries)

    @property
    def station_minutes(self) -> dict[str, float]:
        minutes: dict[str, float] = defaultdict(float)
        for entry in self.entries:
            for station, spent in entry.station_minutes.items():
                minutes[station] += spent
        return dict(minutes)

    def highest(self, hazard: str) -> Dose:
        return max(self.doses[hazard], key=lambda dose: (dose.share or 0, dose.amount))

    def mean(self, hazard: str) -> float:
        scale = self.doses[hazard][0].scale
        return scale.dose_for_burden(
            statistics.fmean(scale.burden(dose.amount) for dose in self.doses[hazard])
        )

    def days_over(self, hazard: str) -> int:
        return sum(dose.is_over for dose in self.doses[hazard])


def _key(name: str, hazard: Hazard) -> str:
    """Doses add up only where name, kind and standard agree."""
    return json.dumps([fold(name), hazard.kind, hazard.model_extra], sort_keys=True)


def stretches(entries: Iterable[Entry], by: str = "day", medical: Medical | None = None) -> list[Stretch]:
    """`by` is day, week, month, or all."""
    found: dict[dt.date, Stretch] = {}
    daily: dict[tuple[dt.date, str], Dose] = {}
    for entry in entries:
        first = dt.date.min if by == "all" else FIRST_DAY[by](entry.date)
        stretch = found.setdefault(first, Stretch(first))
        stretch.entries.append(entry)
        own = (medical or {}).get((entry.worker_id, entry.rota.row.id), {})
        for name, amount in ({name: dose for name, (dose, _) in own.items()} | entry.doses).items():
            hazard = entry.rota.hazards[name]
            scale, key = hazard_kinds()[hazard.kind].scale(name, hazard), _key(name, hazard)
            if (dose := daily.get((entry.date, key))) is None:
                dose = daily[entry.date, key] = Dose(scale)
                stretch.doses.setdefault(key, []).append(dose)
            limit = (own[name][1] or math.inf) if name in own else scale.shared_limit
            dose.amount, dose.limit = dose.amount + amount, min(dose.limit, limit)
    return sorted(found.values(), key=lambda stretch: stretch.first)


def hazards_in(record: Iterable[Stretch]) -> dict[str, HazardScale]:
    return {key: doses[-1].scale for stretch in record for key, doses in stretch.doses.items()}
