"""As near as Linux comes to Windows, which lacks these modules. The README says how near."""

import os

import pytest
from support.runs import make_study, run
from support.studies import command

# psutil's Linux half needs them, and is not the half that Windows loads.
BLOCK = """
import os, sys
import psutil
sys.modules.update(dict.fromkeys(["fcntl", "resource", "pwd", "grp", "termios"]))
del os.uname
"""


@pytest.mark.workflow
def test_a_study_runs_and_is_verified_without_posix_modules(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(BLOCK)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("NUMPY_MADVISE_HUGEPAGE", "0")  # or, on Linux alone, it calls os.uname
    monkeypatch.setenv("USERNAME", "someone")  # as Windows does
    study = make_study(tmp_path / "study", "Alder")
    assert "fcntl" in command(study, "timeit", "-n1", "import fcntl", ok=False)
    run(study)
    assert (study / "results/reports/Alder.pdf").read_bytes().startswith(b"%PDF")
    command(study, "salmonpva", "verify", "results")
