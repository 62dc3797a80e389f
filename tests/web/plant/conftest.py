import pytest

from tests.web.plant.pages import Plant


@pytest.fixture
def plant(database):
    """Ana and Ben at Press and Pack, for two periods."""
    return Plant(database)
