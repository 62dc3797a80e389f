"""Where a line's stations stand on the floor."""

from collections.abc import Sequence

from fastapi import APIRouter, Request, Response

from app.store.plant import get_plant
from app.store.stations import stations_of
from app.store.tables.stations import StationRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.rendering import redirect

router = APIRouter(prefix="/lines/{line_id}/layout")
LENGTH_UNITS = {"metric": ("m", 1.0), "us": ("ft", 0.3048)}  # with their length in metres
FARTHEST = 100_000


def _fields(stations: Sequence[StationRow], metres: float) -> dict[str, object]:
    return {
        f"{axis}.{station.id}": round(value / metres, 2)
        for station in stations
        for axis, value in (("x", station.x), ("y", station.y))
        if value is not None
    }


@router.get("")
def layout(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line, stations = line_or_404(db, line_id), stations_of(db, line_id)
    unit, metres = LENGTH_UNITS[get_plant(db).units]
    form = edit_form(_fields(stations, metres))
    return form_page(request, "layout", form, line=line, stations=stations, unit=unit)


@router.post("")
def save(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line, stations = line_or_404(db, line_id), stations_of(db, line_id)
    unit, metres = LENGTH_UNITS[get_plant(db).units]
    stored = _fields(stations, metres)
    merge_if_stale(form, stored)
    shown, moved = Form(stored), {}
    for station in stations:
        names = (f"x.{station.id}", f"y.{station.id}")
        if any(form.value(name) != shown.value(name) for name in names):
            placed = any(form.value(name).strip() for name in names)
            moved[station] = [form.number(n, required=placed, least=-FARTHEST, most=FARTHEST) for n in names]
    if not form.ok:
        return form_page(request, "layout", form, line=line, stations=stations, unit=unit)
    for station, position in moved.items():
        station.x, station.y = (None if value is None else value * metres for value in position)
    return redirect(request, f"/lines/{line.id}/layout", "Saved the layout.")
