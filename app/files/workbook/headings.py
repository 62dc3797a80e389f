"""A path into a shape as a column heading, and back. "Limit: noise" is ("limits", "noise")."""

import re
from functools import lru_cache, reduce

from app.files.workbook.cells import in_quotes, pieces, protected, unprotected
from app.files.workbook.shapes import EACH, Shape
from app.model.base import fold
from app.model.errors import Path

_NUMBERED = re.compile(
    r"(?:(?:choice|rank|place|no\.?|#) *)?([1-9][0-9]{0,4})(?:(?:st|nd|rd|th|\.)(?: *choice)?)?"
)


def at(shape: Shape, path: Path) -> Shape:
    return reduce(lambda inner, step: inner[step], path, shape)


@lru_cache(maxsize=4_096)
def loosely(heading: str) -> str:
    """Headings are compared without case, spacing or stray punctuation."""
    return fold(re.sub(r"[-.#*:]", " ", heading))


def label(shape: Shape) -> str:
    return f"{shape.title} ({shape.unit})" if shape.unit else shape.title


def heading_for(shape: Shape, path: Path, taken: Shape) -> str:
    """The plainest heading that leads back to `path`, and to none of the columns in `taken`."""
    words, exact, inner = [], [], shape
    for step in path:
        if isinstance(step, str):
            words.append(protected(label(inner[step]) if inner.fields is not None else step, ":"))
            exact.append(in_quotes(step))
        elif step != EACH:
            words.append(str(step + 1))
            exact.append(str(step + 1))
        inner = inner[step]
    shortened = [words[1:]] if path[0] in shape.inline and shape[path[0]].fields and words[1:] else []
    for attempt in map(": ".join, [*shortened, words]):
        if path_for(shape, attempt) == path and path_for(taken, attempt) is None:
            return attempt
    return ": ".join(exact)


def path_for(shape: Shape, heading: str) -> Path | None:
    first, colon = next(pieces(heading, ":"))
    rest = heading[heading.index(first) + len(first) :].lstrip()[1:].strip() if colon else ""
    if shape.fields is not None:
        if (key := _field_named(shape, heading)) is not None:
            return (key,)
        if rest and (key := _field_named(shape, first)) is not None:
            return _within(shape, key, rest)
        for key in shape.inline:
            path = _within(shape, key, heading) if key in shape.fields else None
            if path and (shape[key].fields or fold(str(path[1])) in map(fold, shape[key].known)):
                return path
    elif shape.entries:
        if shape.entries.is_flat or not rest:
            return (unprotected(heading),)
        return _within(shape, unprotected(first), rest)
    elif shape.items:
        if numbered := _NUMBERED.fullmatch(first.lower()):
            index = int(numbered[1]) - 1
            return _within(shape, index, rest) if rest else (index,)
        if shape.items.fields:
            return _within(shape, EACH, heading)
    return None


def _within(shape: Shape, step: str | int, heading: str) -> Path | None:
    path = path_for(shape[step], heading)
    return None if path is None else (step, *path)


def _field_named(shape: Shape, text: str) -> str | None:
    fields = shape.fields or {}
    if text.startswith('"'):
        return unprotected(text) if unprotected(text) in fields else None
    exact = next((key for key, field in fields.items() if text == label(field)), None)
    if exact is not None:
        return exact
    # A remark in brackets is passed over, unless the field has a unit: then it could be another one.
    wanted, bare = loosely(text), loosely(re.sub(r"[(\[][^()\[\]]*[)\]]$", "", text))
    for key, field in fields.items():
        names = {loosely(name) for name in (key, field.title, label(field), *field.aliases)} - {""}
        if wanted in names or (bare in names and not field.unit):
            return key
    return None
