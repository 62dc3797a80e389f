import pytest

from app.store.database import Database
from app.store.tables import all_tables


@pytest.fixture
def session(tmp_path):
    database = Database(f"sqlite:///{tmp_path}/plant.sqlite")
    all_tables().create_all(database.engine.execution_options(writing=True))
    with database.write() as session:
        yield session
    database.close()
