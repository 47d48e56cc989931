"""Copies of the project, for the commands that are typed in a clone."""

import shlex
import shutil
import sys

import yaml

from support.studies import QUICK, ROOT

_NOT_SOURCE = (".git", ".venv", "results", "build", "dist", ".snakemake", "__pycache__", ".*_cache")


def clone(folder):
    """Of the files as they are now, committed or not."""
    return shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(*_NOT_SOURCE, ".hypothesis"))


def set_up_clone(folder):
    """A clone whose `.venv` hands on to this environment, so that make installs nothing."""
    programs = clone(folder) / ".venv" / "bin"
    programs.mkdir(parents=True)
    python = shlex.quote(sys.executable)
    for name, words in {"python": "", "pytest": "-m pytest", "snakemake": "-m snakemake"}.items():
        (programs / name).write_text(f'#!/bin/sh\nexec {python} {words} "$@"\n')
        (programs / name).chmod(0o755)
    (folder / ".venv" / "installed").touch()
    # Should make ever set up regardless, it must not do so in the borrowed environment.
    makefile = folder / "Makefile"
    makefile.write_text(f"override PYTHON := false\n{makefile.read_text()}")
    return folder


def shrink(file, *analyses, **settings):
    """Give a config few paths, and only the named analyses if any are named."""
    config = yaml.safe_load(file.read_text(encoding="utf-8")) | settings
    for name, analysis in list(config["analyses"].items()):
        fitted = analysis["method"] not in ("given", "count_based")
        analysis |= QUICK if fitted else {"replicates": 200}
        if analyses and name not in analyses:
            del config["analyses"][name]
    file.write_text(yaml.safe_dump(config, sort_keys=False), encoding="utf-8")


def code_copy(folder):
    """The workflow and the package, to edit and run with PYTHONPATH. Gives the package."""
    for name in ("src", "workflow", "scripts", "profiles"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    return folder / "src/salmonpva"
