"""Small studies on disk, for tests that run the workflow itself."""

import hashlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import yaml

from salmonpva.workflow.files import StudyFiles
from support.studies import QUICK, ROOT, command, rivers, save_config, write_tables

RICKER = {"method": "bayesian_ricker", **QUICK}
SNAKEFILE = ("--snakefile", ROOT / "Snakefile")


def make_study(folder, *names, **settings):
    """A study with relative paths, so that its folder can be copied."""
    data = {table: f"data/{table}.csv" for table in write_tables(folder / "data", **rivers(*names))}
    save_config(folder, {"data": data, "analyses": {"ricker": RICKER}} | settings)
    return folder


def run(folder, *words, **options):
    return command(folder, "salmonpva", "run", *words, "--cores", 1, **options)


def start(folder, *words):
    """Begin `salmonpva run` in a process group of its own, with its output in `run.txt`."""
    with (folder / "run.txt").open("w") as output:
        return subprocess.Popen(
            [sys.executable, "-m", "salmonpva", "run", *map(str, words)],
            cwd=folder,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )


def wait_for(condition, seconds=200):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.01)
    return found


def configure(folder, **settings):
    config = yaml.safe_load((folder / "config.yaml").read_text(encoding="utf-8"))
    save_config(folder, config | settings)


def set_count(folder, population, year, natural):
    """Gives the count that was there."""
    file = folder / "data" / "escapement.csv"
    table = pd.read_csv(file)
    row = (table.population == population) & (table.year == year)
    before, table.loc[row, "natural"] = table.natural[row].item(), natural
    table.to_csv(file, index=False)
    return before


def stamps(results):
    """When each file was last written."""
    return {
        file.relative_to(results).as_posix(): file.stat().st_mtime_ns
        for file in results.rglob("*")
        if file.is_file()
    }


def work_since(before, results):
    """The jobs that have written a log since `stamps`, such as 'fit Alder'."""
    logs = (Path(path) for path, stamp in stamps(results).items() if before.get(path) != stamp)
    return {f"{log.parent.name} {log.name.split('.')[0]}" for log in logs if log.suffix == ".log"}


def published(results):
    """The bytes of all that a reader or an auditor would open."""
    return {
        path: (results / path).read_bytes()
        for path in stamps(results)
        if not path.startswith(("work/", "logs/"))
    }


def digests_of(config):
    """The digest in the name of each work file that follows straight from the study."""
    files = StudyFiles(config)
    names = (path.relative_to(files.work).as_posix().split(".") for path in files.records)
    return {stem: digest for stem, digest, _ in names}


def manifest_of(results):
    return json.loads((results / "audit/manifest.json").read_text(encoding="utf-8"))


def sha256(file):
    return hashlib.sha256(file.read_bytes()).hexdigest()


def forge(results, path):
    """Make the manifest agree with an edited file."""
    manifest = manifest_of(results)
    manifest["outputs"][path]["sha256"] = sha256(results / path)
    (results / "audit/manifest.json").write_text(json.dumps(manifest))


def forget_times(folder):
    """Give every file one date, as some archives and file transfers do."""
    for file in folder.rglob("*"):
        os.utime(file, (1e9, 1e9))
