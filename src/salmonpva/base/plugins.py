"""Folders in which each module is one choice, found by its name.

A job imports only the choices that its population uses, so it starts sooner and is not made
stale by a change to any other.
"""

import importlib
import pkgutil
from typing import Any


def load(package: str, name: str) -> Any:
    return importlib.import_module(f"{package}.{name}")


def load_all(package: str) -> list[Any]:
    folder = importlib.import_module(package).__path__
    return [load(package, found.name) for found in pkgutil.iter_modules(folder)]
