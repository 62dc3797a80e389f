"""A line's stations: the list, and each one's form."""

from fastapi import APIRouter, HTTPException, Request, Response

from app.model import Station
from app.model.base import fold
from app.model.limits import MOST_STATIONS
from app.store.catalogue import Catalogue
from app.store.copying import copy_station
from app.store.cover import able_to_take
from app.store.lines import most_periods
from app.store.plant import plant_today
from app.store.stations import next_station_place, stations_of
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.store.workers import workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import line_or_404, station_or_404
from app.web.plant import station_form
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.plant.listing import listing, natural
from app.web.plant.name_lists import add_stations
from app.web.rendering import redirect
from app.wording import plural

router = APIRouter(prefix="/lines/{line_id}/stations")


def _heaviest(row: StationRow) -> list[tuple[str, float]]:
    """The station's movements with their demand, the most demanding first."""
    demand = Station.model_construct(name="", movements=row.movements, frequencies=row.frequencies).demand
    names = station_form.spellings(row.frequencies or (), row.movements or ())
    return sorted(((names[key], score) for key, score in demand.items()), key=lambda pair: -pair[1])


def _list_page(request: Request, db: Db, line: LineRow, form: Form) -> Response:
    stations = stations_of(db, line.id, archived_too=True)
    workers = [worker.id for worker in workers_of(db, line.id)]
    able = able_to_take(db, line, stations, workers, plant_today(db))
    found = listing(
        request,
        stations,
        text=lambda row: " ".join([row.label, *row.requires]),
        archived=lambda row: row.archived,
        sorts={
            "place": lambda row: row.place,
            "name": lambda row: natural(row.label),
            "crew": lambda row: row.crew,
            "demand": lambda row: (row.assessed, sum(score for _, score in _heaviest(row))),
            "cover": lambda row: len(able[row.id]),
        },
    )
    return form_page(
        request, "stations", form, line=line, found=found, able=able, workers=workers, heaviest=_heaviest
    )


@router.get("")
def stations(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    return _list_page(request, db, line_or_404(db, line_id), Form())


@router.post("")
def add_by_name(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    count = add_stations(db, line.id, form, "names").count
    if not count:
        form.reject("names", "Type at least one name.")
    if not form.ok:
        return _list_page(request, db, line, form)
    return redirect(request, f"/lines/{line.id}/stations", f"Added {plural(count, 'station')}.")


def _require_room(db: Db, line: LineRow) -> None:
    if len(stations_of(db, line.id)) >= MOST_STATIONS:
        raise HTTPException(422, f"A line can have at most {MOST_STATIONS} stations.")


def _station_page(
    request: Request, db: Db, line: LineRow, station: StationRow, posted: Form | None
) -> Response:
    stations = stations_of(db, line.id)
    catalogue = Catalogue(db, [*stations, station])
    stored = station_form.station_fields(station, catalogue)
    others = [other for other in stations if other is not station]
    following = next((other for other in others if station.id and other.place > station.place), None)
    if posted:
        if station.id:
            merge_if_stale(posted, stored, lists=station_form.LISTS)
        values = station_form.read_station(posted, station, others, catalogue)
        if posted.ok:
            for column, value in values.items():
                setattr(station, column, value)
            db.add(station)
            onward = f"/{following.id}" if following and posted.flag("next") else ""
            return redirect(request, f"/lines/{line.id}/stations{onward}", f"Saved {station.label}.")
    return form_page(
        request,
        "station",
        posted or edit_form(stored),
        line=line,
        station=station,
        following=following,
        catalogue=catalogue,
        periods=max([most_periods(db)[line.id], *station.closed]),
        rodgers_parts=station_form.RODGERS_PARTS,
        rodgers_levels=station_form.rodgers_levels(),
        fold=fold,
    )


@router.get("/new")
def new_station(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    return _station_page(request, db, line_or_404(db, line_id), station_form.blank_station(line_id), None)


@router.post("/new")
def add_station(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line, station = line_or_404(db, line_id), station_form.blank_station(line_id)
    _require_room(db, line)
    station.place = next_station_place(db, line.id)
    return _station_page(request, db, line, station, form)


@router.get("/{station_id}")
def edit_station(request: Request, db: Db, viewer: Planner, line_id: int, station_id: int) -> Response:
    line = line_or_404(db, line_id)
    return _station_page(request, db, line, station_or_404(db, line, station_id), None)


@router.post("/{station_id}")
def save_station(
    request: Request, db: Db, viewer: Planner, line_id: int, station_id: int, form: Posted
) -> Response:
    line = line_or_404(db, line_id)
    return _station_page(request, db, line, station_or_404(db, line, station_id), form)


@router.post("/{station_id}/copy")
def copy(request: Request, db: Db, viewer: Planner, line_id: int, station_id: int) -> Response:
    line = line_or_404(db, line_id)
    _require_room(db, line)
    made = copy_station(db, station_or_404(db, line, station_id))
    message = (
        "Copied, with its demands and measurements. Give it a name and correct what differs. "
        "Anyone barred from the original by name is not barred from the copy."
    )
    return redirect(request, f"/lines/{line.id}/stations/{made.id}", message)


@router.post("/{station_id}/archive")
def archive(request: Request, db: Db, viewer: Planner, line_id: int, station_id: int) -> Response:
    station = station_or_404(db, line_or_404(db, line_id), station_id)
    station.archived = True
    return redirect(
        request, f"/lines/{line_id}/stations", f"Archived {station.label}. Old plans still show it."
    )


@router.post("/{station_id}/restore")
def restore(request: Request, db: Db, viewer: Planner, line_id: int, station_id: int) -> Response:
    line = line_or_404(db, line_id)
    station = station_or_404(db, line, station_id)
    _require_room(db, line)
    if station.archived and station_form.name_clash(station.name, station.code, stations_of(db, line.id)):
        message = "Another station has this name or code now. Change this one's, then restore it."
        return redirect(request, f"/lines/{line.id}/stations/{station.id}", message, "error")
    station.archived = False
    return redirect(request, f"/lines/{line.id}/stations", f"Restored {station.label}.")
