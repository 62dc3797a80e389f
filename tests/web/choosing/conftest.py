import pytest

from app.store.building import build
from app.store.importing import import_line
from app.store.runs import store_plan
from tests.support import make_line

STATIONS = [
    {"name": "Press", "requires": ["press"], "movements": {"zyxpinch": 3}},
    {"name": "Pack", "movements": {"zyxpinch": 1}},
    {"name": "Glue", "movements": {}},
]
PLAN = {"Ana": ("Press", "Pack"), "Ben": ("Pack", "Glue"), "Cy": ("Glue", "Press"), "Di": (None, None)}


@pytest.fixture
def stored(database):
    """`stored(line)` puts a line in the database, and gives it as it is built from there."""

    def store(line):
        with database.write() as db:
            return build(db, import_line(db, line, medical_access=True, new_line=True).line_id)

    return store


@pytest.fixture
def shop(stored):
    """`shop(cy={…})`: three stations and four people. Ben is not trained for Press, and Di starts late."""

    def make(cy=None, **keys):
        workers = [
            {"name": "Ana", "skills": ["press"], "ranking": ["Press", "Pack", "Glue"]},
            {"name": "Ben", "ranking": ["Pack", "Glue"]},
            {"name": "Cy", "skills": ["press"], "ranking": ["Glue", "Pack", "Press"], **(cy or {})},
            {"name": "Di", "skills": ["press"], "away": [1]},
        ]
        return stored(make_line(STATIONS, workers, **keys))

    return make


@pytest.fixture
def keep(database):
    """`keep(built, Ana=(…))` stores the shop's usual plan with some days replaced, and gives its id."""

    def store(built, by_hand=False, **days):
        with database.write() as db:
            return store_plan(db, None, built, PLAN | days, by_hand=by_hand).id

    return store
