"""Workbook contents → store. Beyond a line file's keys, they have dates on skills and limitations."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy.orm import Session

from app.files.unfinished import PARTS, checked
from app.files.workbook.contents import Contents, Data, Dates, key_of
from app.model import Worker
from app.model.base import fold
from app.store.exporting import restriction_of
from app.store.import_preview import Change, Imported, assign
from app.store.importing import import_data
from app.store.limitations import CAPACITY_KEYS, RESTRICTION_KEYS, blank_record
from app.store.line_records import LineRecords, load_line
from app.store.references import translated
from app.store.tables.limitations import LimitationRow


def checked_contents(contents: Contents, today: dt.date) -> Contents:
    """With its values validated and in the line file's spelling. Faults are told by sheet, row and column."""
    with contents.located():
        data = checked({"date": today.isoformat()} | contents.data)
    if "date" not in contents.data:
        del data["date"]
    restrictions = list(contents.restrictions)
    for worker in data["workers"]:  # columns on the Workers sheet count as a row of Limitations
        if values := {key: worker.pop(key) for key in RESTRICTION_KEYS if key != "barred" and key in worker}:
            restrictions.append({"worker": key_of(worker)} | values)
    if contents.given is not None:
        data = _only_what_is_given(data, contents.given)
    return replace(contents, data=data, restrictions=restrictions)


def _only_what_is_given(data: Data, given: Data) -> Data:
    """Everyone is named, because a pin or a rule may refer to someone of whom the tables say nothing."""
    said = {key: data.get(key, value) for key, value in given.items()} | {"name": data["name"]}
    for owner in PARTS:
        own = {key_of(part): part for part in given[owner]}
        said[owner] = [
            {key: part[key] for key in ("name", "id") if key in part}
            | {
                key: part.get(key, value)
                for key, value in own.get(key_of(part), {}).items()
                if key == "barred" or key not in RESTRICTION_KEYS
            }
            for part in data[owner]
        ]
    return said


def import_contents(
    session: Session,
    contents: Contents,
    *,
    medical_access: bool,
    line_id: int | None = None,
    shift_id: int | None = None,
    new_line: bool = False,
) -> Imported:
    """`contents` come from `checked_contents`."""
    partial = contents.given is not None
    result = import_data(
        session,
        contents.data,
        medical_access=medical_access,
        line_id=line_id,
        shift_id=shift_id,
        new_line=new_line,
        partial=partial,
        restrictions_apart=True,
    )
    session.expire_all()
    records = load_line(session, result.line_id, dt.date.max)
    trusted = medical_access and not contents.data.get("redacted")
    limitations = _Limitations(session, records, result, trusted=trusted, may_lift=trusted and not partial)
    by_worker = defaultdict(list)
    for restriction in contents.restrictions:
        by_worker[restriction["worker"]].append(_comparable(restriction))
    parts: dict[str, list[str]] = defaultdict(list)
    for key, worker_id in result.worker_ids.items():
        label, until = records.workers[worker_id].label, contents.expiries.get(key, {})
        dates = {fold(skill): date for skill, date in until.items() if date}
        if [s for s in records.skills[worker_id] if s.key in dates and assign(s, expires=dates[s.key])]:
            parts[label].append("expiry dates")
        if limitations.store(worker_id, by_worker[key]):
            result.medical_worker_ids.add(worker_id)
            parts[label].append("medical data")
    _report(result, parts)
    session.flush()
    return result


def _comparable(entry: Mapping[str, object]) -> Data:
    dates = Dates.model_validate({key: value for key, value in entry.items() if key in Dates.model_fields})
    dates = dates.changed(steps=tuple(sorted(dates.steps, key=lambda step: step.first)))
    worker = Worker.model_validate({"name": "-"} | {k: v for k, v in entry.items() if k in RESTRICTION_KEYS})
    values = worker.model_dump(mode="json", exclude_defaults=True, exclude={"name"})
    return values | dates.model_dump(mode="json", exclude_defaults=True)


class _Limitations:
    """Each row of the sheet is a record. An upload can lift only what an upload to this line brought."""

    def __init__(
        self, session: Session, records: LineRecords, result: Imported, *, trusted: bool, may_lift: bool
    ) -> None:
        self.session, self.records, self.result = session, records, result
        self.trusted, self.may_lift = trusted, may_lift
        self.station_keys = {station.id: station.key for station in records.stations}

    def store(self, worker_id: int, given: Sequence[Data]) -> bool:
        """Whether anything changed."""
        rows = self.records.limitations[worker_id]
        if not self.trusted:  # so that the answer tells nothing about the real records
            rows = [row for row in rows if row.origin == "unreviewed"]
        stored = [(row, _comparable(restriction_of(row, self.station_keys))) for row in rows]
        known, changed = [entry for _, entry in stored], False
        for entry in given:
            if entry not in known and entry.keys() - {"first", "last", "review"}:
                known.append(entry)
                self.session.add(self._record(worker_id, entry))
                changed = True
        if changed and not self.may_lift:
            self.result.note(
                "The file holds medical data. It is added to what is on record and lifts nothing."
            )
        for row, entry in stored if self.may_lift else ():
            changed |= self._settle(row, entry, listed=entry in given)
        return changed

    def _settle(self, row: LimitationRow, entry: Data, *, listed: bool) -> bool:
        if row.origin == "capacity" or not row.overlaps(self.records.today, dt.date.max):
            return False
        if row.origin == "form" or row.line_id != self.result.line_id:
            if entry and not listed:
                label = self.records.workers[row.worker_id].label
                self.result.note(f"{label} has limitations that the file does not list. They stay in force.")
            return False
        if listed:  # someone with medical access has now seen it, and the file has given its capacities
            return bool(assign(row, origin="file", **{key: {} for key in CAPACITY_KEYS}))
        self.session.delete(row)
        return True

    def _record(self, worker_id: int, entry: Data) -> LimitationRow:
        record = blank_record(worker_id, "file" if self.trusted else "unreviewed")
        values = translated(entry, {}, {key: id_ for id_, key in self.station_keys.items()})
        dates = Dates.model_validate({key: values.pop(key) for key in Dates.model_fields if key in values})
        steps = [{"from": step.first.isoformat(), "minutes": step.minutes} for step in dates.steps]
        assign(record, line_id=self.result.line_id, **values)
        assign(record, starts=dates.first, ends=dates.last, review=dates.review, steps=steps)
        return record


def _report(result: Imported, parts: dict[str, list[str]]) -> None:
    for index, change in enumerate(result.changes):
        more = parts.pop(change.name, []) if change.subject == "worker" else []
        if more and change.action == "change":
            result.changes[index] = replace(change, parts=tuple(dict.fromkeys([*change.parts, *more])))
    result.changes += [Change("change", "worker", label, tuple(more)) for label, more in parts.items()]
