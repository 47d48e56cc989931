import os
import re
import shlex
import signal
from contextlib import suppress

import pytest
from support.reader import shows
from support.runs import RICKER, make_study, run, start, wait_for
from support.studies import table_bytes

from salmonpva.cli.main import main

pytestmark = pytest.mark.slurm

NAMES = ("Alder", "Birch", "Cedar Creek")
ANALYSES = {
    "ricker": (
        RICKER
        | {
            "replicates": 100,
            "shared_sigma": True,
            "targets": {"low": {"vary": "start", "risk": 0.5}},
        }
    )
}
PAGE = "docs/cluster.md"
RUN, NO_DATABASE = "salmonpva run --workflow-profile slurm *", "--slurm-status-command *"
IMPATIENT = "--slurm-init-seconds-before-status-checks 2 --seconds-between-status-checks 2"
TIME_LIMIT = 900  # seconds


def submission(reader, *options, account=False):
    """The page's command, for a cluster with no accounting database."""
    line = reader.take(RUN, ACCOUNT="root", PARTITION="test")
    if not account:
        line = line.replace("\"slurm_account='root'\" ", "")
        assert "account" not in line
    return " ".join([line, *map(reader.take, (NO_DATABASE, *options)), IMPATIENT])


def jobs_of(slurm):
    """Each one's state and memory, in the order of their submission."""
    listing = slurm("squeue", "--noheader", "--states=all", "--sort=i", "--format=%T %m")
    print(listing)
    return [(state, megabytes(memory)) for state, memory in map(str.split, listing.splitlines())]


def megabytes(memory):
    return float(memory[:-1]) * {"M": 1, "G": 1024}[memory[-1]]


@shows({PAGE: ["salmonpva check", RUN, NO_DATABASE, "--jobs *"]})
def test_slurm_gives_the_local_tables_even_after_a_job_is_cancelled(reader, slurm):
    local = make_study(reader.folder / "local", *NAMES, analyses=ANALYSES)
    cluster = make_study(reader.folder / "on slurm", *NAMES, analyses=ANALYSES, chunk_paths=5000)
    run(local, "tables")

    reader.folder = cluster
    assert "The study can run: 3 populations" in reader.run("salmonpva check")
    process = start(cluster, *shlex.split(submission(reader, "--jobs *", account=True))[2:])
    try:
        running = ("squeue", "--noheader", "--states=running", "--format=%i")
        victim = wait_for(lambda: slurm(*running), TIME_LIMIT).split()[0]
        slurm("scancel", victim)
        assert process.wait(TIME_LIMIT) == 0
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        print((cluster / "run.txt").read_text())

    assert table_bytes(cluster / "results") == table_bytes(local / "results")
    assert len(list(cluster.glob("results/reports/*.pdf"))) == len(NAMES)
    assert main(["verify", str(cluster / "results")]) == 0

    states, memory = zip(*jobs_of(slurm), strict=True)
    assert states.count("CANCELLED") == 1
    assert set(states) == {"CANCELLED", "COMPLETED"}
    assert sorted(memory) == [1000] * (len(memory) - 1) + [2000]


@shows({PAGE: [RUN, NO_DATABASE, "--set-resources *"]})
def test_each_chunk_gets_a_job_of_its_own_with_the_memory_asked_for(reader, slurm):
    make_study(
        reader.folder, "Alder", analyses={"x": RICKER | {"replicates": 80}}, chunk_paths=4096
    )
    reader.shell(submission(reader, "--set-resources *"))
    assert len(list(reader.folder.glob("results/work/Alder/simulations.*"))) == 2
    assert jobs_of(slurm).count(("COMPLETED", 4000)) == 2
    assert main(["verify", str(reader.folder / "results")]) == 0


@shows({PAGE: [RUN, NO_DATABASE]})
def test_a_failing_population_leaves_the_other_its_report(reader, slurm):
    (reader.folder / "own").mkdir()
    (reader.folder / "own" / "report.html").write_text('{{ 1 / (population.name == "Alder") }}')
    make_study(reader.folder, "Alder", "Birch", analyses={}, report={"templates": "own"})
    assert "division by zero" in reader.shell(f"{submission(reader)} --retries 0", status=1)
    assert [file.name for file in reader.folder.glob("results/reports/*.pdf")] == ["Alder.pdf"]


@pytest.mark.parametrize("option", ["--no-such-option", "--output=x"])  # Slurm's, the executor's
@shows({PAGE: [RUN, NO_DATABASE]})
def test_a_job_that_is_refused_ends_the_run_with_its_reason(reader, slurm, option):
    make_study(reader.folder, "Alder", analyses={})
    line = f"{submission(reader)} --set-resources \"fit:slurm_extra='{option}'\""
    assert re.search(f"message: .*{option[2:8]}", reader.shell(line, status=1))
