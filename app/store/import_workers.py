"""The workers of an upload."""

import datetime as dt
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.files.workbook.contents import key_of
from app.model.base import fold, folded
from app.model.worker import MEDICAL_KEYS
from app.store.import_medical import add_unreviewed, replace_uploaded
from app.store.import_preview import Change, Imported, assign
from app.store.limitations import in_force
from app.store.line_records import LineRecords, load_line
from app.store.references import translated
from app.store.restrictions import ruled_out
from app.store.tables.workers import BarRow, MemberRow, SkillRow, WorkerRow
from app.store.workers import next_member_place, ranking_rows, tiers, worker_keys

Data = Mapping[str, Any]
ONE_DAY = dt.timedelta(days=1)  # a night shift reaches into tomorrow
STORED_KEYS = {"name", "id", "skills", "away", "barred", "ranking", *MEDICAL_KEYS}


def match_workers(session: Session, line_id: int | None, entries: Sequence[Data]) -> dict[str, WorkerRow]:
    """The stored workers whom a file means: by badge, and without one only within that line."""
    by_badge = {w.badge: w for w in session.scalars(select(WorkerRow).where(WorkerRow.badge.is_not(None)))}
    on_line = select(WorkerRow).join(MemberRow).where(MemberRow.line_id == line_id, WorkerRow.badge.is_(None))
    members = list(session.scalars(on_line.order_by(WorkerRow.archived.desc())))
    keys = worker_keys(member for member in members if not member.archived)
    by_name = {m.name: m for m in members if m.archived or keys[m.id] == m.name}
    by_number = {f"#{member.id}": member for member in members}
    found = {
        key_of(entry): by_badge.get(entry["id"]) or by_number.get(entry["id"])
        if entry.get("id")
        else by_name.get(entry["name"])
        for entry in entries
    }
    return {key: worker for key, worker in found.items() if worker}


