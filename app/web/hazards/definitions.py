"""Add, change and remove a hazard."""

from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from app.measures.hazard_scale import HazardScale
from app.measures.hazards.lifting_values import GroupCapacity
from app.measures.hazards.substances import NOTICE
from app.measures.registry import hazard_kinds
from app.model import InputError
from app.model.base import fold
from app.model.limits import MOST_HAZARDS
from app.store.hazards import capacities_fit, capacity_records, measurement_gap, scale_of, with_entry
from app.store.plant import get_plant
from app.store.stations import stations_of
from app.store.tables.lines import LineRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted, fingerprint
from app.web.hazards.common import hazard_or_404, hazard_url, reject_if_stale
from app.web.hazards.limit_field import fill_limit, read_limit
from app.web.hazards.typed_fields import TypedField, fields_of, fill_fields, read_fields
from app.web.lookup import line_or_404
from app.web.rendering import redirect, render
from app.wording import listed

router = APIRouter()
Kind = type[HazardScale]
SPARE_GROUP_ROWS = 3
MOST_GROUP_ROWS = 60
ARMS = ("left", "right")  # OCRA is one hazard for each arm, and both are added together


def _kind_or_404(name: str) -> Kind:
    if name not in hazard_kinds():
        raise HTTPException(404, "There is no such kind of hazard.")
    return hazard_kinds()[name]


def _options(kind: Kind) -> list[TypedField]:
    return [field for field in fields_of(kind.options_type) if field.key != "arm"]


def _group_rows(form: Form) -> list[int]:
    return [row for row in range(MOST_GROUP_ROWS) if form.value(f"groups.{row}.name").strip()]


def _page(request: Request, line: LineRow, kind: Kind, form: Form, name: str | None = None) -> Response:
    return render(
        request,
        "hazards/definition.html",
        status=200 if form.ok else 422,
        line=line,
        kind=kind,
        form=form,
        name=name,
        options=_options(kind),
        group_fields=fields_of(GroupCapacity) if "groups" in kind.options_type.model_fields else [],
        group_rows=min(MOST_GROUP_ROWS, max(_group_rows(form), default=0) + 1 + SPARE_GROUP_ROWS),
        notice=NOTICE,
        hazard_url=hazard_url,
    )


def _read_groups(form: Form) -> tuple[dict[str, Any], dict[str, int]]:
    """The groups, and the row of each."""
    groups: dict[str, Any] = {}
    rows = {}
    for row in range(MOST_GROUP_ROWS):
        capacities = read_fields(form, fields_of(GroupCapacity), f"groups.{row}.")
        if name := form.text(f"groups.{row}.name", required=bool(capacities)):
            if fold(name) in map(fold, groups):
                form.reject(f"groups.{row}.name", "Another group has this name.")
            groups[name], rows[name] = capacities, row
    return groups, rows


def _read_definition(form: Form, kind: Kind, name: str, stored: dict[str, Any]) -> dict[str, Any]:
    """Notes on the form whatever is wrong."""
    options = _options(kind)
    typed = read_fields(form, options)
    defaults = {field.key: field.default for field in options}
    definition: dict[str, Any] = {"kind": kind.kind} | ({"arm": stored["arm"]} if "arm" in stored else {})
    definition |= {k: value for k, value in typed.items() if value != defaults[k]}
    groups, rows = _read_groups(form)
    resting = form.number("when_free") if kind.counts_when_free else None
    definition |= ({"groups": groups} if groups else {}) | ({} if resting is None else {"when_free": resting})
    definition |= {} if form.flag("enforce") else {"enforce": False}
    try:
        scale = scale_of(name, definition)
        definition = with_entry(definition, "limit", read_limit(form, "limit", scale, stored.get("limit")))
        faults = list(scale.definition_faults())
    except InputError as error:
        faults = list(error.faults)
    for fault in faults:
        steps = list(fault.path[2:])
        if len(steps) == 3 and steps[0] == "groups":
            steps[1] = rows[str(steps[1])]
        field = ".".join(map(str, steps)) or "name"
        cause = "fill this in" if fault.cause.startswith("is missing") else fault.cause
        form.reject(field if field in form.values else None, cause)
    return definition


@router.get("/lines/{line_id}/hazards/new")
def new_hazard(request: Request, db: Db, viewer: Planner, line_id: int, kind: str = "noise") -> Response:
    line, chosen = line_or_404(db, line_id), _kind_or_404(kind)
    defaults = {field.key: field.default for field in _options(chosen)}
    values = defaults | {
        "name": chosen.usual_name,
        "enforce": True,
        "units": get_plant(db).units,
        "unit": "kcal",
    }
    return _page(request, line, chosen, Form(values))


