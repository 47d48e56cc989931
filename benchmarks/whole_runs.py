"""Whole studies through Snakemake: more cores, more replicates, more populations."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import yaml
from measure import ROOT, Result

from salmonpva import api
from salmonpva.base.tables import Tables
from salmonpva.config.load import load_config, read_yaml
from salmonpva.output.gather import write_tables
from salmonpva.report.pdf import to_pdf
from salmonpva.report.population import render_report

NOAA = Path(
    os.environ.get("NOAA_FILE", ROOT.parent / "shared/data/noaa/PNW_Listed_Salmonids_2016.csv")
)


@dataclass(frozen=True)
class Usage:
    seconds: float
    cpu: float
    peak_mb: float  # of the largest job
    tables: dict[str, bytes]


def _run(config: dict[str, Any], cores: int) -> Usage:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "config.yaml").write_text(
            yaml.safe_dump(config | {"results": "results"}, sort_keys=False)
        )
        command = [sys.executable, "-m", "salmonpva", "run", "--cores", str(cores)]
        # Snakemake's own work must not spill onto a core that the run was not given.
        allowed = sorted(os.sched_getaffinity(0))[:cores]
        before, started = os.times(), time.perf_counter()
        subprocess.run(
            command,
            cwd=folder,
            check=True,
            capture_output=True,
            preexec_fn=lambda: os.sched_setaffinity(0, allowed),
        )
        seconds, after = time.perf_counter() - started, os.times()
        cpu = (
            after.children_user
            + after.children_system
            - before.children_user
            - before.children_system
        )
        jobs = pd.concat(
            pd.read_csv(path, sep="\t") for path in Path(folder, "results/logs").rglob("*.tsv")
        )
        tables = {
            path.name: path.read_bytes() for path in Path(folder, "results/tables").glob("*.csv")
        }
        return Usage(seconds, cpu, jobs.max_rss.max(), tables)


def _work_alone(config: dict[str, Any]) -> float:
    """CPU seconds for the same tables and reports in this process, where all is imported."""
    started, study = time.process_time(), api.load_study(config)

    def summaries() -> Iterator[Any]:
        for name in study.populations:
            summary = study._summary(name)
            to_pdf(render_report(summary, study._plan.front, ""))
            yield summary

    with tempfile.TemporaryDirectory() as folder:
        write_tables(study._plan.record, Tables(), summaries(), Path(folder))
    return time.process_time() - started


def noaa() -> Iterator[Result]:
    speed = share = None
    details = ["set NOAA_FILE to NOAA's file"] * 2
    if NOAA.exists():
        config = {"data": {"noaa": str(NOAA.resolve())}}
        two, one, work = _run(config, 2), _run(config, 1), _work_alone(config)
        assert one.tables == two.tables, "the tables differ between one core and two"
        speed, share = one.seconds / two.seconds, 1 - work / two.cpu
        details = [
            f"{two.seconds:.0f} s against {one.seconds:.0f} s; largest job {two.peak_mb:.0f} MB",
            f"{two.cpu:.0f} s of CPU, of which the work alone takes {work:.0f} s",
        ]
    yield Result(
        "all NOAA populations on two cores", "speed on one core", speed, 1.8, True, details[0]
    )
    yield Result(
        "imports and scheduling in that run", "its whole CPU time", share, 1 / 3, False, details[1]
    )


def _willamette() -> dict[str, Any]:
    config = read_yaml(ROOT / "config" / "config.yaml")
    return config | {"data": {name: str(ROOT / path) for name, path in config["data"].items()}}


def replicates() -> Iterator[Result]:
    config = _willamette()
    more = {
        name: config["analyses"][name] | {"replicates": 10 * analysis.replicates}
        for name, analysis in load_config([], config).analyses.items()
    }
    usual, large = _run(config, 2), _run(config | {"analyses": more}, 2)
    work = "Willamette with ten times the replicates"
    times, peaks = (
        f"{large.seconds:.0f} s against {usual.seconds:.0f} s",
        f"{large.peak_mb:.0f} MB against {usual.peak_mb:.0f} MB",
    )
    yield Result(work, "time of the usual run", large.seconds / usual.seconds, 11, False, times)
    yield Result(
        "the same", "its largest job's memory", large.peak_mb / usual.peak_mb, 1.2, False, peaks
    )


def populations() -> Iterator[Result]:
    """Copies of the Willamette populations, under the default analyses."""

    def run(copies: int) -> Usage:
        with tempfile.TemporaryDirectory() as folder:
            data = {}
            for name, path in _willamette()["data"].items():
                table = pd.read_csv(path)
                named = [column for column in ("population", "group") if column in table]
                each = [
                    table.assign(**{c: table[c] + f" {n}" for c in named})
                    for n in range(copies if named else 1)
                ]
                data[name] = str(Path(folder, f"{name}.csv"))
                pd.concat(each).to_csv(data[name], index=False)
            return _run({"data": data}, 2)

    usual, large = run(1), run(10)
    detail = f"{large.seconds:.0f} s against {usual.seconds:.0f} s"
    yield Result("30 populations", "time of 3", large.seconds / usual.seconds, 11, False, detail)


def cores_in_turns() -> Iterator[Result]:
    """One ESU, in short alternating runs, so that a machine whose speed drifts favours neither."""
    speed = share = None
    details = ["set NOAA_FILE to NOAA's file"] * 2
    if NOAA.exists():
        select = {"groups": "Middle Columbia River Steelhead DPS"}
        config = {"data": {"noaa": str(NOAA.resolve())}, "select": select}
        first, one, second = (_run(config, cores) for cores in (2, 1, 2))
        work, two = _work_alone(config), (first.seconds + second.seconds) / 2
        speed, share = one.seconds / two, 1 - work / one.cpu
        details = [
            (
                f"{first.seconds:.0f} s and {second.seconds:.0f} s against {one.seconds:.0f} s; "
                f"CPU {first.cpu:.0f} s and {second.cpu:.0f} s against {one.cpu:.0f} s"
            ),
            f"the work alone takes {work:.0f} s",
        ]
    yield Result(
        "15 NOAA populations on two cores", "speed on one core", speed, 1.8, True, details[0]
    )
    yield Result(
        "imports and scheduling on one core", "its whole CPU time", share, 1 / 3, False, details[1]
    )
