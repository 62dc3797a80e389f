"""Downloads: the template, and a line as a workbook or a line file."""

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.files.line_file import line_to_data
from app.files.tables.writer import XLSX_MEDIA_TYPE
from app.files.workbook.export import to_workbook
from app.files.workbook.template import template
from app.files.writing import json_bytes
from app.measures.redaction import redact
from app.model import InputError
from app.store import audit
from app.store.building import export_line
from app.store.exporting import export_contents
from app.store.lines import shifts_of
from app.store.plant import plant_today
from app.store.tables.lines import LineRow
from app.web.access import Db, Planner, Viewer
from app.web.lookup import line_or_404, shift_or_404
from app.web.rendering import download, render

router = APIRouter()


@router.get("/template.xlsx")
def download_template(db: Db, viewer: Planner) -> Response:
    return download(template(plant_today(db)), "Ergorota template.xlsx", XLSX_MEDIA_TYPE)


@router.get("/lines/{line_id}/export")
def export_page(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    line = line_or_404(db, line_id)
    shifts = [(shift, _is_complete(db, line, shift.id)) for shift in shifts_of(db, line.id)]
    return render(request, "files/export.html", line=line, shifts=shifts)


@router.get("/lines/{line_id}/export.xlsx")
def download_workbook(
    db: Db, viewer: Planner, line_id: int, shift: int | None = None, redacted: bool = False
) -> Response:
    line, medical = line_or_404(db, line_id), viewer.medical and not redacted
    name = _file_name(db, line, shift, medical)
    content = to_workbook(export_contents(db, line.id, shift, medical_access=medical))
    _audit(db, viewer, line, medical, "workbook download")
    return download(content, f"{name}.xlsx", XLSX_MEDIA_TYPE)


@router.get("/lines/{line_id}/export.json")
def download_line_file(
    db: Db, viewer: Planner, line_id: int, shift: int | None = None, redacted: bool = False
) -> Response:
    line, medical = line_or_404(db, line_id), viewer.medical and not redacted
    name = _file_name(db, line, shift, medical)
    whole = export_line(db, line, shift)
    content = json_bytes(line_to_data(whole if medical else redact(whole)))
    _audit(db, viewer, line, medical, "line file download")
    return download(content, f"{name}.json", "application/json")


def _is_complete(db: Session, line: LineRow, shift_id: int) -> bool:
    try:
        export_line(db, line, shift_id)
    except InputError:
        return False
    return True


def _file_name(db: Session, line: LineRow, shift_id: int | None, medical: bool) -> str:
    shift = "" if shift_id is None else f", {shift_or_404(db, line, shift_id).name}"
    return f"{line.name}{shift}"[:120] + ("" if medical else " (redacted)")


def _audit(db: Session, viewer: Viewer, line: LineRow, medical: bool, what: str) -> None:
    if medical:
        audit.record(db, viewer, "medical.read", line_id=line.id, detail=what)
