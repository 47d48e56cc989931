"""A results folder from the other side of a dispute is only data."""

import json
import shutil

import numpy as np
import pytest
import yaml
from support.runs import configure, forge, manifest_of, run, sha256

from salmonpva.base import store
from salmonpva.base.lazy_module import LazyModule
from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow


def plant(results, path, text):
    """Put a file in the folder, and list it among the manifest's inputs."""
    (results / path).parent.mkdir(parents=True, exist_ok=True)
    (results / path).write_text(text)
    manifest = manifest_of(results)
    listed = {"file": path, "copy": path, "sha256": sha256(results / path), "named_by": []}
    manifest["inputs"].append(listed)
    (results / "audit/manifest.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize(
    "path", ["audit/salmonpva.py", "audit/profiles/default/profile.yaml", "audit/inputs/../x.py"]
)
def test_an_input_listed_outside_the_copies_is_refused(study, capsys, path):
    plant(study / "results", path, f"open({str(study / 'ran')!r}, 'w')")
    assert main(["verify", str(study / "results"), "--rerun"]) == 1
    assert "is damaged" in capsys.readouterr().err
    assert not (study / "ran").exists()


def test_code_and_profiles_among_the_copies_are_not_obeyed(study, monkeypatch, capsys):
    results, ran = study / "results", study / "ran"
    for name in ("salmonpva.py", "snakemake.py", "sitecustomize.py", "Snakefile"):
        plant(results, f"audit/inputs/{name}", f"open({str(ran)!r}, 'w')")
    plant(results, "audit/inputs/profiles/default/profile.yaml", f"precommand: touch '{ran}'")
    monkeypatch.chdir(results / "audit/inputs")
    assert main(["verify", str(results), "--rerun", "--cores", "1"]) == 1
    assert "does not name the inputs that the manifest lists" in capsys.readouterr().out
    assert not ran.exists()


def test_a_copy_of_the_audit_folder_runs_without_its_profile(study, tmp_path):
    copy = shutil.copytree(study / "results/audit", tmp_path / "copy")
    (copy / "profiles/default").mkdir(parents=True)
    (copy / "profiles/default/profile.yaml").write_text("snakefile: theirs\nconfig: [seed=x]")
    assert "results/reports/Alder.html" in run(copy, "-n")


@pytest.mark.parametrize(
    "settings",
    [
        lambda outside: {"data": {"escapement": str(outside / "escapement.csv")}},
        lambda outside: {"data": {"escapement": "inputs/../../../data/escapement.csv"}},
        lambda outside: {"report": {"templates": str(outside)}},
        lambda outside: {"report": {"logo": "~/logo.png"}},
    ],
)
def test_a_kept_config_reaches_no_file_outside_the_copies(study, capsys, settings):
    results = study / "results"
    configure(results / "audit", **settings(study / "data"))
    forge(results, "audit/config.yaml")
    assert main(["verify", str(results), "--rerun"]) == 1
    assert "not one of the copies of the inputs" in capsys.readouterr().err


def test_a_kept_config_cannot_send_the_new_results_elsewhere(study):
    results = study / "results"
    configure(results / "audit", results=str(study / "elsewhere"))
    forge(results, "audit/config.yaml")
    assert main(["verify", str(results), "--rerun", "--cores", "1"]) == 0
    assert not (study / "elsewhere").exists()


@pytest.mark.parametrize("path", ["audit/inputs/ages.csv", "tables/risk.csv"])
def test_verify_follows_no_link(study, capsys, path):
    (study / "results" / path).rename(study / "outside.csv")
    (study / "results" / path).symlink_to(study / "outside.csv")
    assert main(["verify", str(study / "results")]) == 1
    assert f"Not an ordinary file: {path}" in capsys.readouterr().out


def test_no_record_in_the_folder_removes_a_file_outside_it(study):
    results, outside = study / "results", study / "mine/precious.txt"
    outside.parent.mkdir()
    outside.write_text("mine")
    (results / "reports/link").symlink_to(outside.parent)
    named = ["reports/link/precious.txt", "../mine/precious.txt"]
    named += ["reports/../../mine/precious.txt", str(outside)]
    (results / "work/_study/ledger.json").write_text(json.dumps(dict.fromkeys(named, "old")))
    receipt = {path: [sha256(outside), "old"] for path in named}
    (results / "work/_receipts/theirs.json").write_text(json.dumps(receipt))
    run(study, "--forcerun", "manifest")
    assert not (results / "work/_receipts/theirs.json").exists()
    assert outside.read_text() == "mine"


@pytest.mark.parametrize("path", ["tables", "logs/fit", "work/_study/lock"])
def test_a_run_writes_through_no_link(study, path):
    (study / "results" / path).rename(study / "outside")
    (study / "results" / path).symlink_to(study / "outside")
    assert f"results/{path}: this is a link" in run(study, ok=False)


def test_a_work_file_runs_no_code(tmp_path):
    class Trap:
        def __reduce__(self):
            return yaml.unsafe_load, (f"!!python/object/apply:open ['{tmp_path}/ran', w]",)

    np.savez(tmp_path / "work.npz", index=np.array([Trap()]))
    with pytest.raises(store.DamagedFile):
        store.WorkFiles([tmp_path / "work.npz"])
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    "name", ["subprocess.Popen", "salmonpva.base.files.Path", "salmonpva.no.X"]
)
def test_a_work_file_builds_no_class_but_our_dataclasses(tmp_path, name):
    index = json.dumps({"names": ["Alder"], "sources": []}).encode()
    np.savez(tmp_path / "work.npz", index=index, **{"0": json.dumps({"class": name}).encode()})
    with pytest.raises(store.DamagedFile):
        store.WorkFiles([tmp_path / "work.npz"])["Alder"]


def test_a_second_name_for_the_lock_is_not_written_through(study):
    outside, lock = study / "mine.txt", study / "results/work/_study/lock"
    outside.write_text("mine")
    lock.unlink()
    lock.hardlink_to(outside)
    assert "work/_study/lock: this is a link" in run(study, "--forceall", ok=False)
    assert outside.read_text() == "mine"


def test_a_work_file_can_name_no_module_but_a_models():
    with pytest.raises(ValueError, match="no part of a model"):
        LazyModule("cli.main").load()
