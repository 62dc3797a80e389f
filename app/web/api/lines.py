"""The plant's lines, for the ids that other calls need."""

from collections import defaultdict

from sqlalchemy import select

from app.store.tables.lines import LineRow, ShiftRow
from app.web.access import Db
from app.web.api.common import Answer, Caller, Page, Paging, api_router

router = api_router("Lines")


class Shift(Answer):
    id: int
    name: str
    start: str
    """Such as 22:00, on the plant's clock."""
    end: str


class Line(Answer):
    id: int
    name: str
    shifts: list[Shift]


@router.get("/lines")
def list_lines(viewer: Caller, db: Db, paging: Paging) -> Page[Line]:
    """The lines in use, with their shift patterns. A supervisor gets their own lines."""
    query = select(LineRow).where(~LineRow.archived)
    if not viewer.can_plan:
        query = query.where(LineRow.id.in_(viewer.line_ids))
    lines = db.scalars(paging.of(query, LineRow.id)).all()
    ids, shifts = [line.id for line in lines], defaultdict(list)
    patterns = select(ShiftRow).where(ShiftRow.line_id.in_(ids), ~ShiftRow.archived).order_by(ShiftRow.id)
    for row in db.scalars(patterns).unique():
        shifts[row.line_id].append(
            Shift(id=row.id, name=row.name, start=row.periods[0]["start"], end=row.periods[-1]["end"])
        )
    return Page(
        items=[Line(id=line.id, name=line.name, shifts=shifts[line.id]) for line in lines],
        next=paging.next(ids),
    )
