"""The movements, abilities, skills and risks that the forms offer."""

from fastapi import APIRouter, Request, Response

from app.model import catalogue as defaults
from app.model.base import fold
from app.store.catalogue import KINDS, Catalogue
from app.store.tables.plant import CatalogueRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.plant.editing import form_page
from app.web.rendering import redirect

router = APIRouter(prefix="/catalogue")
REGIONS = (*defaults.MOVEMENTS, defaults.OTHER_REGION)
NEXT_STEPS = {
    "movement": " Stations that are already assessed count as not demanding it until you enter a value.",
    "ability": " Tick it at the stations that call for it.",
}


def _page(request: Request, db: Db, form: Form) -> Response:
    return form_page(request, "catalogue", form, catalogue=Catalogue(db), regions=REGIONS)


@router.get("")
def catalogue(request: Request, db: Db, viewer: Planner) -> Response:
    return _page(request, db, Form({"kind": "movement"}))


@router.post("")
def add(request: Request, db: Db, viewer: Planner, form: Posted) -> Response:
    name, kind = " ".join(form.text("name", required=True).split()), form.choice("kind", KINDS)
    region = form.choice("region", REGIONS) if kind == "movement" else None
    known = Catalogue(db)
    # Stations list skills and abilities together, so one name cannot be both.
    for rival in ("skill", "ability") if kind in ("skill", "ability") else filter(None, [kind]):
        if known.has(rival, name):
            form.reject("name", f"The {rival} “{known.spelling(rival, name)}” is already listed.")
    if not fold(name):
        form.reject("name", "Fill this in.")
    if not (form.ok and kind):
        return _page(request, db, form)
    db.add(CatalogueRow(kind=kind, key=fold(name), name=name, region=region))
    return redirect(request, "/catalogue", f"Added “{name}”.{NEXT_STEPS.get(kind, '')}")


@router.post("/{entry_id}/remove")
def remove(request: Request, db: Db, viewer: Planner, entry_id: int) -> Response:
    if entry := db.get(CatalogueRow, entry_id):
        db.delete(entry)
    return redirect(request, "/catalogue", "Removed from the list. Records that use it keep it.")
