"""What planning, one step on a cluster and the gather cost, in small and large studies."""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import yaml
from measure import Result
from real_runs import NOAA

from salmonpva import api
from salmonpva.base import store

SIZES = (30, 3000)
ANALYSES = {"counts": {"method": "count_based", "replicates": 1}}
GATHER = """
from dataclasses import replace
from salmonpva.base import store
from salmonpva.study.gather import write_tables

record, summary, names = store.WorkFiles(["kept.npz"])["study"]
one = summary.assessment
each = (replace(one, population=replace(one.population, name=name)) for name in names)
write_tables(record, [], (replace(summary, assessment=own) for own in each), "gathered")
print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])
"""
RUN = [sys.executable, "-m", "salmonpva", "run", "tables"]
# Slurm's stand-ins: `sbatch` keeps the job's script and refuses it, and `srun` runs its command.
STAND_INS = {
    "sbatch": "cat > step.sh; exit 1",
    "srun": 'while [ "${1#-}" != "$1" ]; do shift; done; exec "$@"',
    "sinfo": "echo slurm 22.05.8",
} | dict.fromkeys(("sacctmgr", "sshare", "sacct", "squeue", "scontrol", "scancel"), "")


def _study(folder: Path, populations: int) -> dict[str, str]:
    """Forty years of counts each, and few paths. Gives an environment with the stand-ins."""
    (folder / "bin").mkdir(parents=True)
    for name, text in STAND_INS.items():
        (folder / "bin" / name).write_text(f"#!/bin/sh\n{text}\n")
        (folder / "bin" / name).chmod(0o755)
    names, years = [f"Creek {n}" for n in range(populations)], range(1980, 2020)
    counts = pd.MultiIndex.from_product([names, years], names=["population", "year"]).to_frame()
    counts["natural"] = np.random.default_rng(1).lognormal(6, 0.5, len(counts)).round()
    counts.to_csv(folder / "counts.csv", index=False)
    config = {"data": {"escapement": "counts.csv"}, "analyses": ANALYSES}
    (folder / "config.yaml").write_text(yaml.safe_dump(config))
    return os.environ | {"PATH": f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"}


def _cost(command: list[str], folder: Path, env: dict[str, str]) -> float:
    """CPU seconds."""
    with (folder / "printed.txt").open("w") as printed:
        process = subprocess.Popen(command, cwd=folder, env=env, stdout=printed, stderr=printed)
    _, status, used = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise RuntimeError((folder / "printed.txt").read_text())
    return used.ru_utime + used.ru_stime


def _step(folder: Path, env: dict[str, str]) -> float:
    """The script that Slurm was given, as a node runs it. Its tasks' own time is left out."""
    node = env | {"SLURM_JOB_ID": "1", "SLURM_CPUS_PER_TASK": "1"}
    seconds = _cost(["bash", "step.sh"], folder, node)
    logs = "".join(log.read_text() for log in folder.glob("results/logs/fit*/*.log"))
    return seconds - sum(map(float, re.findall(r"([\d.]+) s\n", logs)))


def _gather(folder: Path, env: dict[str, str]) -> float:
    """One population's summary stands for each, so that the others need not be worked out."""
    study = api.load_study(
        {"data": {"escapement": str(folder / "counts.csv")}, "analyses": ANALYSES}
    )
    kept = study._plan.record, study._summary("Creek 0"), study.populations
    store.save(folder / "kept.npz", [("study", kept)])
    _cost([sys.executable, "-c", GATHER], folder, env)
    return int((folder / "printed.txt").read_text()) / 1024


def planning() -> Iterator[Result]:
    """A dry run of NOAA's file, and of ten copies of it under other names."""
    work = "planning ten times NOAA's populations"
    if not NOAA.exists():
        yield Result(work, "CPU time for NOAA's", None, 11, False, "set NOAA_FILE")
        return
    rows, seconds, jobs = pd.read_csv(NOAA, dtype=str, encoding="latin-1"), [], []
    for copies in (1, 10):
        with TemporaryDirectory() as scratch:
            folder = Path(scratch)
            renamed = (
                rows.assign(
                    ESU=rows.ESU + f" {n}",
                    COMMON_POPULATION_NAME=rows.COMMON_POPULATION_NAME + f" {n}",
                )
                for n in range(copies)
            )
            pd.concat(renamed).to_csv(folder / "noaa.csv", index=False)
            (folder / "config.yaml").write_text("data: {noaa: noaa.csv}")
            seconds.append(_cost([*RUN[:-1], "--dry-run"], folder, dict(os.environ)))
            printed = (folder / "printed.txt").read_text()
            jobs.append(int(re.findall(r"(?m)^total +(\d+)", printed)[-1]))
    detail = f"{seconds[1]:.0f} s against {seconds[0]:.0f} s"
    yield Result(work, "CPU time for NOAA's", seconds[1] / seconds[0], 11, False, detail)
    yield Result("the same", "its jobs", jobs[1] / jobs[0], 11, False, f"{jobs[1]} and {jobs[0]}")


def cluster() -> Iterator[Result]:
    with TemporaryDirectory() as scratch:
        studies = {Path(scratch, str(n)): _study(Path(scratch, str(n)), n) for n in SIZES}
        slurm = ["--workflow-profile", "slurm", "--jobs", "1", "--retries", "0"]
        for folder, env in studies.items():
            with subprocess.Popen(
                [*RUN, *slurm], cwd=folder, env=env, stderr=subprocess.PIPE, text=True
            ) as run:
                next(line for line in run.stderr or () if "SLURM sbatch failed" in line)
                run.kill()
        rounds = [[_step(*study) for study in studies.items()] for _ in range(3)]
        small, large = np.min(rounds, axis=0)
        detail = f"{large:.1f} s against {small:.1f} s, apart from its populations' own work"
        work = f"one cluster step among {SIZES[1]:,} populations"
        yield Result(work, f"CPU time among {SIZES[0]}", large / small, 1.2, False, detail)
        small, large = (_gather(*study) for study in studies.items())
        detail = f"{large:.0f} MB against {small:.0f} MB"
        yield Result("gathering their tables", "its memory", large / small, 1.5, False, detail)
