"""The stations or the workers of a workbook, found as people refer to them."""

from collections import defaultdict

from app.files.workbook.contents import Data, key_of
from app.model.base import fold
from app.model.errors import suggestion


def loose_id(text: str) -> str:
    """A spreadsheet drops the zeros in front of a number, so 7 may be 007."""
    return text.lstrip("0") or "0" if text.isdigit() else fold(text)


class Roster:
    def __init__(self, noun: str, parts: list[Data]) -> None:
        self.noun, self.parts = noun, parts
        self.by_key: dict[str, int] = {}
        self._by_id: dict[str, list[int]] = defaultdict(list)
        self._by_name: dict[str, list[int]] = defaultdict(list)
        for index in range(len(parts)):
            self._register(index)

    def _register(self, index: int) -> None:
        part = self.parts[index]
        self.by_key.setdefault(key_of(part), index)
        self._by_name[fold(part["name"])].append(index)
        if part.get("id"):
            self._by_id[loose_id(part["id"])].append(index)

    def add(self, name: str, id_: str) -> int:
        self.parts.append({"name": name} | ({"id": id_} if id_ else {}))
        self._register(len(self.parts) - 1)
        return len(self.parts) - 1

    def with_id(self, id_: str) -> list[int]:
        loose = self._by_id.get(loose_id(id_), [])
        return [index for index in loose if self.parts[index]["id"] == id_][:1] or loose

    def named(self, name: str) -> list[int]:
        return self._by_name.get(fold(name), [])

    def key(self, text: str) -> str | None:
        """The key of the only one whom this id or name can mean."""
        if text in self.by_key:
            return text
        found = set(self.with_id(text) or self.named(text))
        return key_of(self.parts[found.pop()]) if len(found) == 1 else None

    def index(self, name: str, id_: str) -> int:
        """Whom a row is about. Raises `ValueError` with the cause."""
        label = "badge" if self.noun == "worker" else "code"
        if not id_ and (key := self.key(name)):
            return self.by_key[key]
        found = self.with_id(id_) if id_ else self.named(name)
        if len(found) > 1:
            raise ValueError(
                f'Several {self.noun}s could be meant by "{id_ or name}". Give the full {label}.'
            )
        if not found and id_:
            raise ValueError(f'No {self.noun} has the {label} "{id_}". Add them to the {self.noun}s first.')
        if not found:
            names = (part["name"] for part in self.parts)
            raise ValueError(f'There is no {self.noun} "{name}".{suggestion(name, names)}')
        if name and self.named(name) and found[0] not in self.named(name):
            raise ValueError(f'The {label} "{id_}" belongs to {self.parts[found[0]]["name"]}, not to {name}.')
        return found[0]
