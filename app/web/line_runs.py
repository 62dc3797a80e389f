"""What pages share that start a kind of run for a line, and then show its latest one."""

from fastapi import HTTPException
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model import InputError
from app.store.building import BuiltLine
from app.store.lines import shifts_of
from app.store.other_work import build_day
from app.store.tables.base import LARGEST_ID
from app.store.tables.lines import LineRow
from app.store.tables.runs import RunRow
from app.store.viewer import Viewer
from app.web.forms import Form
from app.web.run_access import RunView, load_run


def shift_choices(db: Session, line: LineRow) -> list[tuple[int, str]]:
    return [(shift.id, f"{shift.name} ({shift.hours})") for shift in shifts_of(db, line.id)]


def built_from(db: Session, line: LineRow, form: Form) -> BuiltLine | None:
    """The line for the form's `shift` and `date`, or None with the reasons noted in the form."""
    shift = form.choice("shift", [str(shift_id) for shift_id, _ in shift_choices(db, line)], required=False)
    date = form.date("date")
    if not form.ok:
        return None
    try:
        return build_day(db, line.id, int(shift) if shift else None, date)
    except InputError as error:
        form.add_faults(error, lambda path: None)
        return None


def finished_run(
    db: Session, viewer: Viewer, line: LineRow, kind: str, run_id: int | None, *, medical: bool = False
) -> RunView | None:
    """The run that is asked for, or else the line's latest of this kind, if there is one."""
    query = select(RunRow.id).where(RunRow.line_id == line.id, RunRow.kind == kind, RunRow.state == "done")
    if run_id is not None:
        query = query.where(RunRow.id == min(max(run_id, 0), LARGEST_ID))
    found = db.scalar(query.order_by(RunRow.id.desc()).limit(1))
    if found is None and run_id is not None:
        raise HTTPException(404, f"{line.name} has no such finished run.")
    return None if found is None else load_run(db, viewer, found, medical=medical)
