"""The rules that every plan of a line keeps."""

from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy import select

from app.model import Rules
from app.model.limits import MOST_PERIODS
from app.model.periods import MINUTES_A_DAY
from app.model.rules import PROTECTIONS
from app.store import audit
from app.store.lines import shifts_of
from app.store.stations import stations_of
from app.store.tables.lines import LineRow, PinRow, ShiftRow
from app.store.workers import workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted, fingerprint
from app.web.lookup import line_or_404
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.plant.shifts import spans_of
from app.web.rendering import redirect

router = APIRouter(prefix="/lines/{line_id}/rules")
SWITCHES = (*PROTECTIONS, "everyone_works", "no_repeated_strain")


def _fields(line: LineRow) -> dict[str, Any]:
    return Rules.model_validate(line.rules).model_dump(exclude={"hours"})


def _page(request: Request, db: Db, line: LineRow, form: Form) -> Response:
    shifts = {shift.id: shift for shift in shifts_of(db, line.id)}
    workers = {worker.id: worker.label for worker in workers_of(db, line.id)}
    stations = {station.id: station.label for station in stations_of(db, line.id)}
    pins = db.scalars(
        select(PinRow)
        .join(ShiftRow)
        .where(ShiftRow.line_id == line.id, ~ShiftRow.archived)
        .order_by(PinRow.shift_id, PinRow.worker_id, PinRow.period)
    ).all()
    held = [pin for pin in pins if pin.worker_id in workers and pin.station_id in (None, *stations)]
    return form_page(
        request,
        "rules",
        form,
        line=line,
        shifts=shifts,
        workers=workers,
        stations=stations,
        pins=held,
        lapsed=len(pins) - len(held),
        fingerprint=fingerprint,
    )


@router.get("")
def rules(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line = line_or_404(db, line_id)
    return _page(request, db, line, edit_form(_fields(line)))


@router.post("")
def save(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    before = _fields(line)
    merge_if_stale(form, before)
    values = before | {name: form.flag(name) for name in SWITCHES}
    values |= {
        "rotation": form.choice("rotation", ("free", "cyclic")),
        "ring_size": form.integer("ring_size", least=2, most=MOST_PERIODS),
        "max_visits": form.integer("max_visits", least=1, most=MOST_PERIODS),
        "max_stay_minutes": (stay := form.number("max_stay_minutes", least=1, most=MINUTES_A_DAY)),
    }
    for shift in shifts_of(db, line.id):
        longest = max(span.scheduled_minutes for span in spans_of(shift.periods))
        if stay is not None and stay < longest:
            advice = f"Enter {longest} or more, or shorten the periods."
            form.reject("max_stay_minutes", f"{shift.name} has a period of {longest} minutes. {advice}")
    if not form.ok:
        return _page(request, db, line, form)
    line.rules = Rules.model_validate(values).model_dump(mode="json", exclude_defaults=True)
    if waived := [name for name in PROTECTIONS if before[name] and not values[name]]:
        audit.record(db, viewer, "rule.switched_off", line_id=line.id, detail=", ".join(waived))
    return redirect(request, f"/lines/{line.id}/rules", "Saved the rules.")
