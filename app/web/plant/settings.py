"""The plant's name, time zone, units and paper size."""

from functools import cache
from zoneinfo import available_timezones

from fastapi import APIRouter, Request, Response

from app.store.plant import get_plant, save_plant
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.plant.editing import edit_form, form_page, merge_if_stale
from app.web.rendering import redirect

router = APIRouter()
CHOICES = {
    "units": {"metric": "Kilograms and metres", "us": "Pounds and feet"},
    "paper": {"a4": "A4", "letter": "US Letter"},
}


@cache
def time_zones() -> tuple[str, ...]:
    places = (zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/"))
    return ("UTC", *sorted(places))


def _stored(db: Db) -> dict[str, object]:
    plant = get_plant(db)
    return {"name": plant.name, "time_zone": plant.time_zone, "units": plant.units, "paper": plant.paper}


def _zones(db: Db) -> list[str]:
    return list(dict.fromkeys([*time_zones(), get_plant(db).time_zone]))


def _page(request: Request, db: Db, form: Form) -> Response:
    return form_page(request, "settings", form, zones=_zones(db), choices=CHOICES)


@router.get("/plant")
def plant(request: Request, db: Db, viewer: Planner) -> Response:
    return _page(request, db, edit_form(_stored(db)))


@router.post("/plant")
def save(request: Request, db: Db, viewer: Planner, form: Posted) -> Response:
    merge_if_stale(form, _stored(db), words=CHOICES)
    name, zone = form.text("name"), form.choice("time_zone", _zones(db))
    units, paper = form.choice("units", CHOICES["units"]), form.choice("paper", CHOICES["paper"])
    if not (form.ok and zone and units and paper):
        return _page(request, db, form)
    save_plant(db, name=name, time_zone=zone, units=units, paper=paper)
    return redirect(request, "/plant", "Saved.")
