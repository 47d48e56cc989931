"""Rules on the shape of the package that the linters cannot state."""

import dataclasses
import importlib
import inspect
from graphlib import TopologicalSorter

import grimp
import pytest

MOST_POSITIONAL = 6


@pytest.fixture(scope="module")
def graph():
    """It includes the imports within functions, and those made only for type checking."""
    return grimp.build_graph("salmonpva", cache_dir=None)


def test_no_modules_import_one_another_in_a_circle(graph):
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    TopologicalSorter(imports).prepare()  # raises a CycleError that lists the circle


def test_no_dataclass_takes_a_long_list_of_positional_arguments(graph):
    modules = map(importlib.import_module, graph.modules - {"salmonpva.__main__"})
    positional = {
        found: sum(field.init and not field.kw_only for field in dataclasses.fields(found))
        for module in modules
        for _, found in inspect.getmembers(module, inspect.isclass)
        if dataclasses.is_dataclass(found) and found.__module__ == module.__name__
    }
    assert positional
    assert [found for found, count in positional.items() if count > MOST_POSITIONAL] == []
