"""An empty workbook to fill in. Its examples are made up, and are passed over when it is read."""

import datetime as dt

from app.files.tables.writer import write_workbook
from app.files.workbook.contents import Contents
from app.files.workbook.export import sheets_of
from app.files.workbook.reader import default_periods


def _example(today: dt.date) -> Contents:
    data = {
        "periods": default_periods(),
        "rules": {"high_bars_high": True},
        "goal": [{"fatigue": 1}],
        "hazards": {"noise": {"kind": "noise", "standard": "eu"}},
        "stations": [
            {
                "name": "Press 1",
                "requires": ["press licence"],
                "risk": {"repetitiveness": "high"},
                "movements": {"neck flexion": 2, "neck extension": 0, "neck turning": 1},
                "exposure": {"noise": 87.5},
            },
            {"name": "Packing", "crew": 2, "risk": {"repetitiveness": "low"}, "exposure": {"noise": 74}},
        ],
        "workers": [
            {
                "name": "Ana García",
                "id": "007",
                "skills": ["press licence", "forklift"],
                "ranking": ["Packing", "Press 1"],
            },
            {
                "name": "Ben Okafor",
                "id": "012",
                "skills": ["forklift"],
                "away": [4],
                "limits": {"noise": 0.5},
            },
        ],
        "pins": [{"worker": "007", "period": 1, "station": "Press 1"}],
    }
    until = today + dt.timedelta(weeks=6)
    restriction = {
        "worker": "012",
        "first": str(today),
        "last": str(until),
        "limitations": {"neck flexion": 2},
    }
    return Contents(data, {"007": {"forklift": dt.date(today.year + 1, 12, 31)}}, [restriction])


def template(today: dt.date) -> bytes:
    return write_workbook(sheets_of(_example(today), examples=True))
