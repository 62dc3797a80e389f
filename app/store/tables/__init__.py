"""The tables, a module per subject."""

from functools import cache

from sqlalchemy import MetaData

from app.discovery import modules_in
from app.store.tables.base import Base


@cache
def all_tables() -> MetaData:
    modules_in(__name__)
    for table in Base.metadata.tables.values():
        if table.autoincrement_column is not None:
            # SQLite would hand an erased person's id to the next newcomer, and with it their history.
            table.dialect_kwargs["sqlite_autoincrement"] = True
    return Base.metadata
