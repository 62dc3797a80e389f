"""Medical data from an upload. It replaces what earlier uploads brought, never what was typed in."""

import datetime as dt
from collections.abc import Collection

from sqlalchemy.orm import Session

from app.store.import_preview import assign
from app.store.limitations import (
    CAPACITY_KEYS,
    RESTRICTION_KEYS,
    Medical,
    beyond,
    blank_record,
    in_force,
    strictest,
    values_of,
)
from app.store.tables.limitations import LimitationRow


def add_unreviewed(
    session: Session, worker_id: int, line_id: int, rows: list[LimitationRow], given: Medical
) -> bool:
    """For a sender without medical access, who may only tighten.

    It compares with nothing but other such uploads, so the answer tells nothing about the real records.
    """
    if not given or any(row.origin == "unreviewed" and values_of(row) == given for row in rows):
        return False
    record = blank_record(worker_id, "unreviewed")
    assign(record, line_id=line_id, **given)
    session.add(record)
    return True


def replace_uploaded(
    session: Session,
    worker_id: int,
    line_id: int,
    rows: list[LimitationRow],
    given: Medical,
    *,
    spoken_for: Collection[str],
    hazards: Collection[str],
    only_line: bool,
    today: dt.date,
) -> tuple[bool, bool]:
    """Gives (whether anything changed, whether records that the file cannot lift are stricter than it).

    `spoken_for` are the keys on which the file has the say. Capacities hold on every line, so a file removes
    one only if its line is the worker's only one.
    """
    uploaded = [row for row in rows if row.origin in ("file", "unreviewed") and row.line_id == line_id]
    # Only a workbook can speak of records with dates.
    uploaded = [row for row in uploaded if not (row.starts or row.ends or row.review or row.steps)]
    capacity = next((row for row in rows if row.origin == "capacity"), None)
    others = in_force((row for row in rows if row not in uploaded and row is not capacity), today, today)
    before = strictest(values_of(row) for row in [*uploaded, *filter(None, [capacity])])

    after = {key: value for key, value in before.items() if key not in spoken_for} | beyond(given, others)
    for key in set(CAPACITY_KEYS) & set(spoken_for):
        kept = {
            name: value
            for name, value in before.get(key, {}).items()
            if not (only_line and (key == "capacities" or name in hazards))
        }
        after[key] = kept | after.get(key, {})
    after = {key: value for key, value in after.items() if value != {}}
    lifted = {key: others[key] for key in ("limitations", "cannot", "max_work_minutes") if key in others}
    stricter = bool(beyond({key: value for key, value in lifted.items() if key in spoken_for}, given))
    if after == before:
        return False, stricter

    for row in [*uploaded, *filter(None, [capacity])]:
        session.delete(row)
    for origin, keys in (("file", RESTRICTION_KEYS), ("capacity", CAPACITY_KEYS)):
        if values := {key: after[key] for key in keys if key in after}:
            record = blank_record(worker_id, origin)
            assign(record, line_id=line_id if origin == "file" else None, **values)
            session.add(record)
    return True, stricter
