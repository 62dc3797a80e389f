"""Brings a shipped line file into the store."""

from pathlib import Path

from sqlalchemy.orm import Session

from app.files.line_file import decode_json, parse_line
from app.store.import_preview import Imported
from app.store.importing import import_line


def import_example(db: Session, path: Path) -> Imported:
    return import_line(db, parse_line(decode_json(path.read_bytes())), medical_access=True, new_line=True)
