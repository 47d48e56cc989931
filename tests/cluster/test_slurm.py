import os
import signal
from contextlib import suppress

import pytest
from support.runs import RICKER, make_study, run, start, wait_for
from support.studies import table_bytes

from salmonpva.cli.main import main

pytestmark = pytest.mark.slurm

NAMES = ("Alder", "Birch", "Cedar Creek")
ANALYSES = {
    "ricker": RICKER
    | {"replicates": 100, "shared_sigma": True, "targets": {"low": {"vary": "start", "risk": 0.5}}}
}
OPTIONS = """
    --workflow-profile slurm --default-resources slurm_partition=test
    --slurm-no-account --slurm-status-command squeue
    --slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2
"""
TIME_LIMIT = 900  # seconds


def test_slurm_gives_the_local_tables_even_after_a_job_is_cancelled(slurm, tmp_path):
    local = make_study(tmp_path / "local", *NAMES, analyses=ANALYSES)
    cluster = make_study(tmp_path / "on slurm", *NAMES, analyses=ANALYSES, chunk_paths=5000)
    run(local, "tables")

    process = start(cluster, *OPTIONS.split())
    try:
        wait_for(lambda: any(cluster.glob("results/work/*/fit.*")) or process.poll(), TIME_LIMIT)
        [victim] = slurm("squeue", "--noheader", "--format=%i").split()
        slurm("scancel", victim)
        assert process.wait(TIME_LIMIT) == 0
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        print((cluster / "run.txt").read_text())

    assert table_bytes(cluster / "results") == table_bytes(local / "results")
    assert len(list(cluster.glob("results/reports/*.pdf"))) == len(NAMES)
    assert main(["verify", str(cluster / "results")]) == 0

    listing = slurm("squeue", "--noheader", "--states=all", "--sort=i", "--format=%i %T %m")
    print(listing)
    jobs = [line.split() for line in listing.splitlines()]
    # The shared fits, the populations twice over, the tables and the index.
    assert sorted(state for _, state, _ in jobs) == ["CANCELLED"] + ["COMPLETED"] * 4
    cancelled, retried = (megabytes(memory) for _, _, memory in jobs[1:3])
    assert retried == 2 * cancelled


def megabytes(memory):
    return float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]]
