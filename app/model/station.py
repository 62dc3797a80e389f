"""A place of work and what it asks of the body."""

from functools import cached_property
from typing import Annotated, Literal

from pydantic import Field, JsonValue

from app.model.base import Amount, AnyCase, Count, Flag, Key, Number, Ordinal, Record, Text, fold, folded

RiskLevel = Annotated[Literal["low", "medium", "high"], AnyCase]
Demand = Annotated[float, Field(strict=True, ge=0, le=3)]
ItemScore = Literal[1, 2, 3, 6]


def demand_from_frequency(per_minute: float) -> float:
    """Diego-Mas 2020, Table 2. A value between two bands takes the higher."""
    return float((per_minute > 0) + (per_minute > 2) + (per_minute > 7))


class Position(Record):
    """Metres from a corner of the floor."""

    x: Number
    y: Number


class Station(Record):
    name: Key
    id: Key | None = None
    crew: Count = 1
    max_crew: Count | None = None
    closed: tuple[Ordinal, ...] = ()  # periods, from 1
    fixed_post: Flag = False  # "redesign first": outside the rotation, though its holder's doses count
    position: Position | None = None
    movements: dict[Text, Demand] | None = None
    frequencies: dict[Text, Annotated[Amount, Field(le=600)]] | None = None  # movement → times a minute
    demands: dict[Text, ItemScore] = {}  # Botti's items
    risk: dict[Text, RiskLevel] = {}
    requires: tuple[Text, ...] = ()
    skills: tuple[Text, ...] = ()
    competence_order: tuple[Key, ...] | None = None
    exposure: dict[Text, JsonValue] = {}  # each hazard's kind reads and validates its own values

    @property
    def key(self) -> str:
        return self.id or self.name

    @property
    def assessed(self) -> bool:
        return self.movements is not None or self.frequencies is not None

    @cached_property
    def demand(self) -> dict[str, float]:
        """Folded movement → demand above 0. A score that was typed wins over one from a frequency."""
        scores = {fold(name): demand_from_frequency(rate) for name, rate in (self.frequencies or {}).items()}
        scores |= {fold(name): score for name, score in (self.movements or {}).items()}
        return {movement: score for movement, score in scores.items() if score > 0}

    @cached_property
    def required(self) -> frozenset[str]:
        return folded(self.requires)

    @cached_property
    def helpful(self) -> frozenset[str]:
        return folded(self.skills)

    def places(self, period: int) -> tuple[int, int]:
        """The fewest and the most people in a period, counted from 0."""
        if self.crew == 0 or period + 1 in self.closed:
            return 0, 0
        return self.crew, self.crew if self.max_crew is None or self.fixed_post else self.max_crew
