"""`ergorota backup` and `ergorota restore`."""

import argparse
import sys
from collections.abc import Mapping
from pathlib import Path

from app.cli_support import Commands
from app.model.errors import InputError


def register(commands: Commands) -> None:
    parser = commands.add_parser("backup", help="copy all data into one file, even while serving")
    parser.add_argument("target", type=Path, metavar="FILE", help="a new file, or a folder to put one in")
    parser.set_defaults(run=back_up)
    parser = commands.add_parser("restore", help="fill the database from a backup")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--replace", action="store_true", help="even if the database holds data")
    parser.set_defaults(run=restore)


def back_up(given: argparse.Namespace) -> int:
    from sqlalchemy.exc import DBAPIError

    from app.settings import Settings
    from app.store import audit, backup
    from app.store.opening import explained, opened

    target = _dated(given.target, "ergorota") if given.target.is_dir() else given.target
    if target.exists():
        raise InputError(f"{target} exists already. Give a new name, or a folder.")
    if not target.parent.is_dir():
        raise InputError(f"There is no folder {target.parent}.")
    settings = Settings.from_environment()
    with opened(settings, create=False, upgrade=False) as database:
        with explained(settings, f"No backup was written to {target}"):
            counts = backup.back_up(database, target)
        try:
            with database.write() as db:
                audit.record(db, None, "backup")
        except DBAPIError:  # a database that takes no more writes is the one that most needs its backup
            print("The backup could not be noted in the audit log.", file=sys.stderr)
    print(f"Backed up {_summary(counts)} to {target}\nIt holds medical data: keep it as safe as the server.")
    return 0


def restore(given: argparse.Namespace) -> int:
    from app.settings import Settings
    from app.store import audit, backup
    from app.store.opening import explained, opened

    settings = Settings.from_environment()
    with (
        explained(settings, "Nothing was restored"),
        backup.opened_backup(given.file) as source,
        opened(settings) as database,
        database.write() as db,
    ):
        if backup.holds_data(db.connection()):
            if not given.replace:
                raise InputError("The database holds data already. Add --replace to replace all of it.")
            settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
            kept = _dated(settings.data_dir, "before-restore")
            backup.back_up(database, kept)
            print(f"The data so far is kept in {kept}")
        counts = backup.restore(source, db.connection())
        audit.record(db, None, "restore")
    print(f"Restored {_summary(counts)} from {given.file}")
    return 0


def _dated(folder: Path, name: str) -> Path:
    from app.store.tables.base import now

    return folder / f"{name}-{now():%Y%m%d-%H%M%S}.sqlite3"


def _summary(counts: Mapping[str, int]) -> str:
    figures = ", ".join(f"{name}: {counts.get(name, 0):,}" for name in ("lines", "workers", "plans"))
    return f"every table ({figures})"
