"""Store → workbook contents. Unlike a line file, these keep the dates on skills and limitations."""

import datetime as dt
from collections.abc import Mapping
from typing import Any

from sqlalchemy.orm import Session

from app.files.unfinished import without_medical_data
from app.files.workbook.contents import Contents, Data
from app.store.building import export_draft
from app.store.limitations import RESTRICTION_KEYS, values_of
from app.store.line_draft import Draft
from app.store.line_records import load_line
from app.store.references import translated
from app.store.tables.limitations import LimitationRow


def export_contents(
    session: Session, line_id: int, shift_id: int | None, *, medical_access: bool
) -> Contents:
    """The line may be unfinished."""
    return _contents(export_draft(session, line_id, shift_id), medical_access)


def base_for_tables(session: Session, line_id: int, shift_id: int | None, *, medical_access: bool) -> Data:
    """What single tables are laid over: the line, with the workers of all its shifts."""
    draft = Draft(load_line(session, line_id), shift_id, for_export=True, all_shifts=True)
    return _contents(draft, medical_access).data


def restriction_of(row: LimitationRow, station_keys: Mapping[int, str]) -> Data:
    """A record as a row of the Limitations sheet. Empty if it restricts nothing on this line."""
    dates = {"first": row.starts, "last": row.ends, "review": row.review}
    steps = [{"first": step["from"], "minutes": step["minutes"]} for step in row.steps]
    values = translated(values_of(row), {}, station_keys) | {"steps": steps}
    values = {
        key: values[key] for key in (*RESTRICTION_KEYS, "steps") if values.get(key) not in (None, {}, [])
    }
    return values and {key: date.isoformat() for key, date in dates.items() if date} | values


def _contents(draft: Draft, medical_access: bool) -> Contents:
    records, data = draft.records, draft.data()
    contents = Contents(data if medical_access else without_medical_data(data))
    for row, worker in zip(draft.workers, contents.data["workers"], strict=True):
        key = draft.worker_keys[row.id]
        if skills := records.skills[row.id]:
            worker["skills"] = [skill.name for skill in skills]
        if any(skill.expires for skill in skills):
            contents.expiries[key] = {skill.name: skill.expires for skill in skills}
        if not medical_access:
            continue
        # The draft shows what holds today. The records themselves take its place.
        for merged in RESTRICTION_KEYS:
            worker.pop(merged, None)
        bars: dict[str, Any] = {"barred": [bar.station_id for bar in records.bars[row.id]]}
        if barred := translated(bars, {}, draft.station_keys)["barred"]:
            worker["barred"] = barred
        for record in records.limitations[row.id]:
            entry = restriction_of(record, draft.station_keys)
            if entry and record.overlaps(records.today, dt.date.max):
                contents.restrictions.append({"worker": key} | entry)
    return contents
