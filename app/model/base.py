"""What all parts of a line share: frozen records, and the kinds of value in them."""

import unicodedata
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    model_validator,
)
from pydantic_core import CoreSchema, PydanticCustomError

from app.model.errors import suggestion
from app.model.limits import MOST_TEXT_LENGTH

TOLERANCE = 1e-9  # relative: a dose equal to its limit is allowed, in solver and check alike


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_only(cls, data: Any) -> Any:
        if isinstance(data, dict) and cls.model_config.get("extra") == "forbid":
            fields = cls.__pydantic_fields__
            for key in data:
                if key not in fields:
                    hint = suggestion(str(key), fields)
                    raise PydanticCustomError("unknown_key", "unknown key.{hint}", {"key": key, "hint": hint})
        return data

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        schema = handler(source)
        _stop_at_first_fault(schema)
        return schema

    def changed(self, **changes: Any) -> Self:
        """A copy with some fields replaced, unvalidated. Unlike `model_copy`, it drops cached values."""
        values = {name: getattr(self, name) for name in self.__pydantic_fields__}
        values |= (self.model_extra or {}) | changes
        construct: Callable[..., Any] = self.model_construct  # the mypy plugin misreads its signature
        copy: Self = construct(self.model_fields_set | set(changes), **values)
        return copy


def _stop_at_first_fault(schema: Any) -> None:
    """In collections of any length. A file can hold a million faults, and listing them takes a gigabyte."""
    if isinstance(schema, dict):
        if schema.get("type") in ("tuple", "list", "dict") and "max_length" not in schema:
            schema["fail_fast"] = True
        schema = [inner for key, inner in schema.items() if key != "default"]
    for inner in schema if isinstance(schema, list) else ():
        _stop_at_first_fault(inner)


@lru_cache(maxsize=20_000)
def fold(name: str) -> str:
    """The form in which movement, skill and risk names are compared: no case, no spacing."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().replace("_", " ").split())


def without_accents(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def folded(names: Iterable[str]) -> frozenset[str]:
    return frozenset(fold(name) for name in names)


def exceeds(value: float, limit: float) -> bool:
    return value > limit + TOLERANCE * abs(limit)


def _readable(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be blank")
    if not text.isprintable() and any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise ValueError("must not hold line breaks or other control characters")
    return unicodedata.normalize("NFC", text)  # macOS stores accents as separate characters


def _digits_as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def whole(value: object) -> object:
    """Spreadsheets and forms give 3.0 for 3."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _lower(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


AnyCase = BeforeValidator(_lower)
Text = Annotated[str, Field(strict=True, max_length=MOST_TEXT_LENGTH), AfterValidator(_readable)]
Key = Annotated[Text, BeforeValidator(_digits_as_text)]  # badge numbers are often written bare
Number = Annotated[float, Field(strict=True, ge=-1e9, le=1e9)]
Amount = Annotated[float, Field(strict=True, ge=0, le=1e9)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e9)]
Count = Annotated[int, Field(strict=True, ge=0, le=1_000_000), BeforeValidator(whole)]
Ordinal = Annotated[int, Field(strict=True, ge=1, le=1_000_000), BeforeValidator(whole)]
Level = Annotated[int, Field(strict=True, ge=0, le=3), BeforeValidator(whole)]
Flag = Annotated[bool, Field(strict=True)]
