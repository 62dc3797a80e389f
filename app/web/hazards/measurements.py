"""One hazard's measurements at all stations. A value that is one row for the whole day is edited in place."""

from collections.abc import Sequence

from fastapi import APIRouter, Request, Response

from app.measures.hazard_scale import HazardScale
from app.measures.measurements import is_by_time
from app.model import InputError
from app.store.hazards import measurement_gap, measurement_in_words, with_entry
from app.store.lines import shifts_of
from app.store.stations import stations_of
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted, fingerprint
from app.web.hazards.common import hazard_or_404, hazard_url, reject_if_stale
from app.web.hazards.typed_fields import ValueShape, fill_fields, read_fields, reject_under
from app.web.lookup import line_or_404
from app.web.paging import Page, page_of
from app.web.rendering import redirect, render

router = APIRouter()
STATIONS_ON_A_PAGE = 100


def _stations(request: Request, db: Db, line: LineRow) -> tuple[Page, Sequence[StationRow]]:
    stations = stations_of(db, line.id)
    page = page_of(request, len(stations), STATIONS_ON_A_PAGE)
    return page, page.of(stations)


def _in_place(scale: HazardScale, stations: Sequence[StationRow]) -> list[StationRow]:
    if ValueShape(scale).rows_key:
        return []
    return [station for station in stations if not is_by_time(station.exposure.get(scale.name))]


def _stored(scale: HazardScale, stations: Sequence[StationRow]) -> object:
    return [
        (station.id, station.exposure[scale.name]) for station in stations if scale.name in station.exposure
    ]


def _page(request: Request, db: Db, line: LineRow, scale: HazardScale, form: Form) -> Response:
    page, stations = _stations(request, db, line)
    shifts = shifts_of(db, line.id)
    readable = [station for station in stations if not measurement_gap(scale, station, ())]
    return render(
        request,
        "hazards/measurements.html",
        status=200 if form.ok else 422,
        line=line,
        scale=scale,
        shape=ValueShape(scale),
        form=form,
        page=page,
        stations=stations,
        in_place={station.id for station in _in_place(scale, stations)},
        gaps={station.id: measurement_gap(scale, station, shifts) for station in stations},
        words={s.id: measurement_in_words(scale, s.exposure[scale.name]) for s in readable},
        hazard_url=hazard_url,
    )


@router.get("/lines/{line_id}/hazards/measurements")
def measurements(request: Request, db: Db, viewer: Planner, line_id: int, hazard: str = "") -> Response:
    line = line_or_404(db, line_id)
    scale, (_, stations) = hazard_or_404(line, hazard), _stations(request, db, line)
    form, shape = Form({"seen": fingerprint(_stored(scale, stations))}), ValueShape(scale)
    for station in _in_place(scale, stations):
        fill_fields(form, shape.as_fields(station.exposure.get(hazard)), f"{station.id}.")
    return _page(request, db, line, scale, form)


@router.post("/lines/{line_id}/hazards/measurements")
def save_measurements(
    request: Request, db: Db, viewer: Planner, line_id: int, form: Posted, hazard: str = ""
) -> Response:
    line = line_or_404(db, line_id)
    scale, (page, stations) = hazard_or_404(line, hazard), _stations(request, db, line)
    shape, values = ValueShape(scale), {}
    for station in _in_place(scale, stations):
        first = f"{station.id}.{shape.fields[0].key}"
        if first not in form.values:
            continue
        typed = read_fields(form, shape.fields, f"{station.id}.")
        values[station] = shape.from_fields(typed) if typed else None
        try:
            if typed:
                scale.read(values[station], ())
        except InputError as error:
            reject_under(form, error, f"{station.id}.", first)
    reject_if_stale(form, _stored(scale, stations))
    if not form.ok:
        return _page(request, db, line, scale, form)
    for station, value in values.items():
        station.exposure = with_entry(station.exposure, hazard, value)
    onward = f"{hazard_url(line.id, 'measurements', hazard)}&page={page.number + 1}"
    url = onward if page.number < page.count else f"/lines/{line.id}/hazards"
    return redirect(request, url, f"Saved the measurements of {hazard}.")
