"""Import: send a file, answer what it leaves open, look at the preview, confirm."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Annotated, Any

from fastapi import APIRouter, File, HTTPException, Request, Response, UploadFile
from sqlalchemy.orm import Session

from app.files.tables.questions import Ambiguous, Dialogue, Question
from app.files.tables.table import CellFault
from app.model import Fault, InputError
from app.model.base import fold, folded
from app.model.limits import MOST_FILE_BYTES
from app.store import audit
from app.store.building import build_line
from app.store.import_preview import Imported
from app.store.import_upload import NEW_LINE, PASTED, Reading, read_upload
from app.store.lines import active_lines, line_named, shifts_of
from app.store.tables.lines import LineRow
from app.store.tables.uploads import UploadRow
from app.store.uploads import drop_upload, keep_upload, waiting_upload
from app.store.workers import workers_of
from app.web.access import Db, Planner, Viewer
from app.web.forms import Form, Posted, fingerprint
from app.web.rendering import redirect, render
from app.web.sessions import database_for
from app.wording import plural

router = APIRouter()

ANSWER = "answer."
GONE = "This upload is no longer waiting: it was imported, cancelled, or is more than an hour old."
MOST_ANSWERS = 500


@dataclass
class Preview:
    upload: UploadRow
    dialogue: Dialogue
    reading: Reading | None = None
    questions: tuple[Question, ...] = ()
    faults: tuple[Fault, ...] = ()
    imported: Imported | None = None
    line_name: str = ""
    doubles: list[str] = field(default_factory=list)
    still_needed: list[str] = field(default_factory=list)


@router.get("/import")
def import_form(request: Request, db: Db, viewer: Planner, line: str = "", shift: str = "") -> Response:
    return _form_page(request, db, Form({"line": line, "shift": shift}))


@router.post("/import")
def receive(
    request: Request, db: Db, viewer: Planner, form: Posted, file: Annotated[UploadFile | None, File()] = None
) -> Response:
    name = "".join(filter(str.isprintable, (file and file.filename) or ""))[-200:]
    pasted = form.value("pasted")
    content = file.file.read(MOST_FILE_BYTES + 1) if file and name else pasted.encode(errors="replace")
    if name and pasted.strip():
        form.reject("file", "Choose a file or paste a table, not both.")
    elif not content.strip():
        form.reject("file", "This file is empty." if name else "Choose a file, or paste a table below.")
    elif len(content) > MOST_FILE_BYTES:
        form.reject("file", f"A file may have at most {MOST_FILE_BYTES >> 20} MB.")
    line = form.choice("line", dict(_line_choices(db)), required=False)
    if not form.ok:
        return _form_page(request, db, form, 422)
    key = keep_upload(db, viewer.id, name, content, line=line, shift=form.value("shift")[:20], answers={})
    return redirect(request, f"/import/{key}")


@router.get("/import/{upload_key}")
def show_preview(request: Request, db: Db, viewer: Planner, upload_key: str) -> Response:
    preview = _read(db, viewer, upload_key)
    if preview.reading:
        with database_for(request).session(writing=True) as trial:  # never committed
            _store(trial, preview, preview.reading)
    return _preview_page(request, db, preview)


@router.post("/import/{upload_key}/choices")
def choose(request: Request, db: Db, viewer: Planner, upload_key: str, form: Posted) -> Response:
    upload = _waiting(db, viewer, upload_key)
    answers = {} if form.flag("again") else dict(upload.choices["answers"])
    given = [name for name in form.values if name.startswith(ANSWER) and form.value(name)]
    answers |= {name.removeprefix(ANSWER): form.value(name) for name in given[:MOST_ANSWERS]}
    choices: dict[str, Any] = {"answers": answers}
    if "line" in form.values:
        line = form.choice("line", dict(_line_choices(db)), required=False)
        choices |= {"line": line, "shift": form.value("shift")[:20]}
    upload.choices = upload.choices | choices
    return redirect(request, f"/import/{upload_key}")


@router.post("/import/{upload_key}/confirm")
def confirm(request: Request, db: Db, viewer: Planner, upload_key: str, form: Posted) -> Response:
    with database_for(request).read() as reader:  # writers need not wait while the file is read
        preview = _read(reader, viewer, upload_key)
    if not drop_upload(db, viewer.id, upload_key):  # the second half of a double click
        raise HTTPException(410, GONE)
    imported = preview.reading and _store(db, preview, preview.reading)
    if not imported or _fingerprint(imported) != form.value("seen"):
        db.rollback()
        message = "Nothing was saved, because the line changed after this preview was made. Look at it again."
        return redirect(request, f"/import/{upload_key}", message, "warn")
    if preview.reading and not preview.reading.line_id and "name" in form.values:
        _name_new_line(db, preview, imported.line_id, form)
        if not form.ok:
            return _preview_page(request, db, preview, form)
    audit.record(db, viewer, "import", line_id=imported.line_id)
    if waived := ", ".join(imported.switched_off):
        audit.record(db, viewer, "rule.switched_off", line_id=imported.line_id, detail=waived)
    for worker_id in sorted(imported.medical_worker_ids):
        audit.record(
            db, viewer, "medical.change", worker_id=worker_id, line_id=imported.line_id, detail="import"
        )
    return redirect(
        request, f"/lines/{imported.line_id}", f"Imported into {preview.line_name}: {_summary(imported)}."
    )


@router.post("/import/{upload_key}/cancel")
def cancel(request: Request, db: Db, viewer: Planner, upload_key: str) -> Response:
    drop_upload(db, viewer.id, upload_key)
    return redirect(request, "/import", "The upload was dropped. Nothing was changed.", "info")


def _waiting(db: Session, viewer: Viewer, key: str) -> UploadRow:
    upload = waiting_upload(db, viewer.id, key)
    if upload is None:
        raise HTTPException(410, GONE)
    return upload


def _read(db: Session, viewer: Viewer, key: str) -> Preview:
    upload = _waiting(db, viewer, key)
    preview = Preview(upload, Dialogue(dict(upload.choices["answers"])))
    try:
        preview.reading = read_upload(db, upload, preview.dialogue, medical_access=viewer.medical)
    except Ambiguous as error:
        preview.questions = error.questions
    except InputError as error:
        preview.faults = error.faults
    return preview


def _store(db: Session, preview: Preview, reading: Reading) -> Imported | None:
    try:
        imported = preview.imported = reading.store(db)
    except InputError as error:
        preview.faults = error.faults
        return None
    preview.line_name = db.get_one(LineRow, imported.line_id).name
    preview.doubles = _added_beside_namesakes(db, imported)
    try:
        build_line(db, imported.line_id, imported.shift_id)
    except InputError as error:
        preview.still_needed = [f"{f.owner}: {f.cause}" if f.owner else f.cause for f in error.faults]
    return imported


def _added_beside_namesakes(db: Session, imported: Imported) -> list[str]:
    """Most likely a badge was added or mistyped in the file, and the new record lacks their limitations."""
    added = {
        change.name for change in imported.changes if (change.action, change.subject) == ("add", "worker")
    }
    workers = workers_of(db, imported.line_id)
    earlier = folded(worker.name for worker in workers if worker.label not in added)
    return [worker.label for worker in workers if worker.label in added and fold(worker.name) in earlier]


def _name_new_line(db: Session, preview: Preview, line_id: int, form: Form) -> None:
    name = " ".join(form.text("name", required=True).split())
    if (other := line_named(db, name)) and other.id != line_id:
        form.reject("name", "Another line has this name.")
    if form.ok:
        db.get_one(LineRow, line_id).name = preview.line_name = name
    else:
        db.rollback()


def _fingerprint(imported: Imported) -> str:
    return fingerprint(imported.changes)


def _summary(imported: Imported) -> str:
    counts = Counter((change.subject, change.action) for change in imported.changes)
    verbs = {"add": "added", "change": "changed", "remove": "removed"}
    told = [f"{plural(n, subject)} {verbs[action]}" for (subject, action), n in counts.items()]
    return ", ".join(told) or "nothing changed"


def _line_choices(db: Session) -> list[tuple[str, str]]:
    return [(NEW_LINE, "A new line"), *((str(line.id), line.name) for line in active_lines(db))]


def _form_page(request: Request, db: Session, form: Form, status: int = 200) -> Response:
    return render(request, "files/import.html", status=status, form=form, lines=_line_choices(db))


def _preview_page(request: Request, db: Session, preview: Preview, naming: Form | None = None) -> Response:
    reading, imported, choices = preview.reading, preview.imported, preview.upload.choices
    line_id = reading.line_id if reading else None
    target = {"line": (line_id or NEW_LINE) if reading else choices["line"] or choices["answers"].get("line")}
    assumed = {ANSWER + q.key: next(iter(q.options)) for q in preview.dialogue.assumed}
    return render(
        request,
        "files/preview.html",
        status=422 if naming else 200,
        preview=preview,
        naming=naming or Form({"name": preview.line_name}),
        name=preview.upload.file_name or PASTED,
        here=f"/import/{preview.upload.key}",
        form=Form(target | assumed | {"shift": imported.shift_id if imported else choices["shift"]}),
        lines=_line_choices(db),
        shifts=[(s.id, f"{s.name}, {s.hours}") for s in shifts_of(db, line_id)] if line_id else [],
        by_cell=any(isinstance(fault, CellFault) for fault in preview.faults),
        seen=imported and _fingerprint(imported),
        summary=imported and _summary(imported),
    )
