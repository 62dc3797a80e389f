"""A person, with what they can do, may do and would like to do."""

from functools import cached_property

from pydantic import JsonValue

from app.model.base import Amount, Key, Level, Ordinal, Positive, Record, Text, fold, folded
from app.model.calendar import History
from app.model.station import ItemScore

MEDICAL_KEYS = (
    "cannot",
    "limitations",
    "max_minutes",
    "max_work_minutes",
    "limits",
    "capacities",
    "hazard_capacity",
)


class Worker(Record):
    name: Key
    id: Key | None = None
    skills: tuple[Text, ...] = ()
    away: tuple[Ordinal, ...] = ()
    barred: tuple[Key, ...] = ()
    ranking: tuple[Key | tuple[Key, ...], ...] = ()  # an inner list is a tie
    doses: dict[Text, Amount] = {}  # hazard → dose brought from other work that day
    history: History | None = None

    cannot: tuple[Text, ...] = ()
    limitations: dict[Text, Level] = {}
    max_minutes: dict[Key, Amount] = {}
    max_work_minutes: Amount | None = None  # a step of a return to work
    limits: dict[Text, Positive] = {}
    capacities: dict[Text, ItemScore] = {}  # Botti's items
    hazard_capacity: dict[Text, JsonValue] = {}  # hazard → what its kind needs, such as lifting capacity

    @property
    def key(self) -> str:
        return self.id or self.name

    @cached_property
    def limitation(self) -> dict[str, int]:
        """Folded movement → level above 0."""
        return {fold(movement): level for movement, level in self.limitations.items() if level > 0}

    @cached_property
    def held(self) -> frozenset[str]:
        return folded(self.skills)

    @cached_property
    def lacking(self) -> frozenset[str]:
        return folded(self.cannot)

    @cached_property
    def tiers(self) -> tuple[tuple[str, ...], ...]:
        """The ranking as groups of equally liked stations, favourite first."""
        return tuple((entry,) if isinstance(entry, str) else entry for entry in self.ranking)

    def is_present(self, period: int) -> bool:
        """The period counts from 0."""
        return period + 1 not in self.away
