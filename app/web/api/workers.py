"""Workers and their skills, from and for an HR system. Nothing here is medical."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

from fastapi import Query
from pydantic import Field
from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.model import Fault, InputError
from app.model.base import fold, folded
from app.store import audit
from app.store.import_preview import assign
from app.store.line_records import by_worker
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.workers import MemberRow, SkillRow, WorkerRow
from app.store.workers import leave_line
from app.web.access import Db
from app.web.api.common import (
    Answer,
    Date,
    Id,
    Name,
    OfLine,
    Page,
    Paging,
    PlanningCaller,
    Sent,
    WorkerRef,
    api_router,
)
from app.web.lookup import worker_or_404

router = api_router("Workers and skills")
MOST_WORKERS_SENT = 1_000


class Skill(Answer):
    name: str
    expires: dt.date | None
    """The last day on which it counts. Null: it does not expire."""


class Place(Answer):
    line_id: int
    shift_id: int | None
    """Null: every shift of that line."""


class Worker(WorkerRef):
    archived: bool
    lines: list[Place]
    skills: list[Skill]


class SkillSent(Sent):
    name: Name
    """Case and spacing do not matter."""
    expires: Date | None = None
    """The last day on which it counts. Null: it does not expire. Left out: a stored date stays."""


class PlaceSent(Sent):
    line_id: Id
    shift_id: Id | None = None
    """Null or left out: every shift of that line."""


class WorkerSent(Sent):
    badge: Name
    """Finds the worker, or adds one. Leading zeros count. Names are never matched."""
    id: Id | None = None
    """Only to give a stored worker this badge, in place of another or of none."""
    name: Name | None = None
    """Needed for a new worker."""
    archived: bool | None = None
    """True for someone who has left. Their history stays."""
    lines: Annotated[list[PlaceSent], Field(max_length=200)] | None = None
    """All the lines on which they serve. They leave any other."""
    skills: list[SkillSent] = Field([], max_length=2_000)
    """Skills to add or renew. Others stay."""
    remove_skills: list[Name] = Field([], max_length=2_000)
    """Skills to take away."""


class WorkersSent(Sent):
    workers: Annotated[list[WorkerSent], Field(max_length=MOST_WORKERS_SENT, fail_fast=True)]


class Saved(WorkerRef):
    outcome: Literal["added", "changed", "unchanged"]


class WorkersSaved(Answer):
    workers: list[Saved]
    """In the order sent."""


@router.get("/workers")
def list_workers(
    _: PlanningCaller,
    db: Db,
    paging: Paging,
    line_id: OfLine = None,
    badge: Annotated[
        str | None, Query(max_length=200, description="Only the worker with this badge.")
    ] = None,
) -> Page[Worker]:
    """The plant's workers, the archived too."""
    query = select(WorkerRow).where(~WorkerRow.erased)
    if badge is not None:
        query = query.where(WorkerRow.badge == badge)
    if line_id:
        query = query.where(WorkerRow.id.in_(select(MemberRow.worker_id).where(MemberRow.line_id == line_id)))
    rows = db.scalars(paging.of(query, WorkerRow.id)).all()
    return Page(items=_answers(db, rows), next=paging.next([row.id for row in rows]))


@router.get("/workers/{worker_id}")
def get_worker(_: PlanningCaller, db: Db, worker_id: Id) -> Worker:
    """One worker, with their lines and skills."""
    return _answers(db, [worker_or_404(db, worker_id)])[0]


@router.post("/workers")
def save_workers(viewer: PlanningCaller, db: Db, sent: WorkersSent) -> WorkersSaved:
    """Adds and updates up to 1,000 workers by badge, all or nothing.

    A key that is left out stays as it is, and so does a worker who is left out. Sending the same again changes
    nothing.
    """
    roster = _Roster(db, sent.workers)
    if faults := list(roster.faults()):
        raise InputError(faults)
    saved = roster.save()
    if count := sum(worker.outcome != "unchanged" for worker in saved):
        audit.record(db, viewer, "import", detail=f"{count} workers through the API")
    return WorkersSaved(workers=saved)


def _parts(db: Session, ids: Sequence[int]) -> tuple[dict[int, list[MemberRow]], dict[int, list[SkillRow]]]:
    in_use = select(MemberRow).join(LineRow).where(MemberRow.worker_id.in_(ids), ~LineRow.archived)
    skills = select(SkillRow).where(SkillRow.worker_id.in_(ids)).order_by(SkillRow.key)
    return by_worker(db.scalars(in_use.order_by(MemberRow.line_id))), by_worker(db.scalars(skills))


def _answers(db: Session, rows: Sequence[WorkerRow]) -> list[Worker]:
    members, skills = _parts(db, [row.id for row in rows])
    return [
        Worker(
            id=row.id,
            badge=row.badge,
            name=row.name,
            archived=row.archived,
            lines=[Place(line_id=member.line_id, shift_id=member.shift_id) for member in members[row.id]],
            skills=[Skill(name=skill.name, expires=skill.expires) for skill in skills[row.id]],
        )
        for row in rows
    ]


