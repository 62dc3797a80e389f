"""A real `ergorota serve` on loopback, and what Linux says about its time and memory."""

import os
import re
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx

from app.settings import Settings


@dataclass(frozen=True)
class Server:
    address: str
    pid: int
    seconds_to_start: float

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) * 1024 / 1e6


@contextmanager
def served(settings: Settings) -> Iterator[Server]:
    """With the default settings, its rate limit included."""
    own = {"ERGOROTA_DATA_DIR": str(settings.data_dir), "ERGOROTA_DATABASE_URL": settings.database_url}
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("ERGOROTA_")}
    inherited.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed program is compiled
    command = [sys.executable, "-m", "app.cli", "serve", "--port", "0"]
    with httpx.Client(trust_env=False, timeout=60) as client:
        began = time.perf_counter()
        process = subprocess.Popen(
            command, env=inherited | own, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        )
        try:
            found = process.stdout and re.search(r"http://\S+", process.stdout.readline())
            if not found:
                raise RuntimeError("The server did not start.")
            client.get(f"{found[0]}/sign-in").raise_for_status()
            yield Server(found[0], process.pid, time.perf_counter() - began)
        finally:
            process.terminate()
            process.communicate()
