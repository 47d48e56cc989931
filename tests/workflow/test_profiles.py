"""What can be shown of a cluster run with no cluster. tests/cluster has a real one."""

import os
import re
import signal

import pytest
import yaml
from support.runs import RICKER, make_study, start, wait_for
from support.studies import ROOT, command

pytestmark = pytest.mark.workflow

SLURM = ("salmonpva", "run", "--workflow-profile", "slurm")


def test_the_slurm_profile_keeps_the_default_profiles_guards_and_every_job_says_what_it_needs():
    default, slurm = (
        yaml.safe_load((ROOT / "profiles" / name / "profile.yaml").read_text(encoding="utf-8"))
        for name in ("default", "slurm")
    )
    del default["scheduler-subsample"]  # a cluster takes all the ready jobs at once
    assert default.items() <= slurm.items()
    rules = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("workflow/rules/*"))
    for rule in rules.split("\nrule ")[1:]:
        if "localrule" not in rule:
            assert all(part in rule for part in ("log:", "benchmark:", "mem_mb=", "runtime=")), rule


@pytest.fixture
def no_real_slurm(tmp_path):
    """An environment whose Slurm knows one account, and takes no job."""
    (tmp_path / "bin").mkdir()
    says = {"sacctmgr": "echo 12345", "sinfo": "echo slurm 22.05.8"}
    says["sbatch"] = "echo 'sbatch: error: unrecognized option' >&2; exit 1"
    for name in ("sacctmgr", "sshare", "sacct", "sbatch", "sinfo", "squeue", "scontrol", "scancel"):
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{says.get(name, '')}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    return {"PATH": f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}"}


@pytest.mark.parametrize(
    ("resource", "error"),
    [
        ("slurm_account='54321'", "54321"),
        ("slurm_extra='--output=x'", "output"),  # which the executor keeps for itself
        ("slurm_extra='--no-such-option'", "unrecognized option"),
    ],
)
def test_an_error_in_submitting_is_shown_at_once(
    tmp_path, no_real_slurm, monkeypatch, resource, error
):
    """The executor then takes 40 seconds to end, which tests/cluster waits for."""
    monkeypatch.setenv("PATH", no_real_slurm["PATH"])
    make_study(tmp_path, "Alder", analyses={})
    process = start(tmp_path, *SLURM[2:], "--default-resources", resource)
    try:
        wait_for(lambda: re.search(f"message: .*{error}", (tmp_path / "run.txt").read_text()))
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()
    assert not list(tmp_path.glob("results/**/fits.npz"))


def test_the_time_asked_for_grows_with_the_paths(tmp_path, no_real_slurm):
    (tmp_path / "slurm").mkdir()  # a folder of this name is not the profile
    vast = RICKER | {"draws": 1000, "replicates": 20_000}
    make_study(tmp_path, "Alder", analyses={"x": vast}, chunk_paths=10**7)
    said = command(tmp_path, *SLURM, "--dry-run", env=no_real_slurm)
    assert re.findall(r"rule simulate:.*?runtime=(\d+)", said, re.DOTALL) == ["10", "10"]


def test_a_mistyped_profile_is_refused_and_not_run_on_the_login_node(tmp_path):
    make_study(tmp_path, "Alder")
    said = command(tmp_path, *SLURM[:-1], "slrum", "--jobs", 20, ok=False)
    assert re.search("no workflow profile 'slrum'.*'slurm'", said)
