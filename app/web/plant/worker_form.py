"""A worker's form: name, badge number, and the lines they serve on. Nothing here is medical."""

from collections import defaultdict

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.model.base import fold
from app.store.lines import active_lines, most_periods
from app.store.tables.lines import ShiftRow
from app.store.tables.workers import MemberRow, WorkerRow
from app.store.workers import join_line, leave_line
from app.web.forms import Form
from app.web.plant.editing import merge_if_stale
from app.web.plant.name_lists import namesake_warning
from app.web.plant.station_form import periods_ticked

EVERY_SHIFT = "every"


class WorkerForm:
    """`worker` has no id while they are new."""

    def __init__(self, db: Session, worker: WorkerRow) -> None:
        self.db, self.worker = db, worker
        self.lines = active_lines(db)
        self.periods = most_periods(db)
        own = db.scalars(select(MemberRow).where(MemberRow.worker_id == worker.id))
        self.members = {member.line_id: member for member in own}
        self.choices: dict[int, dict[str, str]] = defaultdict(lambda: {EVERY_SHIFT: "Every shift"})
        current = {member.shift_id for member in self.members.values()}
        for shift in db.scalars(select(ShiftRow).order_by(ShiftRow.id)).unique():
            if not shift.archived or shift.id in current:
                self.choices[shift.line_id][str(shift.id)] = shift.name + " (archived)" * shift.archived

    def fields(self) -> dict[str, object]:
        fields: dict[str, object] = {"name": self.worker.name, "badge": self.worker.badge}
        for line in self.lines:
            if member := self.members.get(line.id):
                fields |= {f"line.{line.id}": member.shift_id or EVERY_SHIFT, f"away.{line.id}": member.away}
        return fields

    def save(self, form: Form) -> str:
        """Changes nothing unless the form is still `ok` afterwards. Gives a warning, if one is due."""
        if self.worker.id:
            words = {f"line.{line.id}": self.choices[line.id] for line in self.lines}
            merge_if_stale(form, self.fields(), lists=[f"away.{line.id}" for line in self.lines], words=words)
        name, badge = " ".join(form.text("name", required=True).split()), form.text("badge") or None
        serves = {
            line.id: shift
            for line in self.lines
            if (shift := form.choice(f"line.{line.id}", self.choices[line.id], required=False))
        }
        namesakes = self._check_identity(form, name, badge, set(serves))
        if not form.ok:
            return ""
        renamed = fold(name) != fold(self.worker.name)
        self.worker.name, self.worker.badge = name, badge
        self.db.add(self.worker)
        self.db.flush()
        for line in self.lines:
            if line.id in serves:
                shift_id = None if serves[line.id] == EVERY_SHIFT else int(serves[line.id])
                self._serve(line.id, shift_id, periods_ticked(form, f"away.{line.id}"))
            elif line.id in self.members:
                leave_line(self.db, line.id, [self.worker.id])
        return namesake_warning([name] if namesakes and renamed else [])

    def _serve(self, line_id: int, shift_id: int | None, away: list[int]) -> None:
        if line_id not in self.members:
            join_line(self.db, line_id, [self.worker], shift_id)
        member = self.db.get_one(MemberRow, (line_id, self.worker.id))
        member.shift_id, member.away = shift_id, away

    def _check_identity(self, form: Form, name: str, badge: str | None, line_ids: set[int]) -> list[int]:
        """Gives the ids of the worker's namesakes."""
        others = [row for row in self.db.scalars(select(WorkerRow)) if row is not self.worker]
        if holder := next((row for row in others if badge and row.badge == badge), None):
            form.reject("badge", f"This badge belongs to {holder.name}{' (archived)' * holder.archived}.")
        namesakes = [row.id for row in others if fold(row.name) == fold(name) and not row.archived]
        if (name, badge) == (self.worker.name, self.worker.badge):
            line_ids = line_ids - self.members.keys()
        beside = select(MemberRow).where(MemberRow.worker_id.in_(namesakes), MemberRow.line_id.in_(line_ids))
        if not badge and self.db.scalar(beside.limit(1)):
            form.reject("badge", f"Another {name} works on the same line. A badge number tells them apart.")
        return namesakes
