"""A real `ergorota serve` on SQLite: its first start, a proxy before it, a full disk and a cap on memory."""

import re
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy import select

from app.settings import Settings
from app.store.database import Database
from app.store.tables.audit import AuditEntry
from app.store.tables.lines import LineRow
from app.web.sessions import csrf_token
from tests.fixtures.clients import COOKIE, PASSWORD

resource = pytest.importorskip("resource")
MB = 1024 * 1024


def test_a_server_from_its_first_start(tmp_path, start):
    settings = Settings(data_dir=tmp_path / "new")
    server = start(settings, "serve", "--port", "0", "--no-worker")
    link = server.printed(r"/setup/\S+")
    token = create_administrator_through_a_proxy(server, link)
    with closing(Database(settings.url)) as database, server.client(token) as admin:
        write_to_a_full_disk(server, admin, database)
        send_too_much_under_a_memory_cap(server, admin)
        with database.read() as db:
            assert "from 127.0.0.9" in db.scalars(select(AuditEntry.detail)).all()
    assert {"route": "/setup/{token}", "status": 303}.items() <= server.events("request")[0].items()
    logged = "".join(line for line in server.lines if line.startswith("{"))
    assert not [
        secret for secret in (link.rpartition("/")[2], token, PASSWORD, "Refused") if secret in logged
    ]


def create_administrator_through_a_proxy(server, link):
    forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": "127.0.0.9", "Cookie": f"__Host-{COOKIE}=a"}
    form = {"name": "Ida", "username": "ida", "password": PASSWORD, "again": PASSWORD}
    with server.client() as visitor:
        answer = visitor.post(link, data=form, headers=forwarded | {"X-CSRF-Token": csrf_token("a")})
    cookie = next(text for text in answer.headers.get_list("set-cookie") if COOKIE in text)
    return re.fullmatch(rf"__Host-{COOKIE}=([\w-]+);.*; Secure", cookie)[1]


def write_to_a_full_disk(server, admin, database):
    """The kernel lets the server write only a little further, so a commit breaks off part of the way."""

    def add_line(name):
        return admin.post("/lines/new", data={"name": name, "preset": "day", "stations": "A\nB"})

    assert add_line("Before").status_code == 303
    _, hard = before = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    room = Path(f"{database.file}-wal").stat().st_size + 6_000
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (room, hard))
    refused = add_line("Refused")
    assert refused.status_code == 503
    assert "disk is full" in refused.text
    assert "Before" in admin.get("/lines").text

    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, before)
    assert add_line("After").status_code == 303
    with database.read() as db:
        assert db.scalars(select(LineRow.name).order_by(LineRow.id)).all() == ["Before", "After"]
        assert db.connection().exec_driver_sql("PRAGMA integrity_check").scalar() == "ok"
        assert db.connection().exec_driver_sql("SELECT count(*) FROM stations").scalar() == 4


def send_too_much_under_a_memory_cap(server, admin):
    used = int(re.search(r"VmData:\s+(\d+)", Path(f"/proc/{server.pid}/status").read_text())[1]) * 1024
    resource.prlimit(server.pid, resource.RLIMIT_DATA, (used + 150 * MB,) * 2)
    form = {"Content-Type": "application/x-www-form-urlencoded"}

    def endless(start):
        yield start
        yield from (b"a" * MB for _ in range(200))

    parts = {"Content-Type": "multipart/form-data; boundary=x"}
    file = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'
    assert "at most 20 MB" in admin.post("/lines/new", content=endless(file), headers=parts).text
    assert "at most 20 MB" in admin.post("/lines/new", content=b"a" * 22 * MB, headers=form).text
    assert admin.post("/lines/new", content=b"a=1&" * 4 * MB, headers=form).status_code == 400
    assert admin.post("/lines/new", content=b"name=" + b"%41" * 6 * MB, headers=form).status_code == 400
    assert admin.post("/api/v1/workers", content=b"[]," * MB).status_code == 413
    with server.client() as visitor:
        assert "without signing in" in visitor.post("/sign-in", content=b"a" * MB, headers=form).text
    assert admin.get("/lines").status_code == 200
