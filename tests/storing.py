"""Lines and plans put straight into the database, and what the database saw."""

from contextlib import contextmanager

from sqlalchemy import Engine, event, select

from app.store.building import build, build_line
from app.store.importing import import_line
from app.store.runs import store_plan
from app.store.tables.audit import AuditEntry
from app.store.tables.runs import RunRow


def stored(database, line):
    with database.write() as db:
        return import_line(db, line, medical_access=True)


def built(database, imported):
    with database.read() as db:
        return build_line(db, imported.line_id)


def stored_plan(database, line, plan, **options):
    """The address of a given plan, stored with its line."""
    imported = stored(database, line)
    with database.write() as db:
        return (
            f"/plans/{store_plan(db, None, build(db, imported.line_id, date=line.date), plan, **options).id}"
        )


def count_iterations(database):
    """Makes the queued runs independent of the clock."""
    with database.write() as db:
        for run in db.scalars(select(RunRow)):
            run.options = run.options | {"seconds": None, "iterations": 200}


@contextmanager
def counting_queries():
    statements = []

    def note(connection, cursor, statement, *rest):
        statements.append(statement)

    event.listen(Engine, "before_cursor_execute", note)
    try:
        yield statements
    finally:
        event.remove(Engine, "before_cursor_execute", note)


def logged(database, action):
    """The details of the audit log's entries for one action."""
    with database.read() as db:
        return db.scalars(select(AuditEntry.detail).where(AuditEntry.action == action)).all()
