"""The shapes of one line, whose hazards decide what a measurement or a capacity looks like."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from app.files.workbook.contents import Dates, key_of
from app.files.workbook.shapes import Shape, shape_of
from app.files.workbook.vocabulary import LEVELS
from app.measures.hazards.fields import UNIT_NAMES
from app.measures.registry import hazard_kinds, score_labels
from app.model import Hazard, Line, Station, Worker
from app.model.base import fold
from app.model.catalogue import MOVEMENTS

Data = Mapping[str, Any]
RESTRICTIONS = ("cannot", "barred", "max_work_minutes", "max_minutes", "limitations")


def distinct(names: Iterable[str]) -> tuple[str, ...]:
    """Each name once, in its first spelling."""
    first: dict[str, str] = {}
    for name in names:
        first.setdefault(fold(name), name)
    return tuple(first.values())


def _of_kind(hazard: Data, attribute: str) -> Shape | None:
    annotation = getattr(hazard_kinds().get(str(hazard.get("kind"))), attribute, None)
    system = "us" if str(hazard.get("units")).strip().lower() == "us" else "metric"
    return annotation and shape_of(
        annotation, {quantity: name[system] for quantity, name in UNIT_NAMES.items()}
    )


def hazard_shape(hazard: Data) -> Shape:
    shape = shape_of(Hazard)
    labels = {name: kind.label for name, kind in hazard_kinds().items()}
    return shape.with_fields(
        kind=replace(shape["kind"], choices=labels),
        when_free=shape["when_free"].holding(_of_kind(hazard, "value_type") or Shape()),
        **(_of_kind(hazard, "options_type") or Shape()).fields or {},
    )


def goal_shape() -> Shape:
    return Shape().with_fields(
        priority=Shape("number", title="Priority", hint="1 is settled first. Equal priorities are added up."),
        score=Shape("text", score_labels(), title="Score"),
        weight=Shape("number", title="Weight", hint="1 if blank. Negative where more is better."),
    )


class LineShapes:
    def __init__(self, *sources: Data) -> None:
        """Later sources' hazards replace earlier ones of the same name."""
        self.hazards: dict[str, Data] = {
            name: h for data in sources for name, h in data.get("hazards", {}).items()
        }
        stations = [station for data in sources for station in data.get("stations", ())]
        used = [name for s in stations for key in ("movements", "frequencies") for name in s.get(key) or ()]
        self.movements = distinct([*used, *chain(*MOVEMENTS.values())])
        self.station_names = {key_of(station): station.get("name", "") for station in stations}

    def _by_hazard(self, field: Shape, content: Callable[[Data], Shape | None]) -> Shape:
        shapes = {name: content(hazard) for name, hazard in self.hazards.items()}
        fields = {name: replace(shape, title=name) for name, shape in shapes.items() if shape}
        return field.holding(Shape(fields=fields))

    @cached_property
    def settings(self) -> Shape:
        """What has no table of its own."""
        line = shape_of(Line).without(
            "format", "periods", "stations", "workers", "hazards", "pins", "goal", "changes"
        )
        return replace(line.with_fields(rules=line["rules"].without("hours")), inline=("rules", "settings"))

    @cached_property
    def stations(self) -> Shape:
        station = shape_of(Station)
        return replace(station, inline=("exposure", "movements")).with_fields(
            exposure=self._by_hazard(station["exposure"], lambda h: _of_kind(h, "value_type") or Shape()),
            movements=replace(station["movements"], known=self.movements),
            frequencies=replace(station["frequencies"], known=self.movements),
        )

    @cached_property
    def workers(self) -> Shape:
        worker = shape_of(Worker)
        return replace(worker, inline=("limits",)).with_fields(
            limits=self._by_hazard(worker["limits"], lambda _: Shape("number")),
            doses=self._by_hazard(worker["doses"], lambda _: Shape("number")),
            hazard_capacity=self._by_hazard(
                worker["hazard_capacity"], lambda h: _of_kind(h, "capacity_type")
            ),
            limitations=replace(worker["limitations"], known=self.movements, entries=Shape("number", LEVELS)),
        )

    @cached_property
    def restriction(self) -> Shape:
        keys = self.workers.only(*RESTRICTIONS).fields or {}
        return replace(shape_of(Dates).with_fields(**keys), inline=("limitations",))
