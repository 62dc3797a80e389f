"""Line file → store. It runs inside the caller's transaction, which makes it all or nothing."""

import datetime as dt
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.files.line_file import line_to_data
from app.files.workbook.contents import key_of
from app.insight.verdict import WAIVED
from app.measures.measurements import by_clock, by_period
from app.model import InputError, Line, Period, Rules
from app.model.rules import PROTECTIONS
from app.model.worker import MEDICAL_KEYS
from app.store.import_preview import Change, Imported, assign
from app.store.import_workers import WorkerImport, match_workers
from app.store.line_records import LineRecords
from app.store.lines import add_shift, create_line, line_named, set_periods, shift_name, shifts_of
from app.store.references import translated
from app.store.stations import station_columns, station_data, stations_of
from app.store.tables.events import FileChangeRow
from app.store.tables.lines import LineRow, PinRow, ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, WorkerRow

Data = Mapping[str, Any]
STORED_KEYS = {"format", "name", "source", "redacted", "periods", "stations", "workers", "hazards", "rules"}
STORED_KEYS |= {"pins", "goal", "settings", "changes"}


def import_line(
    session: Session,
    line: Line,
    *,
    medical_access: bool,
    line_id: int | None = None,
    shift_id: int | None = None,
    new_line: bool = False,
) -> Imported:
    """Store a line: in the given line, else in the one of the same name, else in a new one.

    Stations and workers that the file leaves out stay as they are.
    """
    data = line_to_data(line)
    return import_data(
        session, data, medical_access=medical_access, line_id=line_id, shift_id=shift_id, new_line=new_line
    )


def import_data(
    session: Session,
    data: Data,
    *,
    medical_access: bool,
    line_id: int | None = None,
    shift_id: int | None = None,
    new_line: bool = False,
    partial: bool = False,
    restrictions_apart: bool = False,
) -> Imported:
    """As `import_line`, for line-file data whose entries are valid but which may be no complete line.

    With `partial`, a key that is not given, at the top or in a station or worker, stays as it is.
    With `restrictions_apart`, records of limitations are left to the caller.
    """
    result, redacted = Imported(), bool(data.get("redacted"))
    session.flush()
    with session.no_autoflush:
        line, is_new = _target(session, data, line_id, new_line)
        known = match_workers(session, line.id, data.get("workers", []))
        result.line_id = line.id
        shift = _shift(session, line, data.get("periods"), shift_id, known, result)
        result.shift_id = shift.id
        staffed = select(MemberRow.worker_id).where(MemberRow.line_id == line.id).limit(1)
        is_first_crew = is_new or (not partial and session.scalar(staffed) is None)
        protections = set() if is_new else _protections(line)
        parts = _line(line, data, partial and not (is_new and "rules" in data))
        result.switched_off = sorted(protections - _protections(line))
        for rule in result.switched_off:
            result.note(f"This switches off {WAIVED[rule]}. To keep it, switch it on again under Rules.")
        stations = _stations(session, data.get("stations", []), shift, result, partial)
        workers = WorkerImport(
            session, result, medical_access=medical_access, redacted=redacted, partial=partial
        )
        workers.restrictions_apart = restrictions_apart
        records = workers.run(data.get("workers", []), known)
        _competence(data.get("stations", []), stations, result, partial)
        station_ids = workers.station_ids
        if "rules" in data or not partial:
            hours = data.get("rules", {}).get("hours", [])
            parts += assign(line, hour_rules=[translated(r, result.worker_ids, station_ids) for r in hours])
        if ("pins" in data or not partial) and _pins(
            session, data.get("pins", []), records, result, station_ids
        ):
            parts.append("pins")
        if "changes" in data or not partial:
            may_clear = medical_access and not redacted
            parts += _changes(session, data.get("changes", []), records, result, station_ids, may_clear)

    if is_first_crew and redacted and len(known) < len(result.worker_ids):
        line.redacted = True
        result.note("The file was saved without medical data. Planning waits until that has been entered.")
    elif line.redacted and medical_access and not (redacted or partial):
        line.redacted = False
        parts.append("medical data is complete")
    if is_new or parts:
        result.changes.insert(
            0, Change("add" if is_new else "change", "line", line.name, () if is_new else tuple(parts))
        )
    if not partial:
        _note_left_out(records, result)
    session.flush()
    return result