@router.post("/lines/{line_id}/hazards/new")
def add_hazard(
    request: Request, db: Db, viewer: Planner, line_id: int, form: Posted, kind: str = "noise"
) -> Response:
    line, chosen = line_or_404(db, line_id), _kind_or_404(kind)
    name = form.text("name", required=True, longest=80)
    parts: dict[str, dict[str, Any]] = {name: {}}
    if "arm" in chosen.options_type.model_fields:
        parts = {f"{name} {arm} arm": {"arm": arm} for arm in ARMS}
    added = {part: _read_definition(form, chosen, part, fixed) for part, fixed in parts.items()}
    if {fold(part) for part in added} & {fold(known) for known in line.hazards}:
        form.reject("name", "This line already has a hazard of this name.")
    if len(line.hazards) + len(added) > MOST_HAZARDS:
        form.reject(None, f"A line may have at most {MOST_HAZARDS} hazards.")
    if not form.ok:
        return _page(request, line, chosen, form)
    line.hazards = line.hazards | added
    message = f"Added {listed(added)}. Now enter what was measured at each station."
    return redirect(request, hazard_url(line.id, "measurements", next(iter(added))), message)


@router.get("/lines/{line_id}/hazards/edit")
def edit_hazard(request: Request, db: Db, viewer: Planner, line_id: int, hazard: str = "") -> Response:
    line = line_or_404(db, line_id)
    scale = hazard_or_404(line, hazard)
    form = Form(
        {"enforce": scale.enforce, "when_free": scale.when_free, "seen": fingerprint(line.hazards[hazard])}
    )
    fill_fields(form, {field.key: getattr(scale.options, field.key) for field in _options(type(scale))})
    fill_limit(form, "limit", scale, scale.hazard.limit)
    for row, (name, group) in enumerate(getattr(scale.options, "groups", {}).items()):
        fill_fields(form, {"name": name} | dict(group), f"groups.{row}.")
    return _page(request, line, type(scale), form, hazard)


def _reject_what_stored_data_forbids(
    db: Db, form: Form, line: LineRow, old: HazardScale, new: HazardScale
) -> None:
    stations = [
        station for station in stations_of(db, line.id, archived_too=True) if old.name in station.exposure
    ]
    for key in ("units", "unit"):
        before = getattr(old.options, key, None)
        if stations and before and fold(before) != fold(getattr(new.options, key) or ""):
            form.reject(key, "Stations are measured in the present unit. To change it, add the hazard anew.")
    spoilt = [s.label for s in stations if measurement_gap(new, s, ()) and not measurement_gap(old, s, ())]
    if spoilt:
        form.reject(None, f"With these settings, the measurements at {listed(spoilt)} would be incomplete.")
    records = capacity_records(db, line.id).values()
    if capacities_fit(old, records) and not capacities_fit(new, records):
        form.reject(None, "Personal capacities rely on a group or a unit that this would remove.")


@router.post("/lines/{line_id}/hazards/edit")
def save_hazard(
    request: Request, db: Db, viewer: Planner, line_id: int, form: Posted, hazard: str = ""
) -> Response:
    line = line_or_404(db, line_id)
    old, stored = hazard_or_404(line, hazard), line.hazards[hazard]
    definition = _read_definition(form, type(old), hazard, stored)
    if form.ok:
        _reject_what_stored_data_forbids(db, form, line, old, scale_of(hazard, definition))
    reject_if_stale(form, stored)
    if not form.ok:
        return _page(request, line, type(old), form, hazard)
    line.hazards = with_entry(line.hazards, hazard, definition)
    return redirect(request, f"/lines/{line.id}/hazards", f"Saved {hazard}.")


@router.post("/lines/{line_id}/hazards/remove")
def remove_hazard(request: Request, db: Db, viewer: Planner, line_id: int, hazard: str = "") -> Response:
    line = line_or_404(db, line_id)
    hazard_or_404(line, hazard)
    line.hazards = with_entry(line.hazards, hazard, None)
    for station in stations_of(db, line.id, archived_too=True):
        station.exposure = with_entry(station.exposure, hazard, None)
    return redirect(request, f"/lines/{line.id}/hazards", f"Removed {hazard} and its measurements.")
