import os
import re
import resource
import signal
import subprocess
import sys
from contextlib import suppress

import pytest
from support.runs import (
    configure,
    make_study,
    published,
    run,
    set_count,
    stamps,
    start,
    wait_for,
)
from support.studies import table_bytes

from salmonpva.base.files import replacing
from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = make_study(tmp_path_factory.mktemp("undisturbed"), "Alder")
    run(folder, "tables")
    return table_bytes(folder / "results")


def kill(process, group):
    with suppress(ProcessLookupError):
        (os.killpg if group else os.kill)(process.pid, signal.SIGKILL)
    process.wait()


# Each moment is the first sight of a file.
MOMENTS = [
    "work/_study/lock",
    "logs/fit/*.log",
    "work/Alder/simulations.*.npz",
    "logs/gather_tables/*.log",
    "tables/*.csv",
    "logs/manifest_of_tables/*.log",
]


@pytest.mark.parametrize("moment", MOMENTS)
def test_a_killed_run_is_finished_by_the_same_command(moment, tmp_path, undisturbed):
    results = make_study(tmp_path, "Alder") / "results"
    process = start(tmp_path, "tables", "--cores", 1)
    try:
        wait_for(lambda: any(results.glob(moment)) or process.poll() is not None)
        kill(process, group=MOMENTS.index(moment) % 3 != 1)  # at times its jobs live on
        assert process.returncode == -signal.SIGKILL or moment == MOMENTS[-1]  # a close race
        assert table_bytes(results).items() <= undisturbed.items()  # none is half written
        run(tmp_path, "tables")
    finally:
        kill(process, group=True)
    assert table_bytes(results) == undisturbed
    assert main(["verify", str(results)]) == 0
    assert not list(results.rglob("*.partial"))


def test_a_second_run_is_refused_while_the_first_is_alive(tmp_path, undisturbed):
    results = make_study(tmp_path, "Alder") / "results"
    first = start(tmp_path, "tables", "--cores", 1)
    try:
        wait_for(lambda: any(results.glob("logs/fit/*.log")))
        os.killpg(first.pid, signal.SIGSTOP)
        before = stamps(results)
        said = run(tmp_path, "tables", ok=False)
        assert "Another run is writing to results." in said
        assert "Traceback" not in said
        assert "simulate" in run(tmp_path, "tables", "-n")
        assert stamps(results) == before
        os.killpg(first.pid, signal.SIGCONT)
        assert first.wait(200) == 0
    finally:
        kill(first, group=True)
    assert table_bytes(results) == undisturbed


def run_with_room_for(size, folder):
    """As on a disk that is nearly full. Gives the errors."""
    done = subprocess.run(
        [sys.executable, "-m", "salmonpva", "run", "--cores", "1"],
        cwd=folder,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)),
    )
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    return done.stderr


def test_a_failed_write_is_explained_and_the_next_run_recovers(study):
    results = study / "results"
    configure(study, title="Another title")
    assert f"Could not read or write {study}: File too large" in run_with_room_for(0, study)
    said = run_with_room_for(100_000, study)
    assert re.search(r"Could not read or write results/\S*/Alder\.html: File too large", said)
    assert "reports/Alder.html" not in published(results)  # neither half written nor out of date
    run(study)
    assert main(["verify", str(results)]) == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_disk_leaves_the_earlier_file_whole_and_is_blamed_on_the_right_one(tmp_path):
    file = tmp_path / "risk.csv"
    file.write_text("earlier")
    with pytest.raises(OSError, match="No space") as error, replacing(file) as scratch:
        scratch.symlink_to("/dev/full")
        scratch.write_text("later")
    assert error.value.filename == str(file)
    assert [(f.name, f.read_text()) for f in tmp_path.iterdir()] == [("risk.csv", "earlier")]


@pytest.mark.parametrize("lost", ["tables/risk.csv", "audit/manifest.json"])
def test_a_damaged_work_file_is_named(study, lost):
    summary = study / "results/work/Alder/summaries.npz"
    was = summary.stat()
    summary.write_bytes(summary.read_bytes()[:100])
    os.utime(summary, ns=(was.st_atime_ns, was.st_mtime_ns))
    (study / "results" / lost).unlink()
    said = run(study, "tables", ok=False)
    assert f"{summary.name} is damaged. Delete it" in said
    assert "Traceback" not in said


def test_a_failing_population_costs_no_other_its_report(study, capsys):
    results = study / "results"
    before = published(results)
    (study / "own").mkdir()
    (study / "own/report.html").write_text('new {{ 1 / (population.name == "Birch") }}')
    configure(study, report={"templates": "own"})
    set_count(study, "Birch", 2000, 77)
    said = run(study, ok=False)
    assert re.search("'report' failed for Alder.*division by zero", said)
    after = published(results)
    assert after["reports/Birch.html"].startswith(b"new 1")
    assert before.keys() - after.keys() == {"reports/Alder.html", "reports/Alder.pdf"}
    assert main(["verify", str(results)]) == 1
    assert "part old and part new" in capsys.readouterr().out
