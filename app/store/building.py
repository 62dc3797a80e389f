"""Store → Line. What comes out holds medical data: redact it for anyone without medical access."""

import datetime as dt
from collections.abc import Container
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.files.line_file import parse_line
from app.model import Fault, InputError, Line, dated
from app.model.worker import MEDICAL_KEYS
from app.store.line_draft import Draft
from app.store.line_records import LineRecords, load_line
from app.store.tables.lines import LineRow, ShiftRow


@dataclass(frozen=True)
class BuiltLine:
    line: Line
    line_id: int
    shift_id: int
    worker_ids: dict[str, int]  # key in `line` → id in the tables
    station_ids: dict[str, int]
    worker_keys: dict[int, str]
    station_keys: dict[int, str]


def build_from(
    records: LineRecords,
    shift_id: int | None = None,
    date: dt.date | None = None,
    *,
    events: bool = True,
    by_id: bool = False,
    hazards: Container[str] | None = None,
) -> BuiltLine:
    """The line for the shift that starts on a date, without a query. Raises `InputError` if it is incomplete.

    `events=False` leaves out absences, loans away and closures from a time, but keeps borrowed workers.
    `by_id=True` makes each worker's and station's key its id in the tables, as text.
    `hazards` names the only ones to keep: such a line is for a partial check, never for planning.
    """
    return _validated(Draft(records, shift_id, date, events=events, by_id=by_id, hazards=hazards))


def build(
    session: Session, line: LineRow | int, shift: ShiftRow | int | None = None, date: dt.date | None = None
) -> BuiltLine:
    records = load_line(session, line, date or dt.date.max, date or dt.date.max)
    return build_from(records, _id_of(shift), date)


def build_line(
    session: Session, line: LineRow | int, shift: ShiftRow | int | None = None, date: dt.date | None = None
) -> Line:
    return build(session, line, shift, date).line


def export_draft(session: Session, line: LineRow | int, shift: ShiftRow | int | None = None) -> Draft:
    """The line for download. Its `data()` may be incomplete; an upload's date and `changes` come back."""
    return Draft(load_line(session, line, dt.date.max), _id_of(shift), for_export=True)


def export_line(session: Session, line: LineRow | int, shift: ShiftRow | int | None = None) -> Line:
    return _validated(export_draft(session, line, shift)).line


def _id_of(shift: ShiftRow | int | None) -> int | None:
    return shift.id if isinstance(shift, ShiftRow) else shift


def _validated(draft: Draft) -> BuiltLine:
    name = draft.records.line.name
    if not draft.records.stations:
        raise InputError(f"{name} has no stations yet. Add them under Stations.")
    if not draft.workers:
        raise InputError(f"Nobody works on {name} in {draft.shift.name}. Add them under Workers.")
    try:
        line = parse_line(draft.data())
    except InputError as error:
        raise InputError(dict.fromkeys(map(_without_medical_facts, error.faults))) from None
    return BuiltLine(
        line=line if draft.for_export else dated.line_on(line),
        line_id=draft.records.line.id,
        shift_id=draft.shift.id,
        worker_ids={key: id_ for id_, key in draft.worker_keys.items()},
        station_ids={key: id_ for id_, key in draft.station_keys.items()},
        worker_keys=draft.worker_keys,
        station_keys=draft.station_keys,
    )


def _without_medical_facts(fault: Fault) -> Fault:
    """Anyone who plans may get to read these."""
    if fault.path[:1] == ("changes",):
        return Fault(
            ("changes",), "a dated change from an uploaded file no longer fits the line.", fault.owner
        )
    if fault.path[:1] == ("workers",) and set(fault.path[2:3]) & set(MEDICAL_KEYS):
        cause = (
            "a personal limit or capacity that this line's hazards need is missing or does not fit. "
            "Someone with medical access can enter it."
        )
        return Fault(fault.path[:2], cause, fault.owner)
    return fault
