"""What LiFFT and DUET share: damage that adds over the day, told as a probability."""

import math
from typing import ClassVar

from app.measures.hazard_kind import SummedKind
from app.measures.hazard_scale import Source
from app.model import Day, Worker

DEFAULT_LIMIT_PERCENT = 50
DEFAULT_LIMIT_SOURCE = Source("The default limit of 50 %: no standard sets one", "our own")
ROTATION_CAUTION = (
    "Rotation can raise the mean probability, because it gives everyone a share of the worst job "
    "(Mehdizadeh et al., Ergonomics 2020;63:461)."
)


class DamageKind(SummedKind):
    intercept: ClassVar[float]
    slope: ClassVar[float]
    most_limit = 5
    limit_meaning = "This limit is an amount of damage, not a percentage."
    limit_hint = "As a probability. Leave it empty for 50 %, our own default: no standard sets one."
    figure_unit = "%"
    decimals = 1
    mean_caution = (
        "Taken over the whole crew, this rotation makes things worse: it gives more people a share of the "
        "most harmful job. Redesign that job rather than rotate through it."
    )
    share_of = "the damage allowed"
    reading_hint = (
        "The percentage is the chance that the day's work is a high-risk job, not a person's chance of "
        "injury. The damage behind it grows much faster."
    )

    @property
    def shared_limit(self) -> float:
        return self.hazard.limit or self.dose_for(DEFAULT_LIMIT_PERCENT)

    def figure(self, dose: float) -> float:
        return 100 / (1 + math.exp(-self.intercept - self.slope * math.log10(dose))) if dose > 0 else 0.0

    def dose_for(self, figure: float) -> float:
        if not 0 < figure < 100:
            return 0.0 if figure <= 0 else math.inf
        return math.pow(10, (math.log(figure / (100 - figure)) - self.intercept) / self.slope)

    def burden(self, dose: float) -> float:
        """Rotation leaves the mean damage as it is. It is the mean probability that moves."""
        return self.figure(dose)

    def dose_for_burden(self, burden: float) -> float:
        return self.dose_for(burden)

    def details(self, worker: Worker, day: Day) -> dict[str, str]:
        return {"Damage": f"{self.dose(worker, day) + worker.doses.get(self.name, 0):.4f}"}
