"""The half of a kind of hazard that needs no line: its keys, its units and its words."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar, Literal, NamedTuple

from app.model import Fault, Hazard, InputError
from app.model.base import Record, exceeds
from app.model.errors import Path
from app.model.validation import validated

MOST_EXTRA_DIGITS = 9


def share_in_words(share: float, digits: int = 1) -> str:
    """A share of a limit. One that is over is rounded up, so that it never reads as 100 %."""
    percent, step = 100 * share, 10.0**-digits
    if exceeds(share, 1):
        percent = max(math.ceil(round(percent / step, 6)) * step, 100 + step)
    return f"{percent:.{digits}f}\u00a0%"


class NoOptions(Record):
    pass


class Source(NamedTuple):
    """Public: read in the original. Second-hand: read in a transcription. Unconfirmed: not read."""

    text: str
    mark: Literal["public", "second-hand", "unconfirmed", "our own"]
    option: str = ""  # it matters only where this option is used


class HazardScale(ABC):
    """A hazard's definition alone: how its doses are read and told. It needs no line."""

    kind: ClassVar[str]
    label: ClassVar[str]
    usual_name: ClassVar[str]
    summary: ClassVar[str]  # one sentence, for choosing among the kinds
    sources: ClassVar[tuple[Source, ...]] = ()
    options_type: ClassVar[type[Record]] = NoOptions  # the hazard's own further keys
    value_type: ClassVar[Any]  # a station's value for one period; never a bare list
    capacity_type: ClassVar[Any] = None  # a worker's `hazard_capacity`, for kinds that use one
    default_limit: ClassVar[float | None] = None
    most_limit: ClassVar[float] = math.inf  # a higher one was surely typed in the wrong unit
    limit_meaning: ClassVar[str] = ""  # of `limit` in a file, which is a dose
    limit_hint: ClassVar[str] = ""  # for a form, where the limit is typed as a `figure`
    least_limit_figure: ClassVar[float] = 0
    figure_unit: ClassVar[str] = ""
    personal: ClassVar[bool] = False  # the dose itself comes from medical data
    counts_when_free: ClassVar[bool] = False
    decimals: ClassVar[int] = 2
    share_of: ClassVar[str] = "the limit"  # what a share is a share of, where that is not the figure
    mean_caution: ClassVar[str] = ""  # told where a rotation raises the mean
    reading_hint: ClassVar[str] = ""  # where a share of the limit is not a share of the figure

    name: str
    hazard: Hazard
    options: Any
    when_free: Any

    def _define(self, name: str, hazard: Hazard) -> None:
        self.name, self.hazard, path = name, hazard, ("hazards", name)
        self.options = validated(self.options_type, hazard.model_extra or {}, path)
        self.when_free = None
        if hazard.when_free is not None:
            if not self.counts_when_free:
                raise InputError([Fault((*path, "when_free"), "This kind of hazard has no value when free.")])
            self.when_free = self.read(hazard.when_free, (*path, "when_free"))

    def read(self, given: object, path: Path, owner: str = "") -> Any:
        """One station value, validated."""
        return validated(self.value_type, given, path, owner)

    def read_capacity(self, given: object, path: Path, owner: str = "") -> Any:
        if self.capacity_type is None:
            raise InputError([Fault(path, f'"{self.name}" uses no personal capacity.', owner)])
        return validated(self.capacity_type, given, path, owner)

    def definition_faults(self) -> Iterator[Fault]:
        yield from self.limit_faults(self.hazard.limit, ("hazards", self.name, "limit"))

    def limit_faults(self, limit: float | None, path: Path, owner: str = "") -> Iterator[Fault]:
        if limit is not None and limit > self.most_limit:
            yield Fault(path, f"{limit:g} is too high for a limit. {self.limit_meaning}", owner)

    @property
    def enforce(self) -> bool:
        return self.hazard.enforce

    @property
    def shared_limit(self) -> float:
        return self.hazard.limit or self.default_limit or math.inf

    @property
    def unit(self) -> str:
        """The unit of `figure`."""
        return self.figure_unit

    @property
    def takes_capacity(self) -> bool:
        return self.capacity_type is not None

    def uses(self, option: str) -> bool:
        """False for an option that the others make idle."""
        return True

    @property
    def sources_used(self) -> list[Source]:
        return [source for source in self.sources if not source.option or self.uses(source.option)]

    def figure(self, dose: float) -> float:
        """A dose as the number that an inspector expects, which limits are typed in too."""
        return dose

    def dose_for(self, figure: float) -> float:
        """The reverse of `figure`."""
        return figure

    def describe(self, dose: float, extra_digits: int = 0) -> str:
        """A dose or a limit in the units that an inspector expects."""
        return f"{self.figure(dose):.{self.decimals + extra_digits}f} {self.unit}".strip()

    def against(self, dose: float, limit: float, extra_digits: int = 0) -> tuple[str, str]:
        """A dose and its limit, with as many digits as it takes for one that is over to look so."""
        for extra in range(extra_digits, MOST_EXTRA_DIGITS):
            texts = self.describe(dose, extra), self.describe(limit, extra)
            if texts[0] != texts[1] or not exceeds(dose, limit):
                break
        return texts

    def thresholds(self) -> list[tuple[str, float]]:
        """Doses to mark beside the limit, such as action levels, each with its name."""
        return []

    def reached(self, dose: float) -> str | None:
        """The highest threshold that a dose has reached."""
        return next((name for name, level in reversed(self.thresholds()) if not exceeds(level, dose)), None)

    def describe_capacity(self, capacity: Any) -> str:
        """What `read_capacity` returned."""
        return str(capacity)

    def burden(self, dose: float) -> float:
        """The dose on the scale on which a mean over workers makes sense."""
        return dose

    def dose_for_burden(self, burden: float) -> float:
        return burden

    @abstractmethod
    def method(self) -> list[str]:
        """How the dose is worked out, and what the method cannot tell, for the assessment report."""

    @abstractmethod
    def describe_value(self, value: Any) -> str: ...
