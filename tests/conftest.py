"""Fixtures for all tests. Those that need a database are marked `database`, and browser tests `browser`."""

import os

import pytest

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

pytest_plugins = [f"tests.fixtures.{name}" for name in ("databases", "clients", "browsers", "processes")]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "settings" in item.fixturenames:
            item.add_marker("database")
        if "browser" in item.fixturenames:
            item.add_marker("browser")
