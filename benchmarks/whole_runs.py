"""Whole studies through Snakemake: more cores, more replicates, more populations."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from measure import ROOT, Result
from real_runs import NOAA
from studies import peak_mb, study
from turns import Contestant, race

from salmonpva.base.config_files import read_yaml
from salmonpva.study.settings import load_config

_SELECTIONS = {
    "an ESU of 4 populations": {"groups": ["Upper Columbia River Steelhead DPS"]},
    "an ESU of 21": {"groups": ["Lower Columbia River Chinook Salmon ESU"]},
    "all NOAA populations": {},
}


def _tables(run: Contestant) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in run.folder.glob("results/tables/**/*.csv")}


def noaa() -> Iterator[Result]:
    speed = share = None
    details = ["set NOAA_FILE to NOAA's file"] * 2
    if NOAA.exists():
        config = {"data": {"noaa": str(NOAA.resolve())}}
        with TemporaryDirectory() as scratch:
            two, one = study(scratch, config, 2, turn=3), study(scratch, config, 1, turn=5.5)
            alone = study(scratch, config, 1, turn=4.5)
            alone.command = [sys.executable, str(ROOT / "benchmarks" / "work_alone.py")]
            race(two, one, alone)
            assert _tables(one) == _tables(two), "the tables differ between one core and two"
            work = float((alone.folder / "printed.txt").read_text().split()[-1])
            peak = peak_mb(two)
        speed, share = one.seconds / two.seconds, 1 - work / two.cpu
        details = [
            f"{two.seconds:.0f} s against {one.seconds:.0f} s; CPU {two.cpu:.0f} s against"
            f" {one.cpu:.0f} s; largest job {peak:.0f} MB",
            f"the work alone takes {work:.0f} s",
        ]
    yield Result(
        "all NOAA populations on two cores", "speed on one core", speed, 1.8, True, details[0]
    )
    yield Result(
        "imports and scheduling in that run", "its whole CPU time", share, 1 / 3, False, details[1]
    )


def release() -> Iterator[Result]:
    """Against another checkout, set up by `make setup`, which RELEASE names."""
    against = "CPU time at commit a6900ab"
    for work, select in _SELECTIONS.items():
        if not NOAA.exists() or "RELEASE" not in os.environ:
            yield Result(work, against, None, 1.25, False, "set NOAA_FILE and RELEASE")
            continue
        config = {"data": {"noaa": str(NOAA.resolve())}, "select": select}
        with TemporaryDirectory() as scratch:
            now, then = study(scratch, config, 2, turn=2), study(scratch, config, 2, turn=3)
            then.command[0] = str(Path(os.environ["RELEASE"], ".venv/bin/python").absolute())
            race(now, then)
        detail = f"{now.cpu:.0f} s against {then.cpu:.0f} s"
        yield Result(work, against, now.cpu / then.cpu, 1.25, False, detail)


def _willamette() -> dict[str, Any]:
    config = read_yaml(ROOT / "config" / "config.yaml")
    return config | {"data": {name: str(ROOT / path) for name, path in config["data"].items()}}


def _tenfold(work: str, against: str, usual: Contestant, large: Contestant) -> Result:
    race(usual, large)
    detail = f"{large.seconds:.0f} s against {usual.seconds:.0f} s"
    return Result(work, against, large.seconds / usual.seconds, 11, False, detail)


def replicates() -> Iterator[Result]:
    config = _willamette()
    more = {
        name: config["analyses"][name] | {"replicates": 10 * analysis.replicates}
        for name, analysis in load_config([], config).analyses.items()
    }
    with TemporaryDirectory() as scratch:
        usual = study(scratch, config, 2, turn=2)
        large = study(scratch, config | {"analyses": more}, 2, turn=11)
        work = "Willamette with ten times the replicates"
        yield _tenfold(work, "time of the usual run", usual, large)
        small, big = peak_mb(usual), peak_mb(large)
    peaks = f"{big:.0f} MB against {small:.0f} MB"
    yield Result("the same", "its largest job's memory", big / small, 1.2, False, peaks)
