"""Times the application on a large made-up plant and on a tenth of it, and prints Markdown. Linux only.

python -m benchmarks.plant_size [--lines 200] [--days 365] [--requests 40] [--postgres URL]
"""

import argparse
import os
import platform
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import numpy as np
from sqlalchemy import create_engine, event, func, make_url, select
from starlette.testclient import TestClient

from app.files.line_file import parse_line
from app.main import create_app
from app.runs import submit
from app.settings import Settings
from app.store.building import build
from app.store.database import Database
from app.store.importing import import_line
from app.store.opening import opened
from app.store.tables.published import PublishedDayRow
from app.store.tables.runs import RunRow
from app.store.tables.workers import RankingRow
from app.web.sessions import csrf_token
from benchmarks.made_up_lines import mixed_line
from benchmarks.made_up_plant import Plant, make_plant
from benchmarks.served_plant import Server, served

LINE_TABS = ("", "/stations", "/workers", "/skills", "/plan", "/runs", "/rankings")
PLAN_TABS = ("", "/groups", "/paths", "/scores", "/sheet", "/exposure")
PAGES = [
    *(("planner", path) for path in ("/lines", "/workers", "/workers?q=worker+1", "/workers/{worker}")),
    *(("planner", "/lines/{line}" + tab) for tab in LINE_TABS),
    *(("planner", "/plans/{plan}" + tab) for tab in PLAN_TABS),
    ("nurse", "/plans/{plan}/scores"),
    *(("planner", path) for path in ("/today", "/published", "/published/flags", "/audit")),
    *(("planner", path) for path in ("/exposure", "/exposure?worker={worker}")),
    ("supervisor", "/today"),
    ("supervisor", "/published/{shift}/{today}"),
    ("supervisor", "/published/{shift}/{today}/sheet"),
    ("worker", "/my/{token}"),
    ("worker", "/my/{token}/day"),
]
PHONES = 200
MOST_FLAG_POLLS = 2_000


@dataclass(frozen=True)
class Figures:
    whole: dict[str, str]
    pages: list[tuple[float, float, int]]  # 95th percentile and the server's CPU time in ms; queries


def headers(cookie: str) -> dict[str, str]:
    return {"Cookie": f"ergorota-session={cookie}", "X-CSRF-Token": csrf_token(cookie)}


def count_queries(client: TestClient, database: Database, plant: Plant) -> dict[tuple[str, str], int]:
    """Of each page's second visit. Statements that only begin a transaction are left out."""
    statements: list[str] = []

    def note(_connection: object, _cursor: object, statement: str, *_: object) -> None:
        if not statement.startswith(("PRAGMA", "BEGIN", "SET ", "SELECT pg_advisory")):
            statements.append(statement)

    event.listen(database.engine, "before_cursor_execute", note)
    counts = {}
    for role, path in PAGES:
        for _ in range(2):
            statements.clear()
            address = path.format(**plant.values)
            client.get(
                address, headers=headers(plant.cookies[role]), follow_redirects=False
            ).raise_for_status()
        counts[role, path] = len(statements)
    event.remove(database.engine, "before_cursor_execute", note)
    return counts


def settle_flags(client: TestClient, database: Database, plant: Plant) -> None:
    """In use, the days to come have been checked long ago, a few at each visit. Copied days have not."""
    unchecked = select(func.count()).where(PublishedDayRow.checked_at_change < 0)
    left = None
    for _ in range(MOST_FLAG_POLLS):
        client.get("/published/flags", headers=headers(plant.cookies["planner"]))
        with database.read() as db:
            if left == (left := db.scalar(unchecked)):
                return


def time_page(
    server: Server, client: httpx.Client, path: str, cookie: str, times: int
) -> tuple[float, float]:
    seconds, cpu = [], 0.0
    for visit in range(times + 1):  # the first compiles the template
        began = time.perf_counter()
        client.get(path, headers=headers(cookie)).raise_for_status()
        seconds.append(time.perf_counter() - began)
        cpu = server.cpu_seconds() if visit == 0 else cpu
    return 1000 * float(np.percentile(seconds[1:], 95)), 1000 * (server.cpu_seconds() - cpu) / times


def send_rankings(server: Server, database: Database, plant: Plant) -> str:
    """All phones have one address, as behind a plant's router. Each sends, then loads the thank-you page."""
    ballots = plant.ballots[:PHONES]
    together = threading.Barrier(len(ballots))
    wishes = {worker: stations[worker % 5 :][:3] for worker, _, stations in ballots}

    def send(ballot: tuple[int, str, list[int]]) -> bool:
        worker, token, _ = ballot
        options = {"trust_env": False, "verify": False, "follow_redirects": True, "timeout": 300}
        with httpx.Client(base_url=server.address, headers=headers(token), **options) as phone:
            together.wait()
            return phone.post(f"/my/{token}", data={"mode": "order", "order": wishes[worker]}).is_success

    began = time.perf_counter()
    with ThreadPoolExecutor(len(ballots)) as phones:
        answered = sum(phones.map(send, ballots))
    seconds = time.perf_counter() - began
    ranked = select(RankingRow.station_id).order_by(RankingRow.place)
    with database.read() as db:
        kept = sum(db.scalars(ranked.where(RankingRow.worker_id == w)).all() == wishes[w] for w in wishes)
    return f"{answered} answered, {kept} stored, in {seconds:.1f} s"