def _protections(line: LineRow) -> set[str]:
    rules = Rules.model_validate(line.rules)
    return {name for name in PROTECTIONS if getattr(rules, name)}


def _target(session: Session, data: Data, line_id: int | None, new_line: bool) -> tuple[LineRow, bool]:
    if line_id is not None:
        line = session.get(LineRow, line_id)
        if line is None:
            raise InputError("The line to upload into no longer exists.")
        return line, False
    name = data["name"]
    if not new_line and (line := line_named(session, name)):
        return line, False
    for number in range(2, 10_000):
        if not line_named(session, name):
            break
        name = f"{data['name'][:190]} ({number})"
    if "periods" not in data:
        return create_line(session, name), True
    line = LineRow(name=name, rules={"high_bars_high": True})
    session.add(line)
    session.flush()
    return line, True


def _line(line: LineRow, data: Data, partial: bool) -> list[str]:
    columns = {
        "source": data.get("source"),
        "hazards": data.get("hazards", {}),
        "rules": {key: value for key, value in data.get("rules", {}).items() if key != "hours"},
        "goal": data.get("goal"),
        "settings": data.get("settings", {}),
    }
    if line.goal is None and columns["goal"] == list(Line.model_fields["goal"].default):
        del columns["goal"]
    other = {key: value for key, value in data.items() if key not in STORED_KEYS}
    if partial:
        columns, other = (
            {key: value for key, value in columns.items() if key in data},
            line.other_keys | other,
        )
    return assign(line, **columns, other_keys=other)


def _shift(
    session: Session,
    line: LineRow,
    periods: Sequence[Data] | None,
    shift_id: int | None,
    known: Mapping[str, WorkerRow],
    result: Imported,
) -> ShiftRow:
    """The chosen shift, else the one with these times, else the one of most of the file's workers."""
    shifts = {shift.id: shift for shift in shifts_of(session, line.id)}
    if shift_id is not None and shift_id not in shifts:
        raise InputError(f"{line.name} has no such shift pattern.")
    members = list(session.scalars(select(MemberRow).where(MemberRow.line_id == line.id)))
    meant = {worker.id for worker in known.values()}
    votes = Counter(m.shift_id or next(iter(shifts), None) for m in members if m.worker_id in meant)
    likely = sorted(shifts.values(), key=lambda shift: -votes[shift.id])
    choices = [shifts[shift_id]] if shift_id else []
    choices += [shift for shift in likely if periods is None or shift.periods == periods]
    choices += [shift for shift in likely if votes[shift.id] * 2 > len(meant) or not members]
    if periods is None:
        if not choices:
            raise InputError(f"{line.name} has no shift pattern. Add one under Shifts.")
    elif not choices:
        name = shift_name(periods)
        if any(shift.name == name for shift in likely):
            name = f"{name} from {periods[0]['start']}"
        choices = [add_shift(session, line.id, name, periods)]
        result.changes.append(Change("add", "shift", f"{name}, {choices[0].hours}"))
    elif choices[0].periods != periods:
        set_periods(session, choices[0], periods)
        result.changes.append(Change("change", "shift", choices[0].name, ("periods",)))
    return choices[0]


def _stations(
    session: Session, entries: Sequence[Data], shift: ShiftRow, result: Imported, partial: bool
) -> dict[str, StationRow]:
    stored = sorted(stations_of(session, result.line_id, archived_too=True), key=lambda row: not row.archived)
    by_key, rows = {row.key: row for row in stored}, {}
    place = max((row.place for row in stored), default=0)
    periods = [Period.model_construct(**period) for period in shift.periods]
    for entry in entries:
        row = by_key.get(key_of(entry))
        before = station_data(row) if row else {}
        columns = station_columns({**before, **entry} if partial else entry)
        measured = {}
        for hazard, value in entry.get("exposure", {}).items():
            old = before.get("exposure", {}).get(hazard)
            # A file shows one shift. Where it agrees, the values for other times of day stay.
            same = old is not None and by_period(old, periods) == value
            measured[hazard] = old if same else by_clock(value, periods)
        columns["exposure"] = before.get("exposure", {}) | measured if partial else measured
        if row is None:
            place += 1
            row = StationRow(line_id=result.line_id, place=place, **columns)
            session.add(row)
            result.changes.append(Change("add", "station", row.label))
        else:
            row.rodgers = {
                k: code for k, code in row.rodgers.items() if row.risk.get(k) == columns["risk"].get(k)
            }
            parts = assign(row, **columns) + ["restored from the archive"] * len(assign(row, archived=False))
            if parts:
                result.changes.append(Change("change", "station", row.label, tuple(parts)))
        rows[key_of(entry)] = row
    session.flush()
    result.station_ids = {key: row.id for key, row in rows.items()}
    return rows


