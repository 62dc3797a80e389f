from contextlib import closing

from starlette.testclient import TestClient

from app.settings import Settings
from app.store.database import Database
from app.store.schema import migrate
from benchmarks.made_up_plant import make_plant
from benchmarks.plant_size import count_queries, settle_flags
from tests.fixtures.clients import app_on


def test_no_main_page_asks_more_queries_in_a_larger_plant(tmp_path):
    counts = []
    for lines, workers, days in ((2, 8, 7), (5, 14, 28)):
        settings = Settings(data_dir=tmp_path / str(lines))
        with closing(Database(settings.url)) as database:
            migrate(database)
            plant, client = make_plant(database, lines, workers, days), TestClient(app_on(settings, database))
            settle_flags(client, database, plant)
            counts.append(count_queries(client, database, plant))
    small, large = counts
    assert all(small.values())
    assert {page: (small[page], count) for page, count in large.items() if count > small[page]} == {}
