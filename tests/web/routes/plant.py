from app.store.limitations import blank_record
from app.store.tables.plant import CatalogueRow
from tests.fixtures.routes import ADMINISTRATORS, MEDICAL, PLANNERS

LINE = "/lines/{line_id}"
STATION = f"{LINE}/stations/{{station_id}}"
SHIFT = f"{LINE}/shifts/{{shift_id}}"
WORKER = "/workers/{worker_id}"
LIMITATIONS = f"{WORKER}/limitations"

PAGES = ["/lines", LINE, f"{LINE}/shifts", "/workers", f"{WORKER}/data", f"{WORKER}/export"]
FORMS = [
    *("/lines/new", "/workers/new", "/plant", "/catalogue", STATION, SHIFT, WORKER),
    *(f"{LINE}/{page}" for page in ("rename", "stations", "stations/new", "layout", "shifts/new")),
    *(f"{LINE}/{page}" for page in ("workers", "skills", "rules", "rules/hours", "rules/pins")),
]
ACTIONS = [
    *(f"{record}/{action}" for record in (LINE, STATION, SHIFT) for action in ("copy", "archive", "restore")),
    *(f"{LINE}/{action}" for action in ("workers/selected", "skills/column")),
    *(f"{LINE}/rules/{kind}/remove" for kind in ("hours", "pins")),
    *(f"{WORKER}/archive", f"{WORKER}/restore", "/catalogue/{entry_id}/remove"),
]
MEDICAL_PAGES = ["/limitations", LIMITATIONS]
MEDICAL_FORMS = [f"{LIMITATIONS}/new", f"{LIMITATIONS}/{{limitation_id}}"]
MEDICAL_ACTIONS = [
    f"{LINE}/confirm-medical",
    *(f"{LIMITATIONS}/{action}" for action in ("preview", "uploaded/remove", "{limitation_id}/delete")),
]
ROUTES = {
    **{f"GET {path}": PLANNERS for path in PAGES + FORMS},
    **{f"POST {path}": PLANNERS for path in FORMS + ACTIONS},
    **{f"GET {path}": MEDICAL for path in MEDICAL_PAGES + MEDICAL_FORMS},
    **{f"POST {path}": MEDICAL for path in MEDICAL_FORMS + MEDICAL_ACTIONS},
    f"POST {WORKER}/erase": ADMINISTRATORS,
}


def examples(db, known):
    record = blank_record(known["worker_id"])
    record.limitations = {"pinching": 1}
    entry = CatalogueRow(kind="skill", key="madeupskill", name="Made-up skill")
    db.add_all([record, entry])
    db.flush()
    return {"/workers/": {"limitation_id": record.id}, "/catalogue/": {"entry_id": entry.id}}
