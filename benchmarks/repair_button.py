"""From reporting an absence at 10:30 to seeing the proposed repair, on a real server with its queue.

python -m benchmarks.repair_button [--workers 40] [--times 5]
"""

import argparse
import datetime as dt
import re
import tempfile
import time
from pathlib import Path

import httpx

from app.settings import Settings
from app.store.database import Database
from app.store.schema import migrate
from benchmarks.made_up_plant import make_plant
from benchmarks.plant_size import headers
from benchmarks.served_plant import served

PAUSE_SECONDS = 4  # between absences, in which the server starts its spare process
POLL_SECONDS = 0.5  # as the progress page does


def report_absence(client: httpx.Client, day: str, worker_id: int) -> tuple[float, str]:
    began = time.perf_counter()
    page = client.post(f"{day}/absent", data={"worker": worker_id, "when": "time", "time": "10:30"})
    while not page.raise_for_status().url.path.endswith("/repair"):
        if time.perf_counter() - began > 120:
            raise RuntimeError(f"The repair did not finish: see {page.url}.")
        time.sleep(POLL_SECONDS)
        page = client.get(page.url)
    return time.perf_counter() - began, "; ".join(re.findall("<h2>([^<]+)</h2>", page.text)[:2])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--workers", type=int, default=40)
    parser.add_argument("--times", type=int, default=5, choices=range(1, 8))
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        settings = Settings(data_dir=Path(folder))
        database = Database(settings.url)
        migrate(database)
        plant = make_plant(database, 1, given.workers, days=1)
        database.close()
        cookie = plant.cookies["supervisor"]
        options = {
            "headers": headers(cookie),
            "cookies": {"ergorota-session": cookie},
            "follow_redirects": True,
            "timeout": 60,
        }
        with (
            served(settings) as server,
            httpx.Client(base_url=server.address, trust_env=False, **options) as client,
        ):
            for number in range(given.times):
                time.sleep(PAUSE_SECONDS)
                date = plant.values["today"] + dt.timedelta(number + 1)
                day = f"/published/{plant.values['shift']}/{date}"
                seconds, outcome = report_absence(client, day, plant.ballots[number][0])
                print(f"{seconds:5.2f} s  {outcome}", flush=True)


if __name__ == "__main__":
    main()
