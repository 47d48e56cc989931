"""What can be shown of a cluster run with no cluster. tests/cluster has a real one."""

import os
import re

import pytest
import yaml
from support.runs import RICKER, make_study
from support.studies import ROOT, command

SLURM = ("salmonpva", "run", "--workflow-profile", "slurm")


def test_the_slurm_profile_keeps_the_default_profiles_guards_and_groups_every_small_job():
    default, slurm = (
        yaml.safe_load((ROOT / "profiles" / name / "profile.yaml").read_text(encoding="utf-8"))
        for name in ("default", "slurm")
    )
    del default["scheduler-subsample"]  # a cluster takes all the ready jobs at once
    assert default.items() <= slurm.items()
    rules = "".join(file.read_text(encoding="utf-8") for file in ROOT.glob("workflow/rules/*"))
    for rule in rules.split("\nrule ")[1:]:
        assert all(part in rule for part in ("log:", "benchmark:", "mem_mb=", "runtime=")), rule
        if "localrule" not in rule:
            assert "{population}" not in rule or rule.partition(":")[0] in slurm["groups"], rule


@pytest.fixture
def no_real_slurm(tmp_path):
    """An environment whose Slurm knows one account, and does nothing."""
    (tmp_path / "bin").mkdir()
    for name in ("sacctmgr", "sshare", "sacct", "sbatch", "sinfo", "squeue", "scontrol", "scancel"):
        says = {"sacctmgr": "echo 12345", "sinfo": "echo slurm 22.05.8"}.get(name, "")
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{says}\n")
        (tmp_path / "bin" / name).chmod(0o755)
    return {"PATH": f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}"}


def test_a_wrong_account_is_refused_before_any_job(tmp_path, no_real_slurm):
    make_study(tmp_path, "Alder")
    account = ("--default-resources", "slurm_account='54321'")
    said = command(tmp_path, *SLURM, *account, ok=False, env=no_real_slurm)
    assert re.search("Slurm would not take the jobs.*54321.*12345", said)
    assert "Traceback" not in said
    assert not list(tmp_path.glob("results/**/*.pkl"))


def test_the_time_asked_for_grows_with_the_paths(tmp_path, no_real_slurm):
    (tmp_path / "slurm").mkdir()  # a folder of this name is not the profile
    vast = RICKER | {"draws": 1000, "replicates": 20_000}
    make_study(tmp_path, "Alder", analyses={"x": vast}, chunk_paths=10**7)
    said = command(tmp_path, *SLURM, "--dry-run", env=no_real_slurm)
    assert re.findall(r"rule simulate:.*?runtime=(\d+)", said, re.DOTALL) == ["7", "7"]


def test_a_mistyped_profile_is_refused_and_not_run_on_the_login_node(tmp_path):
    make_study(tmp_path, "Alder")
    said = command(tmp_path, *SLURM[:-1], "slrum", "--jobs", 20, ok=False)
    assert re.search("no workflow profile 'slrum'.*'slurm'", said)
