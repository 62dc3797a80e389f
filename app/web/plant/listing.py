"""Searching, sorting and paging a list, as its address asks."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from fastapi import Request

from app.model.base import without_accents
from app.web.paging import Page, page_of

Row = TypeVar("Row")


def plain(text: str) -> str:
    """Without case or accents, so that "garcia" finds García."""
    if text.isascii():
        return text.lower()
    return without_accents(text.casefold())


def natural(text: str | None) -> list[Any]:
    """A sort key that puts Press 2 before Press 10."""
    parts = re.split("([0-9]+)", plain(text or ""))
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


@dataclass(frozen=True)
class Listing(Generic[Row]):
    rows: Sequence[Row]
    page: Page
    search: str
    sort: str
    archived: bool  # whether it is the archive that is shown
    archived_count: int

    @property
    def is_blank(self) -> bool:
        """Nothing has been entered yet."""
        return not (self.rows or self.search or self.archived or self.archived_count)


def listing(
    request: Request,
    rows: Sequence[Row],
    *,
    text: Callable[[Row], str],
    archived: Callable[[Row], bool],
    sorts: Mapping[str, Callable[[Row], Any]],
) -> Listing[Row]:
    """The first of `sorts` is the default."""
    asked = request.query_params
    search, sort, in_archive = asked.get("q", "").strip(), asked.get("sort", ""), bool(asked.get("archived"))
    if sort.removeprefix("-") not in sorts:
        sort = next(iter(sorts))
    wanted = plain(search).split()

    def matches(row: Row) -> bool:
        return all(map(plain(text(row)).__contains__, wanted))

    found = [row for row in rows if archived(row) == in_archive and (not wanted or matches(row))]
    found.sort(key=sorts[sort.removeprefix("-")], reverse=sort.startswith("-"))
    page = page_of(request, len(found), 100)
    return Listing(page.of(found), page, search, sort, in_archive, sum(map(archived, rows)))