class _Roster:
    """The stored side of one request, read in a fixed number of queries."""

    def __init__(self, db: Session, sent: Sequence[WorkerSent]) -> None:
        self.db, self.sent = db, sent
        meant = WorkerRow.badge.in_([w.badge for w in sent]) | WorkerRow.id.in_([w.id for w in sent if w.id])
        self.by_id = {row.id: row for row in db.scalars(select(WorkerRow).where(meant, ~WorkerRow.erased))}
        self.by_badge = {row.badge: row for row in self.by_id.values()}
        self.members, self.skills = _parts(db, list(self.by_id))
        self.lines = set(db.scalars(select(LineRow.id).where(~LineRow.archived)))
        self.shifts = set(db.execute(select(ShiftRow.line_id, ShiftRow.id).where(~ShiftRow.archived)).all())
        self.last_place = db.scalar(select(func.max(MemberRow.place))) or 0
        self.leaving: dict[int, list[int]] = defaultdict(list)

    def _stored(self, worker: WorkerSent) -> WorkerRow | None:
        return self.by_id.get(worker.id) if worker.id else self.by_badge.get(worker.badge)

    def faults(self) -> Iterator[Fault]:
        seen: set[object] = set()
        for index, worker in enumerate(self.sent):
            stored = self._stored(worker)
            marks = {worker.badge, stored or worker.badge}
            if seen & marks:
                yield Fault(("workers", index), "this worker or badge is listed twice.")
            seen |= marks
            for key, cause in self._own_faults(worker, stored):
                yield Fault(("workers", index, key), cause)

    def _own_faults(self, worker: WorkerSent, stored: WorkerRow | None) -> Iterator[tuple[str, str]]:
        if worker.id and not stored:
            yield "id", "there is no such worker."
        elif self.by_badge.get(worker.badge, stored) is not stored:
            yield "badge", "it belongs to another worker."
        elif not stored and not worker.name:
            yield "name", "is needed, because no worker has this badge yet."
        places = worker.lines or []
        if len({place.line_id for place in places}) < len(places):
            yield "lines", "a line is listed twice."
        for place in places:
            if place.line_id not in self.lines:
                yield "lines", f"there is no line {place.line_id}."
            elif place.shift_id and (place.line_id, place.shift_id) not in self.shifts:
                yield "lines", f"line {place.line_id} has no shift {place.shift_id}."
        names = [*(skill.name for skill in worker.skills), *worker.remove_skills]
        if len(folded(names)) < len(names):
            yield "skills", "a skill is listed twice, here or in remove_skills."

    def save(self) -> list[Saved]:
        rows = [
            self._stored(worker) or WorkerRow(name=worker.name, badge=worker.badge) for worker in self.sent
        ]
        self.db.add_all(rows)
        self.db.flush()
        saved = []
        for worker, row in zip(self.sent, rows, strict=True):
            archived = row.archived if worker.archived is None else worker.archived
            renamed = assign(row, badge=worker.badge, name=worker.name or row.name, archived=archived)
            changed = self._lines(row, worker.lines) | self._skills(row, worker) or bool(renamed)
            outcome: Literal["added", "changed", "unchanged"] = "changed" if changed else "unchanged"
            saved.append(
                Saved(
                    id=row.id,
                    badge=row.badge,
                    name=row.name,
                    outcome=outcome if row.id in self.by_id else "added",
                )
            )
        for line_id, worker_ids in self.leaving.items():
            leave_line(self.db, line_id, worker_ids)
        self.db.flush()
        return saved

    def _lines(self, row: WorkerRow, places: Sequence[PlaceSent] | None) -> bool:
        if places is None:
            return False
        stored, changed = {member.line_id: member for member in self.members[row.id]}, False
        for place in places:
            if member := stored.pop(place.line_id, None):
                changed |= bool(assign(member, shift_id=place.shift_id))
            else:
                self.last_place += 1
                self.db.add(MemberRow(worker_id=row.id, place=self.last_place, **place.model_dump()))
                changed = True
        for line_id in stored:
            self.leaving[line_id].append(row.id)
        return changed or bool(stored)

    def _skills(self, row: WorkerRow, worker: WorkerSent) -> bool:
        held, changed = {skill.key: skill for skill in self.skills[row.id]}, False
        for skill in worker.skills:
            key = fold(skill.name)
            if key not in held:
                self.db.add(SkillRow(worker_id=row.id, key=key, name=skill.name, expires=skill.expires))
                changed = True
            elif "expires" in skill.model_fields_set:
                changed |= bool(assign(held[key], expires=skill.expires))
        for key in folded(worker.remove_skills) & held.keys():
            self.db.delete(held[key])
            changed = True
        return changed