def _competence(
    entries: Sequence[Data], rows: Mapping[str, StationRow], result: Imported, partial: bool
) -> None:
    """The order among other shifts' workers, whom the file does not know, stays."""
    meant = set(result.worker_ids.values())
    reported = {change.name for change in result.changes if change.subject == "station"}
    for entry in entries:
        if partial and "competence_order" not in entry:
            continue
        row, order = rows[key_of(entry)], translated(entry, result.worker_ids, {}).get("competence_order")
        stored = row.competence_order
        if order != (stored and [id_ for id_ in stored if id_ in meant]):
            row.competence_order = order and order + [id_ for id_ in stored or () if id_ not in meant]
            if row.label not in reported:
                result.changes.append(Change("change", "station", row.label, ("competence order",)))


def _pins(
    session: Session,
    pins: Sequence[Data],
    records: LineRecords,
    result: Imported,
    station_ids: dict[str, int],
) -> bool:
    stored = [pin for pin in records.pins if pin.shift_id == result.shift_id]
    given = [
        (result.worker_ids[pin["worker"]], pin["period"], station_ids.get(pin["station"])) for pin in pins
    ]
    if given == [(pin.worker_id, pin.period, pin.station_id) for pin in stored]:
        return False
    for pin in stored:
        session.delete(pin)
    session.add_all(
        PinRow(shift_id=result.shift_id, worker_id=w, period=p, station_id=s) for w, p, s in given
    )
    return True


def _changes(
    session: Session,
    changes: Sequence[Data],
    records: LineRecords,
    result: Imported,
    station_ids: dict[str, int],
    may_clear: bool,
) -> list[str]:
    def facts(row: FileChangeRow) -> tuple[object, ...]:
        return row.worker_id, row.station_id, row.first, row.last, row.values

    def is_medical(row: FileChangeRow) -> bool:
        return bool(row.values.keys() & set(MEDICAL_KEYS))

    given = [
        FileChangeRow(
            line_id=result.line_id,
            worker_id=result.worker_ids.get(change.get("worker", "")),
            station_id=station_ids.get(change.get("station", "")),
            values=translated(change.get("set", {}), result.worker_ids, station_ids),
            **{key: dt.date.fromisoformat(change[key]) for key in ("first", "last") if change.get(key)},
        )
        for change in changes
    ]
    meant = {None, *result.worker_ids.values()}
    stored = [row for row in records.file_changes if row.worker_id in meant]
    wanted, had = [facts(row) for row in given], [facts(row) for row in stored]
    new = [row for row in given if facts(row) not in had]
    gone = [row for row in stored if facts(row) not in wanted and (may_clear or not is_medical(row))]
    session.add_all(new)
    for row in gone:
        session.delete(row)
    result.medical_worker_ids |= {row.worker_id for row in new + gone if row.worker_id and is_medical(row)}
    return ["dated changes"] if new or gone else []


def _note_left_out(records: LineRecords, result: Imported) -> None:
    stations, workers = set(result.station_ids.values()), set(result.worker_ids.values())
    on_shift = {id_ for id_, member in records.members.items() if member.shift_id in (None, result.shift_id)}
    left_out = {
        "Stations": [station.label for station in records.stations if station.id not in stations],
        "Workers": [w.label for w in records.workers.values() if w.id in on_shift and w.id not in workers],
    }
    for subject, names in left_out.items():
        if names:
            shown = ", ".join(names[:10]) + (f" and {len(names) - 10} more" if len(names) > 10 else "")
            result.note(f"{subject} that the file leaves out stay on the line: {shown}.")
