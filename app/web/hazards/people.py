"""Personal limits and capacities for one hazard. They are medical data."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fastapi import APIRouter, Request, Response

from app.measures.hazard_scale import HazardScale
from app.measures.hazards.fields import kilograms
from app.model import InputError
from app.model.base import fold
from app.store import audit
from app.store.hazards import capacity_records, with_entry
from app.store.limitations import blank_record
from app.store.tables.limitations import LimitationRow
from app.store.tables.lines import LineRow
from app.store.tables.workers import WorkerRow
from app.store.workers import workers_of
from app.web.access import Db, Medical
from app.web.forms import Form, Posted, fingerprint
from app.web.hazards.common import hazard_or_404, hazard_url, reject_if_stale
from app.web.hazards.limit_field import fill_limit, read_limit
from app.web.hazards.typed_fields import (
    TypedField,
    fields_of,
    fill_fields,
    read_fields,
    reject_under,
    units_of,
)
from app.web.lookup import line_or_404
from app.web.paging import Page, page_of
from app.web.rendering import redirect, render

router = APIRouter()
WHERE = "personal limits and capacities"
Rows = Sequence[tuple[WorkerRow, LimitationRow]]


def _rows(request: Request, db: Db, line: LineRow) -> tuple[Page, Rows]:
    workers, records = workers_of(db, line.id), capacity_records(db, line.id)
    page = page_of(request, len(workers))
    return page, [(w, records.get(w.id) or blank_record(w.id, "capacity")) for w in page.of(workers)]


def _stored(rows: Rows, name: str) -> object:
    entries = [(w.id, record.limits.get(name), record.hazard_capacity.get(name)) for w, record in rows]
    return [entry for entry in entries if any(entry[1:])]


def _fields(scale: HazardScale) -> list[TypedField]:
    if not scale.takes_capacity:
        return []
    fields = {field.key: field for field in fields_of(scale.capacity_type, units_of(scale))}
    fields.pop("units", None)
    if groups := getattr(scale.options, "groups", None):
        fields["group"] = replace(fields["group"], choices=tuple((name, name) for name in groups))
    else:
        fields.pop("group", None)
    return list(fields.values())


def _as_shown(scale: HazardScale, capacity: dict[str, Any]) -> dict[str, Any]:
    """In this line's units and spelling, although it may have been entered on another line."""
    factor = kilograms(1, capacity.get("units") or units_of(scale)) / kilograms(1, units_of(scale))
    shown = {
        key: value * factor if isinstance(value, int | float) else value for key, value in capacity.items()
    }
    groups = {fold(name): name for name in getattr(scale.options, "groups", ())}
    return shown | {"group": groups.get(fold(capacity.get("group") or ""))}


def _page(
    request: Request, line: LineRow, scale: HazardScale, form: Form, page: Page, rows: Rows
) -> Response:
    return render(
        request,
        "hazards/people.html",
        status=200 if form.ok else 422,
        line=line,
        scale=scale,
        form=form,
        page=page,
        workers=[worker for worker, _ in rows],
        fields=_fields(scale),
        limit=scale.describe(scale.shared_limit) if math.isfinite(scale.shared_limit) else None,
    )


@router.get("/lines/{line_id}/hazards/people")
def people(request: Request, db: Db, viewer: Medical, line_id: int, hazard: str = "") -> Response:
    line = line_or_404(db, line_id)
    scale, (page, rows) = hazard_or_404(line, hazard), _rows(request, db, line)
    form = Form({"seen": fingerprint(_stored(rows, hazard))})
    for worker, record in rows:
        fill_limit(form, f"{worker.id}.limit", scale, record.limits.get(hazard))
        fill_fields(form, _as_shown(scale, record.hazard_capacity.get(hazard, {})), f"{worker.id}.")
    audit.record(db, viewer, "medical.read", line_id=line.id, detail=WHERE)
    return _page(request, line, scale, form, page, rows)


def _read_capacity(form: Form, scale: HazardScale, prefix: str) -> dict[str, Any] | None:
    fields = _fields(scale)
    capacity = read_fields(form, fields, prefix)
    if not capacity:
        return None
    if "group" in capacity:
        capacity["group"] = form.value(f"{prefix}group")  # a name may be all digits
    if units_of(scale) and capacity.keys() - {"group"}:
        capacity["units"] = units_of(scale)
    try:
        scale.read_capacity(capacity, ())
    except InputError as error:
        reject_under(form, error, prefix, prefix + fields[0].key)
    return capacity


@router.post("/lines/{line_id}/hazards/people")
def save_people(
    request: Request, db: Db, viewer: Medical, line_id: int, form: Posted, hazard: str = ""
) -> Response:
    line = line_or_404(db, line_id)
    scale, (page, rows) = hazard_or_404(line, hazard), _rows(request, db, line)
    typed = [
        (
            record,
            read_limit(form, f"{worker.id}.limit", scale, record.limits.get(hazard)),
            _read_capacity(form, scale, f"{worker.id}."),
        )
        for worker, record in rows
        if f"{worker.id}.limit" in form.values
    ]
    reject_if_stale(form, _stored(rows, hazard))
    if not form.ok:
        return _page(request, line, scale, form, page, rows)
    for record, limit, capacity in typed:
        limits = with_entry(record.limits, hazard, limit)
        capacities = with_entry(record.hazard_capacity, hazard, capacity)
        if (limits, capacities) != (record.limits, record.hazard_capacity):
            record.limits, record.hazard_capacity = limits, capacities
            db.add(record)
            audit.record(
                db, viewer, "medical.change", worker_id=record.worker_id, line_id=line.id, detail=WHERE
            )
    onward = f"{hazard_url(line.id, 'people', hazard)}&page={page.number + 1}"
    return redirect(request, onward if page.number < page.count else f"/lines/{line.id}/hazards", "Saved.")
