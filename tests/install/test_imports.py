"""Importing the package defines things and does no work, since every job pays for it."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import salmonpva

PACKAGE = Path(salmonpva.__file__).parent
# These only spell out a constant, such as a grid of values.
NUMPY_CONSTANTS = {"arange", "array", "float32", "geomspace", "linspace", "ones", "sin", "zeros"}
READERS = {"glob", "iterdir", "learned", "open", "read_bytes", "read_text", "rglob"}


def work_on_import(node):
    """The calls outside functions that read files or compute with NumPy."""
    if isinstance(node, ast.FunctionDef | ast.Lambda):
        return
    if isinstance(node, ast.If) and "__name__" in ast.unparse(node.test):
        return
    if isinstance(node, ast.Call):
        called = ast.unparse(node.func)
        name = called.rpartition(".")[2]
        if name in READERS or (called.startswith("np.") and name not in NUMPY_CONSTANTS):
            yield called
    for child in ast.iter_child_nodes(node):
        yield from work_on_import(child)


def test_no_module_reads_files_or_computes_when_it_is_imported():
    found = [
        (file.name, called)
        for file in PACKAGE.rglob("*.py")
        for called in work_on_import(ast.parse(file.read_bytes()))
    ]
    assert not found


@pytest.mark.parametrize(
    "code",
    [
        "import salmonpva.workflow.start, salmonpva.cli.commands.check\n"
        "from salmonpva import api; api.load_study('config/starter.yaml')",
        "import salmonpva.study.report.files, salmonpva.study.report.group.document",
    ],
    ids=["planning", "reports"],
)
def test_jobs_that_fit_nothing_do_not_wait_for_the_statistical_libraries(code):
    command = [sys.executable, "-c", f"{code}\nimport sys; print(*sys.modules)"]
    loaded = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split()
    assert not {"scipy", "statsmodels"} & set(loaded)
