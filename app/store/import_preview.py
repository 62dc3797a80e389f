"""What an upload adds and changes."""

from dataclasses import dataclass, field
from typing import Any, Literal

from app.wording import listed


@dataclass(frozen=True)
class Change:
    action: Literal["add", "change", "remove"]
    subject: Literal["line", "shift", "station", "worker"]
    name: str
    parts: tuple[str, ...] = ()  # what differs, in plain words; never a medical value


@dataclass
class Imported:
    """After a preview, the ids of what would be added mean nothing."""

    line_id: int = 0
    shift_id: int = 0
    changes: list[Change] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    worker_ids: dict[str, int] = field(default_factory=dict)  # key in the file → id
    station_ids: dict[str, int] = field(default_factory=dict)
    medical_worker_ids: set[int] = field(default_factory=set)  # whose medical data changed, for the audit log
    switched_off: list[str] = field(default_factory=list)  # medical rules, for the audit log

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)


WORDS = {
    "code": "id",
    "x": "position",
    "y": "position",
    "max_crew": "most crew",
    "closed": "closed periods",
    "fixed_post": "redesign first",
    "requires": "required skills",
    "skills": "helpful skills",
    "exposure": "measurements",
    "hour_rules": "hour rules",
    "competence_order": "competence order",
    "away": "periods away",
    "other_keys": "other details",
}
SHOWN_WITH_VALUES = {
    "crew",
    "max_crew",
    "exposure",
    "movements",
    "frequencies",
    "risk",
}  # a station's: not medical


def assign(row: object, **columns: Any) -> list[str]:
    """Set columns, and say in plain words which of them changed."""
    changed = [name for name, value in columns.items() if getattr(row, name) != value]
    words = [WORDS.get(name, name) + _figures(name, getattr(row, name), columns[name]) for name in changed]
    for name in changed:
        setattr(row, name, columns[name])
    return list(dict.fromkeys(words))


def _figures(column: str, before: Any, after: Any) -> str:
    """The old and the new value, so that a slip of the finger shows before it is saved."""
    if column not in SHOWN_WITH_VALUES or not before:
        return ""
    if not isinstance(before, dict):
        return f" ({_step(before, after)})"
    after = after or {}
    steps = [
        f"{key} {_step(before.get(key), after.get(key))}".strip()
        for key in before | after
        if before.get(key) != after.get(key)
    ]
    return f" ({listed(steps)})" if steps else ""


def _step(*values: Any) -> str:
    if any(isinstance(value, dict | list) for value in values):
        return ""
    return " → ".join(
        "none" if v is None else f"{v:.10g}" if isinstance(v, float) else str(v) for v in values
    )
