"""The names offered in forms: the papers', the plant's own, and any that an upload brought."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.measures.fit import ITEMS
from app.model import catalogue
from app.model.base import fold
from app.store.tables.plant import CatalogueRow
from app.store.tables.stations import StationRow

KINDS = ("movement", "ability", "skill", "risk")


@dataclass(frozen=True)
class Entry:
    name: str
    region: str = catalogue.OTHER_REGION
    row_id: int | None = None  # set where the plant added it


class Catalogue:
    def __init__(self, session: Session, stations: Iterable[StationRow] = ()) -> None:
        """Whatever `stations` mention is listed too."""
        self.entries: dict[str, dict[str, Entry]] = {kind: {} for kind in KINDS}
        for kind, regions in (("movement", catalogue.MOVEMENTS), ("ability", catalogue.ABILITIES)):
            for region, names in regions.items():
                self.add(kind, names, region)
        self.add("ability", ITEMS["functional"], "Body")
        self.add("skill", catalogue.SKILLS)
        learnt = (*ITEMS["technical"], *ITEMS["relational"])
        self.add("skill", (name for name in learnt if not self.has("ability", name)))
        self.add("risk", catalogue.RISKS)
        for row in session.scalars(select(CatalogueRow).order_by(CatalogueRow.key)):
            self.entries[row.kind][row.key] = Entry(row.name, row.region or catalogue.OTHER_REGION, row.id)
        for station in stations:
            self.add("movement", (*(station.movements or ()), *(station.frequencies or ())))
            self.add("risk", station.risk)
            self.add("skill", station.requires)
            self.add("skill", (name for name in station.skills if not self.has("ability", name)))

    def add(self, kind: str, names: Iterable[str], region: str = catalogue.OTHER_REGION) -> None:
        for name in names:
            self.entries[kind].setdefault(fold(name), Entry(name, region))

    def has(self, kind: str, name: str) -> bool:
        return fold(name) in self.entries[kind]

    def spelling(self, kind: str, name: str) -> str:
        return self.entries[kind].get(fold(name), Entry(name)).name

    def names(self, kind: str) -> list[str]:
        return [entry.name for entry in self.entries[kind].values()]

    def by_region(self, kind: str) -> dict[str, list[str]]:
        regions: dict[str, list[str]] = {}
        for entry in self.entries[kind].values():
            regions.setdefault(entry.region, []).append(entry.name)
        return regions
