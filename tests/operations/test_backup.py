"""`backup` and `restore`, on the filled databases that each release leaves in tests/releases."""

import lzma
import sqlite3
import threading
from contextlib import closing
from importlib.metadata import version

import pytest
from sqlalchemy import select

from app.cli import main
from app.settings import Settings
from app.store import accounts
from app.store.building import build
from app.store.database import Database
from app.store.lines import create_line
from app.store.schema import migrate
from app.store.tables import all_tables
from app.store.tables.audit import AuditEntry
from app.store.tables.lines import LineRow, ShiftRow
from app.store.tables.runs import PlanRow
from tests.fixtures.clients import Client
from tests.fixtures.databases import scratch_postgres
from tests.releases.make import PASSWORD
from tests.support import ROOT

RELEASES = {file.name.removesuffix(".sqlite3.xz"): file for file in (ROOT / "tests/releases").glob("*.xz")}


def unpacked(release, folder):
    file = folder / f"{release}.sqlite3"
    file.write_bytes(lzma.decompress(RELEASES[release].read_bytes()))
    return file


@pytest.fixture
def filled(tmp_path):
    return unpacked(version("ergorota"), tmp_path)


@pytest.fixture
def ergorota(monkeypatch, tmp_path):
    def run(url, *arguments):
        monkeypatch.setenv("ERGOROTA_DATABASE_URL", url)
        monkeypatch.setenv("ERGOROTA_DATA_DIR", str(tmp_path / "kept"))
        return main([str(argument) for argument in arguments])

    return run


def contents(url):
    """Every row, but for the audit log's notes of backups and restores."""
    with closing(Database(Settings(database_url=url).url)) as database, database.read() as db:
        found = {}
        for table in all_tables().sorted_tables:
            rows = [
                row for row in db.execute(select(table)) if not {"backup", "restore"} & set(map(str, row))
            ]
            found[table.name] = sorted(map(repr, rows))
        return found


def raw_rows(file):
    with closing(sqlite3.connect(file)) as connection:
        connection.row_factory = sqlite3.Row
        names = connection.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        ours = {name for (name,) in names} - {"alembic_version", "sqlite_sequence"}
        return {name: [dict(row) for row in connection.execute(f"SELECT * FROM {name}")] for name in ours}


@pytest.mark.parametrize("release", RELEASES)
def test_the_database_of_each_release_opens_whole(release, tmp_path, ergorota, settings, app, database):
    """A migration that moves or rewrites a column on purpose must say so here."""
    file = unpacked(release, tmp_path)
    before = raw_rows(file)
    with closing(Database(f"sqlite:///{file}")) as upgraded:
        migrate(upgraded)
    after = raw_rows(file)
    for table, rows in before.items():
        assert rows, f"{table} was left empty"
        assert [{column: row[column] for column in rows[0]} for row in after[table]] == rows

    assert ergorota(settings.url, "restore", file) == 0
    nurse = Client(app)
    nurse.post("/sign-in", data={"username": "nurse", "password": PASSWORD})
    with database.read() as db:
        for shift in db.scalars(select(ShiftRow)).unique():
            assert build(db, shift.line_id, shift.id).line.workers
        plans = db.scalars(select(PlanRow.id)).all()
    for path in ("/lines", "/workers", "/published", *(f"/plans/{plan_id}" for plan_id in plans)):
        assert nurse.get(path, follow_redirects=False).status_code == 200, path


def test_every_table_goes_from_sqlite_into_postgresql_and_back(filled, own_postgres, ergorota, tmp_path):
    source = f"sqlite:///{filled}"
    with closing(Database(source)) as database, database.write() as db:
        deleted = accounts.add_account(db, "gone", "Gone", "planner")
        db.delete(deleted)
    original = contents(source)
    assert all(original.values())
    again = f"sqlite:///{tmp_path}/again.sqlite3"
    with scratch_postgres(own_postgres.url) as postgres:
        for origin, file, target in ((source, "first", postgres), (postgres, "second", again)):
            assert ergorota(origin, "backup", tmp_path / file) == 0
            assert ergorota(target, "restore", tmp_path / file) == 0
            assert contents(target) == original
        for url in (postgres, again):
            with closing(Database(url)) as database, database.write() as db:
                assert accounts.add_account(db, "new", "New", "planner").id == deleted.id + 1
    assert (tmp_path / "first").stat().st_mode & 0o077 == (tmp_path / "second").stat().st_mode & 0o077 == 0


def test_a_backup_while_serving_holds_whole_changes(settings, database, planner, ergorota, tmp_path):
    enough, has_begun = threading.Event(), threading.Event()

    def add_lines():
        for number in range(2_000):
            form = {"name": f"Line {number}", "preset": "day", "stations": "A\nB"}
            planner.post("/lines/new", data=form, follow_redirects=False)
            has_begun.set()
            if enough.is_set():
                return

    writer = threading.Thread(target=add_lines)
    writer.start()
    has_begun.wait(60)
    status = ergorota(settings.url, "backup", tmp_path)
    enough.set()
    writer.join()
    assert status == 0
    (file,) = tmp_path.glob("ergorota-*.sqlite3")
    rows = raw_rows(file)
    assert len(rows["stations"]) == 2 * len(rows["shifts"]) == 2 * len(rows["lines"]) > 0
    with database.read() as db:
        assert "backup" in db.scalars(select(AuditEntry.action)).all()


def test_data_is_replaced_only_on_request_and_is_kept(settings, database, filled, ergorota, tmp_path, capsys):
    with database.write() as db:
        create_line(db, "Entered today")
    assert ergorota(settings.url, "restore", filled) == 2
    assert "--replace" in capsys.readouterr().err
    assert ergorota(settings.url, "restore", filled, "--replace") == 0
    assert contents(settings.url) == contents(f"sqlite:///{filled}")
    (kept,) = (tmp_path / "kept").glob("before-restore-*")
    assert [row["name"] for row in raw_rows(kept)["lines"]] == ["Entered today"]


def spoil(file, statement):
    with closing(sqlite3.connect(file, isolation_level=None)) as connection:
        connection.execute(statement)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda file: file.unlink(), "cannot be read"),
        (lambda file: file.write_bytes(b""), "not a backup"),
        (lambda file: file.write_text("name;badge\n" * 50), "not a backup"),
        (lambda file: file.write_bytes(file.read_bytes()[:200_000]), "damaged"),
        (lambda file: spoil(file, "UPDATE alembic_version SET version_num = '9999'"), "newer Ergorota"),
        (lambda file: spoil(file, "DELETE FROM stations"), "Nothing was restored"),
    ],
)
def test_a_bad_backup_changes_nothing(settings, database, filled, ergorota, capsys, damage, message):
    with database.write() as db:
        create_line(db, "Entered today")
    damage(filled)
    assert ergorota(settings.url, "restore", filled, "--replace") == 2
    assert message in capsys.readouterr().err
    with database.read() as db:
        assert db.scalars(select(LineRow.name)).all() == ["Entered today"]


def test_a_backup_overwrites_no_file_and_invents_no_database(filled, ergorota, tmp_path):
    before = filled.read_bytes()
    assert ergorota(f"sqlite:///{filled}", "backup", filled) == 2
    assert ergorota(f"sqlite:///{tmp_path}/mistyped", "backup", tmp_path / "new") == 2
    assert filled.read_bytes() == before
    assert list(tmp_path.iterdir()) == [filled]