@contextmanager
def solver_running(database: Database) -> Iterator[None]:
    with database.write() as db:
        line = parse_line(mixed_line(200) | {"name": "Made-up large line"})
        built = build(db, import_line(db, line, medical_access=True, new_line=True).line_id)
        run_id = submit.enqueue(db, submit.prepare(None, "plan", built, iterations=10**9), 1).id

    def run() -> RunRow:
        with database.read() as db:
            return db.get_one(RunRow, run_id)

    deadline = time.monotonic() + 120
    while not run().done and time.monotonic() < deadline:
        time.sleep(0.2)
    yield
    if run().state != "running":
        raise RuntimeError("The solver was not running throughout.")


def measure(settings: Settings, lines: int, days: int, requests: int) -> Figures:
    print(f"Making and measuring {lines} lines…", file=sys.stderr)
    with opened(settings) as database:
        plant = make_plant(database, lines, days=days)
        in_process = TestClient(create_app(settings, database))
        settle_flags(in_process, database, plant)
        queries = count_queries(in_process, database, plant)
        with served(settings):  # a first start may have to compile the code
            pass
        with (
            served(settings) as server,
            solver_running(database),
            httpx.Client(base_url=server.address, trust_env=False, timeout=300) as client,
        ):
            times = [
                time_page(server, client, path.format(**plant.values), plant.cookies[role], requests)
                for role, path in PAGES
            ]
            rankings = send_rankings(server, database, plant)
            whole = {
                "Workers": f"{len(plant.ballots):,}",
                "Published days": f"{lines * (days + 8):,}",
                "From the command to the first page": f"{server.seconds_to_start:.1f} s",
                "Peak memory of the web process": f"{server.peak_megabytes():.0f} MB",
                "Slowest page, 95th percentile": f"{max(p95 for p95, _ in times):.0f} ms",
                f"{min(PHONES, len(plant.ballots))} rankings at once": rankings,
            }
    return Figures(whole, [(*time_, count) for time_, count in zip(times, queries.values(), strict=True)])


@contextmanager
def scratch_settings(postgres: str) -> Iterator[Settings]:
    with tempfile.TemporaryDirectory(prefix="ergorota-benchmark-") as folder:
        if not postgres:
            yield Settings(data_dir=Path(folder))
            return
        url, name = make_url(Settings(database_url=postgres).url), f"ergorota_benchmark_{os.getpid()}"
        with create_engine(url, isolation_level="AUTOCOMMIT").connect() as connection:
            connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING 'UTF8'")
            try:
                own = url.set(database=name).render_as_string(hide_password=False)
                yield Settings(data_dir=Path(folder), database_url=own)
            finally:
                connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")


def report(small: Figures, large: Figures, sizes: tuple[int, int]) -> str:
    rows = [f"| | {sizes[0]} lines | {sizes[1]} lines |", "|---|---|---|"]
    rows += [
        f"| {name} | {a} | {b} |"
        for a, (name, b) in zip(small.whole.values(), large.whole.items(), strict=True)
    ]
    rows += ["", f"Each cell gives {sizes[0]} lines → {sizes[1]} lines.", ""]
    rows += ["| page | as | 95th percentile, ms | CPU, ms | queries |", "|---|---|---|---|---|"]
    for (role, path), *both in zip(PAGES, small.pages, large.pages, strict=True):
        cells = " | ".join(f"{a:.0f} → {b:.0f}" for a, b in zip(*both, strict=True))
        rows.append(f"| `{path}` | {role} | {cells} |")
    return "\n".join(rows)


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the application on a large made-up plant.")
    parser.add_argument("--lines", type=int, default=200, help="of 25 workers each")
    parser.add_argument("--days", type=int, default=365, help="of published history")
    parser.add_argument("--requests", type=int, default=40, help="for each page")
    parser.add_argument("--postgres", default="", metavar="URL", help="a server on which to make a database")
    given = parser.parse_args()
    sizes, figures = (max(1, given.lines // 10), given.lines), []
    for lines in sizes:
        with scratch_settings(given.postgres) as settings:
            figures.append(measure(settings, lines, given.days, given.requests))
    model = Path("/proc/cpuinfo").read_text().partition("model name")[2].partition("\n")[0].strip("\t :")
    machine = f"{os.cpu_count()} cores of {model or platform.machine()}, Python {platform.python_version()}"
    print(f"{'PostgreSQL' if given.postgres else 'SQLite'}; {machine}; {given.requests} requests a page.\n")
    print(report(figures[0], figures[1], sizes))


if __name__ == "__main__":
    main()
