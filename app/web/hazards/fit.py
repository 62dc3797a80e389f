"""Botti's items: the weights of their categories, what stations demand, and what workers can do."""

from typing import Any

from fastapi import APIRouter, Request, Response

from app.measures import fit
from app.model import Station, Worker
from app.model.settings import FitSettings
from app.store import audit
from app.store.hazards import with_entry
from app.store.limitations import capacity_record, in_force, limitations_of
from app.store.plant import plant_today
from app.store.stations import station_data, stations_of
from app.store.tables.lines import LineRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import WorkerRow
from app.store.workers import workers_of
from app.web.access import Db, Medical, Planner
from app.web.forms import Form, Posted, fingerprint
from app.web.hazards.common import reject_if_stale
from app.web.lookup import line_or_404, member_or_404, station_or_404
from app.web.paging import page_of
from app.web.rendering import redirect, render

router = APIRouter()
WHERE = "capacities for person-job fit"
KEYS = {fit.item_key(item): item for items in fit.ITEMS.values() for item in items}


def _overview(request: Request, db: Db, line: LineRow, form: Form) -> Response:
    stations, workers = stations_of(db, line.id), workers_of(db, line.id)
    page = page_of(request, max(len(stations), len(workers)))
    context = {"stations": page.of(stations), "workers": page.of(workers), "categories": fit.CATEGORIES}
    return render(
        request,
        "hazards/fit.html",
        status=200 if form.ok else 422,
        line=line,
        form=form,
        page=page,
        **context,
    )


@router.get("/lines/{line_id}/hazards/fit")
def fit_overview(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line = line_or_404(db, line_id)
    weights = dict(FitSettings.model_validate(line.settings.get("fit", {})))
    shares = {
        category: round(100 * weight / sum(weights.values()), 4) for category, weight in weights.items()
    }
    return _overview(request, db, line, Form(shares | {"seen": fingerprint(line.settings.get("fit"))}))


@router.post("/lines/{line_id}/hazards/fit")
def save_weights(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    shares = {
        category: form.number(category, required=True, least=0, most=100) or 0 for category in fit.CATEGORIES
    }
    if form.ok and abs(sum(shares.values()) - 100) > 0.1:
        form.reject("movements", f"The four must add up to 100 %. They add up to {sum(shares.values()):g} %.")
    reject_if_stale(form, line.settings.get("fit"))
    if not form.ok:
        return _overview(request, db, line, form)
    line.settings = with_entry(
        line.settings, "fit", {category: share / 100 for category, share in shares.items()}
    )
    return redirect(request, f"/lines/{line.id}/hazards/fit", "Saved the weights.")


def _filled(scores: dict[str, Any]) -> Form:
    return Form({fit.item_key(name): score for name, score in scores.items()} | {"seen": fingerprint(scores)})


def _read_scores(form: Form, stored: dict[str, Any]) -> dict[str, Any]:
    """An upload may have scored further movements, which this form does not show and so keeps."""
    chosen = {item: form.choice(key, ("1", "2", "3", "6"), required=False) for key, item in KEYS.items()}
    reject_if_stale(form, stored)
    kept = {name: score for name, score in stored.items() if fit.item_key(name) not in KEYS}
    return kept | {item: int(score) for item, score in chosen.items() if score}


def _items_page(request: Request, line: LineRow, form: Form, **context: Any) -> Response:
    context |= {"categories": fit.CATEGORIES, "items": fit.ITEMS, "item_key": fit.item_key}
    return render(
        request, "hazards/fit_items.html", status=200 if form.ok else 422, line=line, form=form, **context
    )


def _station_page(request: Request, line: LineRow, station: StationRow, form: Form) -> Response:
    derived = fit.demands_of(Station.model_validate(station_data(station) | {"demands": {}}))
    return _items_page(request, line, form, subject=station.label, is_station=True, derived=derived)


@router.get("/lines/{line_id}/hazards/fit/stations/{station_id}")
def station_items(request: Request, db: Db, viewer: Planner, line_id: int, station_id: int) -> Response:
    line = line_or_404(db, line_id)
    station = station_or_404(db, line, station_id)
    return _station_page(request, line, station, _filled(station.demands))


@router.post("/lines/{line_id}/hazards/fit/stations/{station_id}")
def save_station_items(
    request: Request, db: Db, viewer: Planner, line_id: int, station_id: int, form: Posted
) -> Response:
    line = line_or_404(db, line_id)
    station = station_or_404(db, line, station_id)
    demands = _read_scores(form, station.demands)
    if not form.ok:
        return _station_page(request, line, station, form)
    # A score for a movement that no station lists any more would block planning, and has no field here.
    movements = (
        name
        for each in stations_of(db, line.id)
        for name in (*(each.movements or ()), *(each.frequencies or ()))
    )
    items = {*KEYS, *map(fit.item_key, movements)}
    station.demands = {name: score for name, score in demands.items() if fit.item_key(name) in items}
    return redirect(request, f"/lines/{line.id}/hazards/fit", f"Saved {station.label}.")


def _worker_page(request: Request, db: Db, line: LineRow, worker: WorkerRow, form: Form) -> Response:
    today = plant_today(db)
    known = in_force(limitations_of(db, worker.id), today, today)
    person = Worker.model_construct(
        name=worker.name, **{k: known[k] for k in ("limitations", "cannot") if k in known}
    )
    return _items_page(
        request, line, form, subject=worker.label, is_station=False, derived=fit.capacities_of(person)
    )


@router.get("/lines/{line_id}/hazards/fit/workers/{worker_id}")
def worker_items(request: Request, db: Db, viewer: Medical, line_id: int, worker_id: int) -> Response:
    line = line_or_404(db, line_id)
    worker = member_or_404(db, line, worker_id)
    audit.record(db, viewer, "medical.read", worker_id=worker.id, line_id=line.id, detail=WHERE)
    return _worker_page(request, db, line, worker, _filled(capacity_record(db, worker.id).capacities))


@router.post("/lines/{line_id}/hazards/fit/workers/{worker_id}")
def save_worker_items(
    request: Request, db: Db, viewer: Medical, line_id: int, worker_id: int, form: Posted
) -> Response:
    line = line_or_404(db, line_id)
    worker = member_or_404(db, line, worker_id)
    record = capacity_record(db, worker.id)
    capacities = _read_scores(form, record.capacities)
    if not form.ok:
        return _worker_page(request, db, line, worker, form)
    record.capacities = capacities
    db.add(record)
    audit.record(db, viewer, "medical.change", worker_id=worker.id, line_id=line.id, detail=WHERE)
    return redirect(request, f"/lines/{line.id}/hazards/fit", "Saved.")
