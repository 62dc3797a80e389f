import pytest

from app.store.building import build
from app.store.importing import import_line
from tests.support import make_line


@pytest.fixture
def built(database):
    """Two namesakes and a third worker, whose limitation has a name that nothing else has."""
    line = make_line(
        [
            {"name": "Press", "movements": {"zyxtwist": 2}, "competence_order": ["1", "2", 'Cy "C" O\'Neil']},
            {"name": "1", "movements": {"zyxtwist": 1}},
            {"name": "Lift", "requires": ["qwertylift"], "movements": {}},
        ],
        [
            {"name": "Ana García", "id": "1", "skills": ["qwertylift"]},
            {"name": "Ana García", "id": "2", "skills": ["qwertylift"]},
            {
                "name": 'Cy "C" O\'Neil',
                "limitations": {"zyxtwist": 2},
                "cannot": ["qwertylift"],
                "skills": ["qwertylift"],
            },
        ],
        pins=[{"worker": "1", "period": 1, "station": "Press"}],
        rules={"hours": [{"stations": ["Press"], "workers": ["2"], "max_minutes": 240}]},
    )
    with database.write() as db:
        return build(db, import_line(db, line, medical_access=True).line_id)
