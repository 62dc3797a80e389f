"""One page of a long list."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

from starlette.requests import Request

Item = TypeVar("Item")


@dataclass(frozen=True)
class Page:
    number: int  # from 1
    size: int
    total: int

    @property
    def count(self) -> int:
        return max(1, -(-self.total // self.size))

    @property
    def offset(self) -> int:
        return (self.number - 1) * self.size

    @property
    def end(self) -> int:
        return min(self.offset + self.size, self.total)

    def of(self, items: Sequence[Item]) -> Sequence[Item]:
        return items[self.offset : self.end]


def page_of(request: Request, total: int, size: int = 50) -> Page:
    """The page that `?page=` asks for, or the nearest that exists."""
    asked = request.query_params.get("page", "")[:9]
    number = int(asked) if asked.isdecimal() else 1
    return Page(min(max(number, 1), Page(1, size, total).count), size, total)
