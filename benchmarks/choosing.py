"""Measures the trade-off, the week and the hand editor against their targets.

python -m benchmarks.choosing [front] [week] [edit]
"""

import argparse
import gc
import statistics
import tempfile
import time
from pathlib import Path

from app.files.line_file import parse_line
from app.main import create_app
from app.settings import Settings
from app.solve import Options, solve
from app.solve.front import find_front
from app.solve.weeks import lines_from, plan_week
from app.store.building import build
from app.store.database import Database
from app.store.importing import import_line
from app.store.runs import store_plan
from app.store.schema import migrate
from benchmarks.made_up_lines import mixed_line
from tests.fixtures.clients import signed_in
from tests.support import case

PROVEN_BEST_DAY = {"mixed-16x4": 656.480}


def front(seconds: float, seeds: int) -> None:
    """Target: at least 10 points, from preference 202 to competence 231, in 20 s."""
    for seed in range(seeds):
        options = Options(seconds=seconds, seed=seed)
        found = find_front(case("preferences-rotating"), ["preference", "competence"], options)
        ends = f"{found.plans[0].scores['preference']:g} and {found.plans[-1].scores['competence']:g}"
        print(
            f"front: {len(found.plans)} points, {sum(found.proven)} proven, ends {ends}, {found.seconds:.1f} s"
        )


def week(seconds: float, seeds: int) -> None:
    """Target on mixed-16x4: at most 75 % of the gap for at most 2 % of the goal, and a lower highest total."""
    runs = [("mixed-16x4", case("mixed-16x4"), seed) for seed in range(seeds)]
    runs += [(f"made up {seed}", parse_line(mixed_line(16, seed=seed)), 0) for seed in range(11, 11 + seeds)]
    for name, line, seed in runs:
        planned = plan_week(lines_from(line, 5), Options(seconds=seconds, seed=seed))
        best = planned.best_alone[0]
        before = [5 * own["fatigue"] for own in best.workers.values()]
        after = [sum(day.workers[key]["fatigue"] for day in planned.days) for key in best.workers]
        gap = (max(after) - min(after)) / (max(before) - min(before))
        cost = statistics.mean(d.objective[0] for d in planned.days) / PROVEN_BEST_DAY.get(
            name, best.objective[0]
        )
        print(
            f"week, {name}: gap {gap:.0%}, goal {cost - 1:+.2%}, highest {max(before):.0f} to {max(after):.0f}"
        )


def edit(seconds: float, seeds: int) -> None:
    """Target: 200 ms at 40 workers. Each request makes a swap and lists the offers for a cell."""
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder))
        database = Database(settings.url)
        migrate(database)
        planner = signed_in(create_app(settings, database), "planner")
        for name in ("mixed-40x4", "mixed-40x8"):
            with database.write() as db:
                built = build(db, import_line(db, case(name), medical_access=True, new_line=True).line_id)
                plan_id = store_plan(db, None, built, solve(built.line, Options(iterations=200)).plan).id
            gc.freeze()  # as the server does once it has started
            times = []
            for worker in range(1, 31):
                address = f"/plans/{plan_id}/edit?do=s0.{worker}.1&cell={worker}.2"
                started = time.perf_counter()
                planner.get(address, headers={"X-Editor": "1"}).raise_for_status()
                times.append(1000 * (time.perf_counter() - started))
            print(f"edit, {name}: median {statistics.median(times):.0f} ms, slowest {max(times[1:]):.0f} ms")
        database.close()


def main() -> None:
    parts = {part.__name__: part for part in (front, week, edit)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; all by default")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    for name in given.parts or parts:
        parts[name](given.seconds, given.seeds)


if __name__ == "__main__":
    main()
