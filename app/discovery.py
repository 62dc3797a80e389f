"""Finds the modules of a package, so that a new score, hazard, page or command is one new file."""

import importlib
import pkgutil
from types import ModuleType


def modules_in(package: str) -> list[ModuleType]:
    """Import and return a package's direct children, in order of name."""
    paths = importlib.import_module(package).__path__
    names = sorted(found.name for found in pkgutil.iter_modules(paths))
    return [importlib.import_module(f"{package}.{name}") for name in names]