class WorkerImport:
    restrictions_apart = False

    def __init__(
        self, session: Session, result: Imported, *, medical_access: bool, redacted: bool, partial: bool
    ) -> None:
        self.session, self.result = session, result
        self.medical_access, self.redacted, self.partial = medical_access, redacted, partial

    def run(self, entries: Sequence[Data], known: dict[str, WorkerRow]) -> LineRecords:
        session, result = self.session, self.result
        rows = {
            key_of(entry): known.get(key_of(entry)) or WorkerRow(name=entry["name"], badge=entry.get("id"))
            for entry in entries
        }
        restored = {key for key, row in known.items() if row.archived}
        for key in restored:
            known[key].archived = False
        session.add_all(rows.values())
        session.flush()
        result.worker_ids = {key: row.id for key, row in rows.items()}
        ids = [row.id for row in known.values()]
        records = self.records = load_line(session, result.line_id, extra_worker_ids=ids)
        elsewhere = select(MemberRow.worker_id).where(MemberRow.line_id != result.line_id)
        self.elsewhere = set(session.scalars(elsewhere))
        self.used_here = folded(name for s in records.stations for name in (*s.requires, *s.skills))
        self.station_ids = {station.key: station.id for station in records.stations} | result.station_ids
        self.place = next_member_place(session, result.line_id)
        for entry in entries:
            key = key_of(entry)
            parts = self._worker(rows[key], translated(entry, {}, self.station_ids))
            parts += ["restored from the archive"] * (key in restored)
            if key not in known:
                result.changes.append(Change("add", "worker", rows[key].label))
            elif parts:
                result.changes.append(Change("change", "worker", rows[key].label, tuple(parts)))
        return records

    def _says(self, entry: Data, key: str) -> bool:
        return key in entry or not self.partial

    def _worker(self, row: WorkerRow, entry: Data) -> list[str]:
        parts = assign(row, name=entry["name"]) + self._membership(row, entry)
        if self._says(entry, "skills") and self._skills(row, entry.get("skills", [])):
            parts.append("skills")
        if self._says(entry, "barred") and self._bars(row, entry.get("barred", [])):
            parts.append("barred stations")
        # Workers send their own rankings, so a file that has none for them does not wipe them.
        if entry.get("ranking") and self._ranking(row, entry["ranking"]):
            parts.append("ranking")
        if self._medical(row, entry):
            self.result.medical_worker_ids.add(row.id)
            parts.append("medical data")
        return parts

    def _membership(self, row: WorkerRow, entry: Data) -> list[str]:
        result, member, parts = self.result, self.records.members.get(row.id), []
        if member is None:
            member = MemberRow(line_id=result.line_id, worker_id=row.id, shift_id=result.shift_id)
            member.place, member.away, member.other_keys = self.place, [], {}
            self.place += 1
            self.session.add(member)
            parts.append("joins this line")
        elif member.shift_id not in (None, result.shift_id) and not self.partial:
            member.shift_id = result.shift_id
            parts.append("moves to this shift")
        other = {key: value for key, value in entry.items() if key not in STORED_KEYS}
        if self.partial:
            other = member.other_keys | other
        elif self.redacted:  # what redaction leaves out stays as it is
            kept = member.other_keys
            other |= {"history": kept["history"]} if "history" in kept else {}
            other |= {"doses": kept["doses"] | other.get("doses", {})} if "doses" in kept else {}
        away = entry.get("away", member.away if self.partial else [])
        return parts + assign(member, away=away, other_keys=other)

    def _skills(self, row: WorkerRow, names: Sequence[str]) -> bool:
        """Expiry dates stay. A skill that only another line may need is not this file's to remove."""
        held = {skill.key: skill for skill in self.records.skills[row.id]}
        given = {fold(name): name for name in names}
        new = [
            SkillRow(worker_id=row.id, key=key, name=name) for key, name in given.items() if key not in held
        ]
        gone = [
            skill
            for key, skill in held.items()
            if key not in given
            and skill.holds_on(self.records.today + ONE_DAY)
            and (key in self.used_here or row.id not in self.elsewhere)
        ]
        if any(key in given and not skill.holds_on(self.records.today) for key, skill in held.items()):
            self.result.note("Some skills in the file have expired here. Renew them in the skills matrix.")
        self.session.add_all(new)
        for skill in gone:
            self.session.delete(skill)
        return bool(new or gone)

    def _bars(self, row: WorkerRow, station_ids: Sequence[int]) -> bool:
        """A download shows medical bars as plain ones. Stored so, they would outlive their limitation."""
        stored = {bar.station_id: bar for bar in self.records.bars[row.id]}
        medical = self._barred_medically(row) if station_ids else set()
        new = [id_ for id_ in dict.fromkeys(station_ids) if id_ not in stored and id_ not in medical]
        here = set(self.station_ids.values() if self.partial else self.result.station_ids.values())
        gone = [bar for id_, bar in stored.items() if id_ in here and id_ not in station_ids]
        if gone and not self.medical_access:
            self.result.note("Bars that the file leaves out stay. Lifting a bar needs medical access.")
            gone = []
        self.session.add_all(BarRow(worker_id=row.id, station_id=id_) for id_ in new)
        for bar in gone:
            self.session.delete(bar)
        return bool(new or gone)

    def _barred_medically(self, row: WorkerRow) -> set[int]:
        records = self.records
        medical = in_force(records.limitations[row.id], records.today, records.today + ONE_DAY)
        if self.redacted and medical:
            return ruled_out(records.line.rules, records.stations, {row.id: medical})[row.id]
        return set(medical.get("barred", ()))

    def _ranking(self, row: WorkerRow, ranking: Sequence[Any]) -> bool:
        given = [tier if isinstance(tier, list) else [tier] for tier in ranking]
        stored = self.records.rankings[row.id]
        if translated({"ranking": tiers(stored)}, {}, {i: i for i in self.station_ids.values()}) == {
            "ranking": list(ranking)
        }:
            return False
        for place in stored:
            self.session.delete(place)
        if stored:
            self.session.flush()
        self.session.add_all(ranking_rows(row.id, given))
        return True

    def _medical(self, row: WorkerRow, entry: Data) -> bool:
        records, line_id = self.records, self.result.line_id
        given = {key: entry[key] for key in MEDICAL_KEYS if entry.get(key) not in (None, {}, [])}
        stored = records.limitations[row.id]
        if self.redacted or not self.medical_access:
            added = add_unreviewed(self.session, row.id, line_id, stored, given)
            if added:
                self.result.note(
                    "The file holds medical data. It is added to what is on record and lifts nothing."
                )
            return added
        if self.restrictions_apart:
            stored = [record for record in stored if record.origin == "capacity"]
        changed, stricter = replace_uploaded(
            self.session,
            row.id,
            line_id,
            stored,
            given,
            spoken_for=[key for key in MEDICAL_KEYS if self._says(entry, key)],
            hazards=records.line.hazards,
            only_line=row.id not in self.elsewhere,
            today=records.today,
        )
        if stricter:
            self.result.note(f"{row.label} has limitations that the file does not list. They stay in force.")
        return changed
