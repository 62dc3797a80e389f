"""Runs migrations on the application's connection or, from the `alembic` command, on the set database."""

from alembic import context
from sqlalchemy import Connection

from app.settings import Settings
from app.store.database import Database
from app.store.schema import changing_tables, is_ours, render_type
from app.store.tables import all_tables


def run(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=all_tables(),
        render_as_batch=True,
        transactional_ddl=True,
        include_name=is_ours,
        render_item=render_type,
    )
    with context.begin_transaction():
        context.run_migrations()


if "connection" in context.config.attributes:
    run(context.config.attributes["connection"])
else:
    with changing_tables(Database(Settings.from_environment().url)) as own:
        run(own)
