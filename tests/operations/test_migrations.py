import shutil
import sqlite3
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect, select

from app.model import InputError
from app.resources import MIGRATIONS
from app.store import accounts
from app.store.database import Database
from app.store.schema import alembic_config, is_ours, migrate, revision_of
from app.store.tables import all_tables
from app.store.tables.accounts import SignIn

HEAD = ScriptDirectory.from_config(alembic_config()).get_current_head()
REBUILD_ACCOUNTS = """
    with op.batch_alter_table("accounts", recreate="always") as batch:
        batch.add_column(sa.Column("added", sa.Text))
"""


@pytest.fixture
def old(tmp_path):
    """A SQLite database with an account, and a row that would go with it in a cascade."""
    database = Database(f"sqlite:///{tmp_path}/plant.sqlite3")
    migrate(database)
    with database.write() as db:
        accounts.sign_in(db, accounts.add_account(db, "ida", "Ida", "planner"), hours=1)
    yield database
    database.close()


def next_release(tmp_path, upgrade):
    scripts = shutil.copytree(MIGRATIONS, tmp_path / "next")
    header = f"import sqlalchemy as sa\nfrom alembic import op\nrevision, down_revision = 'next', '{HEAD}'\n"
    (scripts / "versions" / "next.py").write_text(f"{header}def upgrade():{upgrade}")
    return scripts


def test_the_migrations_give_exactly_the_tables(database):
    with database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": is_ours})
        assert compare_metadata(context, all_tables()) == []


def test_sqlite_is_copied_before_an_upgrade_and_keeps_its_rows(old, tmp_path):
    migrate(old)
    assert not list(tmp_path.glob("plant-revision-*"))
    migrate(old, next_release(tmp_path, REBUILD_ACCOUNTS))
    (copy,) = tmp_path.glob(f"plant-revision-{HEAD}-*.sqlite3")
    with closing(sqlite3.connect(copy)) as kept:
        assert kept.execute("SELECT name, version_num FROM accounts, alembic_version").fetchall() == [
            ("Ida", HEAD)
        ]
    with old.read() as db:
        assert revision_of(db.connection()) == "next"
        assert db.scalars(select(SignIn)).one()


@pytest.mark.parametrize("fault", ["raise RuntimeError", "op.execute('DELETE FROM accounts')"])
def test_an_upgrade_that_goes_wrong_is_undone(old, tmp_path, fault):
    with pytest.raises((RuntimeError, InputError)):
        migrate(old, next_release(tmp_path, f"{REBUILD_ACCOUNTS}    {fault}"))
    with old.read() as db:
        assert revision_of(db.connection()) == HEAD
        assert "added" not in {column["name"] for column in inspect(db.connection()).get_columns("accounts")}
        assert accounts.find_account(db, "ida")


def test_a_database_from_a_newer_release_is_refused(old, tmp_path):
    migrate(old, next_release(tmp_path, " pass"))
    with pytest.raises(InputError, match="written by a newer Ergorota"):
        migrate(old)
