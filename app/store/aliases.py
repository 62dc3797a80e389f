"""Stored runs name no person. A worker's key and name are aliases that hold only their id in the tables.

The solver works on the aliases, so they reach every message that it writes. Names are put back on display,
which is why a rename or an erasure holds for all history at once.
"""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model import Line, Plan
from app.store.tables.runs import RunWorkerRow
from app.store.tables.workers import WorkerRow
from app.store.workers import worker_keys

# Private-use characters, which no keyboard types.
ALIAS = re.compile("\ue000(key|name) ([0-9]{1,18})\ue001")


def alias(worker_id: int) -> str:
    """A worker's key inside a run."""
    return f"\ue000key {worker_id}\ue001"


def name_alias(worker_id: int) -> str:
    return f"\ue000name {worker_id}\ue001"


def ids_in(text: str) -> set[int]:
    return {int(found[2]) for found in ALIAS.finditer(text)}


def as_text(data: object) -> str:
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def concealed_plan(plan: Plan, worker_ids: Mapping[str, int]) -> dict[str, tuple[str | None, ...]]:
    return {alias(worker_ids[key]): tuple(row) for key, row in plan.items()}


def concealed_line(line: Line, worker_ids: Mapping[str, int]) -> dict[str, Any]:
    """The line as JSON values, with every mention of a worker replaced."""

    def aliases(keys: Iterable[str]) -> list[str]:
        return [alias(worker_ids[key]) for key in keys]

    data = line.model_dump(mode="json", exclude_defaults=True)
    for worker, entry in zip(line.workers, data["workers"], strict=True):
        entry |= {"id": alias(worker_ids[worker.key]), "name": name_alias(worker_ids[worker.key])}
    changes = data.get("changes", [])
    for entry in (*data.get("pins", []), *changes):
        if "worker" in entry:
            entry["worker"] = alias(worker_ids[entry["worker"]])
    for rule in data.get("rules", {}).get("hours", []):
        if "workers" in rule:
            rule["workers"] = aliases(rule["workers"])
    for station in (*data["stations"], *(change.get("set", {}) for change in changes)):
        if station.get("competence_order"):
            station["competence_order"] = aliases(map(str, station["competence_order"]))
    return data


class Names:
    """Puts today's names back into the texts of one run."""

    def __init__(self, db: Session, run_id: int) -> None:
        members = select(WorkerRow).join(RunWorkerRow).where(RunWorkerRow.run_id == run_id)
        self.rows = {row.id: row for row in db.scalars(members)}
        self.keys = worker_keys(list(self.rows.values()))
        self.worker_ids = {key: worker_id for worker_id, key in self.keys.items()}
        shared = {
            name for name, count in Counter(row.name for row in self.rows.values()).items() if count > 1
        }
        self._words = {alias(worker_id): key for worker_id, key in self.keys.items()} | {
            name_alias(row.id): f"{row.name} ({self.keys[row.id]})" if row.name in shared else row.name
            for row in self.rows.values()
        }

    def sentence(self, text: str) -> str:
        return ALIAS.sub(lambda found: self._words.get(found[0], found[0]), text)

    def data(self, text: str) -> Any:
        escaped = {token: json.dumps(word)[1:-1] for token, word in self._words.items()}
        return json.loads(ALIAS.sub(lambda found: escaped.get(found[0], found[0]), text))

    def line(self, text: str) -> Line:
        data = self.data(text)
        for worker in data["workers"]:
            row = self.rows[self.worker_ids[worker["id"]]]
            worker["name"] = row.name
            if worker["id"] == row.name and not row.badge:
                del worker["id"]
        return Line.model_validate(data)
