"""Who serves on a line, and on which shift."""

from fastapi import APIRouter, Request, Response
from sqlalchemy import Select, select

from app.model.limits import MOST_WORKERS
from app.store.cover import able_to_take, barred_from
from app.store.lines import shifts_of
from app.store.plant import plant_today
from app.store.stations import stations_of
from app.store.tables.lines import LineRow
from app.store.tables.workers import MemberRow, WorkerRow
from app.store.workers import join_line, leave_line, members_of, workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404
from app.web.plant.editing import form_page
from app.web.plant.listing import listing, natural
from app.web.plant.name_lists import add_workers
from app.web.rendering import redirect
from app.wording import plural

router = APIRouter(prefix="/lines/{line_id}/workers")
MOST_OFFERED = 60


def _others_in_plant(line: LineRow) -> Select[WorkerRow]:
    serving = select(MemberRow.worker_id).where(MemberRow.line_id == line.id)
    others = select(WorkerRow).where(~WorkerRow.archived, WorkerRow.id.not_in(serving))
    return others.order_by(WorkerRow.name, WorkerRow.id)


def _ticked(db: Db, line: LineRow, form: Form) -> list[WorkerRow]:
    ids = [
        int(text) for text in form.many("known")[: MOST_WORKERS + 1] if text.isdecimal() and len(text) < 10
    ]
    return list(db.scalars(_others_in_plant(line).where(WorkerRow.id.in_(ids)))) if ids else []


def _offered(db: Db, line: LineRow, form: Form) -> dict[str, object]:
    """A plant may have thousands of others, so the first few are offered, with a search."""
    sought = form.value("among").strip()
    matching = WorkerRow.name.icontains(sought, autoescape=True) | (WorkerRow.badge == sought)
    first = db.scalars(_others_in_plant(line).where(matching).limit(MOST_OFFERED + 1)).all()
    others = {worker.id: worker.label for worker in (*_ticked(db, line, form), *first[:MOST_OFFERED])}
    return {"others": list(others.items()), "more_others": len(first) > MOST_OFFERED}


def _page(request: Request, db: Db, line: LineRow, form: Form) -> Response:
    members, stations, today = members_of(db, line.id), stations_of(db, line.id), plant_today(db)
    workers = db.scalars(select(WorkerRow).join(MemberRow).where(MemberRow.line_id == line.id)).all()
    shifts = shifts_of(db, line.id, archived_too=True)
    names = {None: "Every shift"} | {s.id: s.name + " (archived)" * s.archived for s in shifts}
    shift_of = {id_: names[member.shift_id] for id_, member in members.items()}
    able = able_to_take(db, line, stations, members.keys(), today).values()
    can_take = {id_: sum(id_ in people for people in able) for id_ in members}
    found = listing(
        request,
        workers,
        text=lambda worker: f"{worker.label} {shift_of[worker.id]}",
        archived=lambda worker: worker.archived,
        sorts={
            "name": lambda worker: natural(worker.label),
            "badge": lambda worker: natural(worker.badge),
            "shift": lambda worker: (shift_of[worker.id], natural(worker.label)),
            "stations": lambda worker: can_take[worker.id],
        },
    )
    barred = barred_from(db, line, stations, [worker.id for worker in found.rows], today)
    return form_page(
        request,
        "line_workers",
        form,
        line=line,
        found=found,
        shifts=[(shift.id, shift.name) for shift in shifts if not shift.archived],
        shift_of=shift_of,
        can_take=can_take,
        station_count=len(stations),
        barred={id_: [s.label for s in stations if s.id in ids] for id_, ids in barred.items()},
        **_offered(db, line, form),
    )


def _shift_chosen(db: Db, line: LineRow, form: Form, name: str) -> int | None:
    chosen = form.choice(name, [str(shift.id) for shift in shifts_of(db, line.id)], required=False)
    return int(chosen) if chosen else None


@router.get("")
def workers(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    return _page(request, db, line_or_404(db, line_id), Form(request.query_params))


@router.post("")
def add(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    shift_id = _shift_chosen(db, line, form, "shift")
    known = _ticked(db, line, form)
    if len(known) + len(workers_of(db, line.id)) > MOST_WORKERS:
        form.reject("names", f"A line can have at most {MOST_WORKERS} workers.")
    join_line(db, line.id, known, shift_id)
    added = add_workers(db, line.id, shift_id, form, "names")
    if not (added.count or known):
        form.reject("names", "Type at least one name.")
    if not form.ok:
        db.rollback()
        return _page(request, db, line, form)
    message = f"Added {plural(added.count + len(known), 'worker')}.{added.warning}"
    return redirect(request, f"/lines/{line.id}/workers", message, "warn" if added.warning else "ok")


@router.post("/selected")
def change_selected(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line, here = line_or_404(db, line_id), f"/lines/{line_id}/workers"
    chosen = {id_: member for id_, member in members_of(db, line.id).items() if form.has("worker", id_)}
    shift_id, count = _shift_chosen(db, line, form, "to_shift"), plural(len(chosen), "worker")
    if not chosen:
        return redirect(request, here, "Tick the workers first.", "error")
    if form.flag("remove"):
        leave_line(db, line.id, chosen.keys())
        return redirect(
            request, here, f"Took {count} off this line. They stay in the plant's list of workers."
        )
    if not form.ok:
        return redirect(request, here, "That shift is no longer in use. Nobody was moved.", "error")
    for member in chosen.values():
        member.shift_id = shift_id
    return redirect(request, here, f"Moved {count}.")
