"""Our own code needs nothing that Windows lacks.

This runs on the system at hand. It shows nothing of Windows' paths, shells or locks, and libraries
may still import the blocked modules, since on Windows they would choose others.
"""

import os
import subprocess
import sys
from pathlib import PureWindowsPath

import pytest
from support.runs import RICKER, run
from support.studies import command, river, save_config, write_tables

from salmonpva.base import files
from salmonpva.cli.main import main

# Python loads this into every process of the run. Scripts and the workbook reader are `__main__`.
SITE = """
import builtins, os, sys

def guarded(name, globals=None, *rest, real=builtins.__import__, **named):
    importer = (globals or {}).get("__name__") or ""
    if name in ("fcntl", "resource", "pwd", "grp") and importer.startswith(OURS):
        with open(os.path.join(os.path.dirname(__file__), "blocked.txt"), "a") as log:
            print(os.path.basename(globals.get("__file__", "")), name, file=log)
        raise ModuleNotFoundError(f"No module named {name!r}")
    return real(name, globals, *rest, **named)

OURS = ("salmonpva", "__main__", "snakemake.workflow")  # the last runs the Snakefile
builtins.__import__ = guarded
vars(os).pop("uname", None)
"""


@pytest.mark.workflow
def test_a_study_runs_without_the_posix_modules(tmp_path):
    site, folder = tmp_path / "site", tmp_path / "Ann's study & more"
    site.mkdir()
    (site / "sitecustomize.py").write_text(SITE)
    paths = filter(None, [str(site), os.environ.get("PYTHONPATH")])
    # NumPy calls os.uname on Linux, unless this is set.
    env = {"PYTHONPATH": os.pathsep.join(paths), "NUMPY_MADVISE_HUGEPAGE": "0"}
    probe = [sys.executable, "-c", "import os; assert not hasattr(os, 'uname'); import fcntl"]
    said = subprocess.run(probe, env=os.environ | env, capture_output=True, text=True).stderr
    assert "No module named 'fcntl'" in said
    (site / "blocked.txt").unlink()

    tables = river()
    data = write_tables(folder, ages=tables["ages"], harvest=tables["harvest"])
    tables["escapement"].to_excel(folder / "my counts.xlsx", index=False)
    data["escapement"] = "my counts.xlsx"
    save_config(folder, {"data": data, "analyses": {"ricker": RICKER}, "results": "my results"})
    assert "Alder: " in run(folder, env=env)
    assert (folder / "my results/reports/Alder.html").exists()
    command(folder, "salmonpva", "verify", "my results", env=env)
    # The workbook reader limits its memory where it can, and goes on where it cannot.
    assert set((site / "blocked.txt").read_text().splitlines()) == {"calamine.py resource"}


@pytest.mark.parametrize("path", [r"C:\x", "C:x", r"tables\..\..\x", r"\\host\share\x", r"\x"])
def test_a_windows_path_cannot_lead_out_of_a_folder(monkeypatch, path):
    monkeypatch.setattr(files, "PurePath", PureWindowsPath)
    assert files.is_inside("tables/risk.csv")
    assert not files.is_inside(path)


def test_init_quotes_its_folder_for_the_command_prompt(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("salmonpva.cli.commands.init.sys", type("Sys", (), {"platform": "win32"}))
    assert main(["init", "my study"]) == 0
    assert '  cd "my study"\n' in capsys.readouterr().out
