"""An upload of any kind: which line it is for, what it says, and storing it."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import Any

from sqlalchemy.orm import Session

from app.files.line_file import decode_json, parse_line
from app.files.reading import is_json
from app.files.tables.questions import Dialogue, Question
from app.files.workbook.contents import Contents
from app.files.workbook.reader import contents_of, line_name_in, tables_in
from app.model import InputError, Line
from app.store.exporting import base_for_tables
from app.store.import_preview import Imported
from app.store.import_workbook import checked_contents, import_contents
from app.store.importing import import_line
from app.store.lines import active_lines, line_named, shifts_of
from app.store.plant import plant_today
from app.store.tables.lines import LineRow
from app.store.tables.uploads import UploadRow

NEW_LINE = "new"
PASTED = "Pasted table"


@dataclass(frozen=True)
class Reading:
    said: Line | Contents
    line_id: int | None  # None: a new line
    shift_id: int | None  # None: the one that the file fits
    medical_access: bool

    def store(self, session: Session) -> Imported:
        where: Any = {"line_id": self.line_id, "shift_id": self.shift_id, "new_line": not self.line_id}
        if isinstance(self.said, Line):
            return import_line(session, self.said, medical_access=self.medical_access, **where)
        return import_contents(session, self.said, medical_access=self.medical_access, **where)


def read_upload(session: Session, upload: UploadRow, dialogue: Dialogue, *, medical_access: bool) -> Reading:
    """This can take seconds, so give it a session that only reads. Raises `Ambiguous` or `InputError`."""
    source = upload.content if upload.file_name else upload.content.decode()
    if is_json(source, upload.file_name):
        line = parse_line(decode_json(upload.content))
        return Reading(line, *_target(session, upload.choices, line.name), medical_access)
    name = PurePath(upload.file_name).stem or PASTED
    tables = tables_in(source, dialogue)
    choices, named = upload.choices, line_name_in(tables) or name
    if len(tables) == 1 and not choices["line"] and not line_named(session, named) and active_lines(session):
        options = {str(line.id): line.name for line in active_lines(session)} | {NEW_LINE: "A new line"}
        choices = choices | {
            "line": dialogue.answer(Question("line", "Which line is this table for?", options))
        }
    line_id, shift_id = _target(session, choices, named)
    base = base_for_tables(session, line_id, shift_id, medical_access=medical_access) if line_id else None
    contents = checked_contents(contents_of(tables, dialogue, name, base), plant_today(session))
    if line_id and contents.given is not None:
        shift_id = shift_id or shifts_of(session, line_id)[0].id  # the one that `base` shows
    return Reading(contents, line_id, shift_id, medical_access)


def _target(session: Session, choices: Mapping[str, Any], name: str) -> tuple[int | None, int | None]:
    chosen = choices["line"]
    if chosen == NEW_LINE:
        return None, None
    line = session.get(LineRow, int(chosen)) if chosen else line_named(session, name)
    if line is None or line.archived:
        if chosen:
            raise InputError("The line that you chose is no longer in use. Choose another.")
        return None, None
    shifts = {str(shift.id): shift.id for shift in shifts_of(session, line.id)}
    return line.id, shifts.get(choices["shift"])
