"""Small lines for tests, and the case files."""

import json
from pathlib import Path

from app.files.line_file import parse_line, parse_plan

ROOT = Path(__file__).parent.parent
TWO_HOUR_PERIODS = [("08:00", "10:00"), ("10:00", "12:00"), ("13:00", "15:00"), ("15:00", "17:00")]


def case_path(name):
    """The papers' lines ship in the package for the demo. All other cases are in tests/cases."""
    shipped = next((ROOT / "app").rglob(f"{name}.json"), None)
    return shipped or ROOT / "tests" / "cases" / f"{name}.json"


def case_data(name):
    return json.loads(case_path(name).read_text(encoding="utf-8"))


def case(name, **changes):
    return parse_line(case_data(name) | changes)


def published_plan(name, line):
    return parse_plan(case_data(name), line)


def line_data(stations, workers, periods=2, **keys):
    """Stations and workers may be bare names. Periods may be a number of two-hour ones, or (start, end) pairs."""
    times = TWO_HOUR_PERIODS[:periods] if isinstance(periods, int) else periods
    return {
        "format": 1,
        "name": "Made-up line",
        "periods": [{"start": start, "end": end} for start, end in times],
        "stations": [{"name": part} if isinstance(part, str) else part for part in stations],
        "workers": [{"name": part} if isinstance(part, str) else part for part in workers],
        **keys,
    }


def make_line(stations, workers, periods=2, **keys):
    return parse_line(line_data(stations, workers, periods, **keys))
