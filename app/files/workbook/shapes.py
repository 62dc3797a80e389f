"""The model's types, reduced to what a spreadsheet needs to know about them."""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, reduce
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from app.files.workbook.vocabulary import TERMS, Term
from app.model.errors import Path
from app.model.periods import Clock

EACH = -1  # in a column's path: an item of a list, a new one on each row
_SCALARS = {str: "text", float: "number", int: "number", bool: "flag", dt.date: "date"}


@dataclass(frozen=True, eq=False)
class Shape:
    """What a value may be. A union is several of these at once; any JSON at all is none of them."""

    scalar: str = ""  # text, number, flag, date or clock
    choices: Mapping[Any, str] = field(default_factory=dict)  # value → label
    fields: Mapping[str, "Shape"] | None = None  # a record
    entries: "Shape | None" = None  # a dictionary
    items: "Shape | None" = None  # a list
    nullable: bool = False
    required: bool = False
    default: Any = None
    title: str = ""
    unit: str = ""
    hint: str = ""
    aliases: tuple[str, ...] = ()
    refers: str = ""  # the text, or a dictionary's keys, name a "station" or a "worker"
    known: tuple[str, ...] = ()  # a dictionary's usual keys
    inline: tuple[str, ...] = ()  # fields whose own title a heading may leave out

    def __getitem__(self, step: str | int) -> "Shape":
        inner = self.items if isinstance(step, int) else (self.fields or {}).get(step, self.entries)
        return inner or Shape()

    @property
    def is_flat(self) -> bool:
        """It fits in one cell."""
        return self.fields is None and self.entries is None and (self.items is None or self.items.is_flat)

    def with_fields(self, **fields: "Shape") -> "Shape":
        return replace(self, fields={**(self.fields or {}), **fields})

    def only(self, *keys: str) -> "Shape":
        return replace(self, fields={key: self[key] for key in keys})

    def without(self, *keys: str) -> "Shape":
        return self.only(*(key for key in self.fields or () if key not in keys))

    def holding(self, content: "Shape") -> "Shape":
        """The same field, with another type."""
        return replace(
            content, title=self.title, hint=self.hint, aliases=self.aliases, nullable=self.nullable
        )

    def leaves(self, path: Path = ()) -> Iterator[Path]:
        """The columns that an empty table of this shape has."""
        if self.is_flat:
            yield path
        for key in self.fields or self.known:
            yield from self[key].leaves((*path, key))
        if self.items and not self.is_flat:
            yield from self.items.leaves((*path, EACH))


def shape_of(annotation: Any, units: Mapping[str, str] | None = None) -> Shape:
    """`units` gives the unit of each quantity that a field names in place of one, such as weight → kg."""
    return _shape(annotation, tuple((units or {}).items()))


@cache
def _shape(annotation: Any, units: tuple[tuple[str, str], ...]) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        if get_args(Clock)[-1] in arguments:
            return Shape("clock")
        described = (info for info in arguments[1:] if isinstance(info, FieldInfo))
        return reduce(
            lambda shape, info: _described(shape, info, units), described, _shape(arguments[0], units)
        )
    if origin in (Union, UnionType):
        union = reduce(_either, (_shape(option, units) for option in arguments if option is not NoneType))
        return replace(union, nullable=NoneType in arguments)
    if origin is Literal:
        scalar = "text" if all(isinstance(value, str) for value in arguments) else "number"
        return Shape(scalar, {value: str(value) for value in arguments})
    if origin in (tuple, list):
        return Shape(items=_shape(arguments[0], units))
    if origin is dict:
        return Shape(entries=_shape(arguments[1], units))
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        terms = TERMS.get(annotation.__name__, {})
        fields = annotation.model_fields.items()
        return Shape(fields={key: _field(key, info, terms.get(key), units) for key, info in fields})
    return Shape(_SCALARS.get(annotation, ""))


def _either(one: Shape, other: Shape) -> Shape:
    return replace(
        one,
        scalar=one.scalar or other.scalar,
        choices={**one.choices, **other.choices},
        fields={**(one.fields or {}), **(other.fields or {})} or None,
        entries=one.entries or other.entries,
        items=one.items or other.items,
    )


def _described(shape: Shape, info: FieldInfo, units: tuple[tuple[str, str], ...]) -> Shape:
    extra: Any = info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}
    labels, unit = extra.get("labels", {}), extra.get("unit", shape.unit)
    return replace(
        shape,
        title=(info.title or shape.title).replace(":", ","),
        hint=info.description or shape.hint,
        unit=dict(units).get(unit, unit),
        choices={value: labels.get(str(value), label) for value, label in shape.choices.items()},
    )


def _field(key: str, info: FieldInfo, term: Term | None, units: tuple[tuple[str, str], ...]) -> Shape:
    annotation: Any = Annotated[(info.annotation, *info.metadata)] if info.metadata else info.annotation
    shape = replace(_shape(annotation, units), title=key.replace("_", " ").capitalize())
    shape = replace(_described(shape, info, units), required=info.is_required(), default=info.default)
    if term is None:
        return shape
    aliases = tuple(filter(None, term.aliases.split("|")))
    return _referring(replace(shape, title=term.title, hint=term.hint, aliases=aliases), term.refers)


def _referring(shape: Shape, refers: str) -> Shape:
    return replace(shape, refers=refers, items=shape.items and _referring(shape.items, refers))
