"""One hazard at one station: by time of day, and with a row for each lift or exertion."""

from typing import Any

from fastapi import APIRouter, Request, Response

from app.measures.hazard_scale import HazardScale
from app.measures.hazards.fields import MOST_SUBTASKS
from app.measures.measurements import MOST_TIMES, ByTime
from app.model import Fault, InputError
from app.store.hazards import timed_values, with_entry
from app.store.lines import shifts_of
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted, fingerprint
from app.web.hazards.common import hazard_or_404, hazard_url, reject_if_stale
from app.web.hazards.typed_fields import ValueShape, fill_fields, read_fields, reject_under
from app.web.lookup import line_or_404, station_or_404
from app.web.rendering import redirect, render

router = APIRouter()
FEWEST_ROWS = 3


def _row_counts(form: Form) -> list[int]:
    """How many rows each time of day shows. Fields are named "time.key" and "time.rows.row.key"."""
    counts = [int(count[:3]) if count[:3].isdecimal() else 0 for count in form.many("rows")[:MOST_TIMES]]
    return [min(max(count, FEWEST_ROWS), MOST_SUBTASKS) for count in counts] or [FEWEST_ROWS]


def _page(
    request: Request, db: Db, line: LineRow, station: StationRow, scale: HazardScale, form: Form
) -> Response:
    return render(
        request,
        "hazards/station.html",
        status=200 if form.ok else 422,
        line=line,
        station=station,
        scale=scale,
        shape=ValueShape(scale),
        form=form,
        row_counts=_row_counts(form),
        shifts=shifts_of(db, line.id),
        hazard_url=hazard_url,
    )


@router.get("/lines/{line_id}/hazards/stations/{station_id}")
def station_measurement(
    request: Request, db: Db, viewer: Planner, line_id: int, station_id: int, hazard: str = ""
) -> Response:
    line = line_or_404(db, line_id)
    station, scale = station_or_404(db, line, station_id), hazard_or_404(line, hazard)
    stored, shape, counts = station.exposure.get(hazard), ValueShape(scale), []
    form = Form({"seen": fingerprint(stored)})
    for time, timed in enumerate(timed_values(stored)):
        times = {"start": timed.get("start"), "end": timed.get("end")}
        fill_fields(form, times | shape.as_fields(timed["value"]), f"{time}.")
        rows = timed["value"].get(shape.rows_key, []) if isinstance(timed["value"], dict) else []
        for number, row in enumerate(rows):
            fill_fields(
                form,
                {k: str(v).lower() if isinstance(v, str) else v for k, v in row.items()},
                f"{time}.rows.{number}.",
            )
        form.put(f"{time}.none", not rows)
        counts.append(len(rows) + 1)
    form.put("rows", counts if shape.rows_key else [*counts, 0] if counts else [0, 0])
    return _page(request, db, line, station, scale, form)


def _read_value(form: Form, scale: HazardScale, time: int, row_count: int) -> Any:
    """None where nothing is filled in, which is "not measured"."""
    shape, prefix = ValueShape(scale), f"{time}."
    typed = read_fields(form, shape.fields, prefix)
    rows = {n: read_fields(form, shape.row_fields, f"{prefix}rows.{n}.") for n in range(row_count)}
    filled = [number for number, row in rows.items() if row]
    says_none = bool(shape.rows_key) and form.flag(f"{prefix}none")
    if not (typed or filled or says_none):
        return None
    if shape.rows_key:
        typed[shape.rows_key] = [rows[number] for number in filled]
        if says_none == bool(filled):
            form.reject(f"{prefix}none", f"Either fill in the {shape.rows_key}, or tick this.")
    try:
        scale.read(shape.from_fields(typed), ())
    except InputError as error:
        for fault in error.faults:
            path = fault.path
            if len(path) > 2 and path[0] == shape.rows_key:
                path = ("rows", filled[int(path[1])], *path[2:])
            first = prefix + (shape.fields[0].key if shape.fields else "none")
            reject_under(form, InputError([Fault(path, fault.cause)]), prefix, first)
    return shape.from_fields(typed)


def _read_measurement(form: Form, scale: HazardScale) -> Any:
    values = {time: _read_value(form, scale, time, count) for time, count in enumerate(_row_counts(form))}
    values = {time: value for time, value in values.items() if value is not None}
    if not values:
        return None
    first = next(iter(values))
    if len(values) == 1 and not (form.value(f"{first}.start") or form.value(f"{first}.end")):
        return values[first]
    times = []
    for time, value in values.items():
        start, end = (form.clock(f"{time}.{key}", required=True) for key in ("start", "end"))
        if start and start == end:
            form.reject(f"{time}.end", "Enter a time other than the start.")
        times.append({"start": start, "end": end, "value": value})
    for clash in ByTime.model_validate({"by_time": times}).clashes() if form.ok else ():
        form.reject(f"{list(values)[clash]}.start", "These times overlap those above.")
    return {"by_time": times}


@router.post("/lines/{line_id}/hazards/stations/{station_id}")
def save_station_measurement(
    request: Request, db: Db, viewer: Planner, line_id: int, station_id: int, form: Posted, hazard: str = ""
) -> Response:
    line = line_or_404(db, line_id)
    station, scale = station_or_404(db, line, station_id), hazard_or_404(line, hazard)
    if more := form.value("more"):
        counts = [count + 2 * (more == str(time)) for time, count in enumerate(_row_counts(form))]
        form.put("rows", [*counts, 0] if more == "times" else counts)
        return _page(request, db, line, station, scale, form)
    measurement = _read_measurement(form, scale)
    reject_if_stale(form, station.exposure.get(hazard))
    if not form.ok:
        return _page(request, db, line, station, scale, form)
    station.exposure = with_entry(station.exposure, hazard, measurement)
    return redirect(request, hazard_url(line.id, "measurements", hazard), f"Saved {station.label}.")
