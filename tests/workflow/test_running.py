import os
import re
import shutil
import sys

import pandas as pd
import pytest
from support.runs import RICKER, SNAKEFILE, configure, make_study, run, set_count, stamps
from support.studies import ROOT, command, table_bytes

from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow

COUNT_THREADS = """
import atexit, os, sys

def note():
    if "salmonpva.workflow.job" in sys.modules and "snakemake.cli" not in sys.modules:
        with open("threads.txt", "a") as file:
            print(len(os.listdir("/proc/self/task")), file=file)

atexit.register(note)
"""


def test_tables_are_identical_on_any_cores_and_chunks_and_jobs_keep_to_one_thread(tmp_path):
    analyses = {"ricker": RICKER | {"replicates": 200}}
    whole = make_study(tmp_path / "whole", "Alder", analyses=analyses)
    parts = make_study(tmp_path / "parts", "Alder", analyses=analyses, chunk_paths=7000)
    run(whole, "tables")
    (parts / "sitecustomize.py").write_text(COUNT_THREADS)
    paths = os.pathsep.join([str(parts), *filter(None, [os.environ.get("PYTHONPATH")])])
    env = {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "8", "OMP_NUM_THREADS": "8"}
    command(parts, "snakemake", "tables", "--cores", 2, *SNAKEFILE, env=env)

    assert len(list(parts.glob("results/work/Alder/simulations.*"))) == 3
    assert table_bytes(parts / "results") == table_bytes(whole / "results")
    if sys.platform == "linux":
        assert set((parts / "threads.txt").read_text().split()) == {"1"}
    # The target `tables` has its audit trail, and no pages.
    assert main(["verify", str(whole / "results")]) == 0
    assert not list(whole.rglob("*.html"))


def test_a_second_run_does_nothing_even_in_a_moved_folder(finished, study):
    for folder in (finished, study):
        before = stamps(folder / "results")
        assert "Nothing to be done" in run(folder)
        assert stamps(folder / "results") == before


def test_a_configfile_replaces_the_example_wholly(tmp_path):
    make_study(tmp_path, "Alder")
    (tmp_path / "config.yaml").rename(tmp_path / "mine.yaml")
    for name in ("config", "resources"):  # as in a checkout, where the example is the default
        shutil.copytree(ROOT / name, tmp_path / name)
    plan = command(tmp_path, "snakemake", "-n", "--configfile", "mine.yaml", *SNAKEFILE)
    assert "results/reports/Alder.html" in plan
    assert "results/tables/draws/ricker.csv" in plan
    assert not re.search("McKenzie|willamette|model_1", plan)


@pytest.mark.parametrize("words", [("salmonpva", "run"), ("snakemake", "-c1", *SNAKEFILE)])
def test_bad_input_stops_before_any_job_and_leaves_earlier_results(study, words):
    before = stamps(study / "results")
    set_count(study, "Birch", 1995, -4)
    said = command(study, *words, ok=False)
    assert "data/escapement.csv, row 37" in said
    assert "Traceback" not in said
    assert stamps(study / "results") == before


@pytest.mark.parametrize(
    "words", [["no.yaml"], ["--configfile", "no.yaml"], ["--configfile=no.yaml"]]
)
def test_a_missing_config_is_named_without_a_traceback(tmp_path, words):
    said = run(tmp_path, *words, ok=False)
    assert "no.yaml: the config cannot be read" in said
    assert "Traceback" not in said


def test_a_run_shows_progress_and_ends_with_each_risk_and_what_to_open(finished):
    said = (finished / "run.txt").read_text(encoding="utf-8")
    assert len(said.splitlines()) < 60
    assert re.search(r"^0:\d\d:\d\d  (\d+) of \1 jobs done$", said, re.MULTILINE)
    risk = pd.read_csv(finished / "results/tables/risk.csv").query("horizon == 100")
    assert len(risk) == 2
    for row in risk.itertuples():
        assert f"{row.population}: {row.category.capitalize()} risk of extinction" in said
    assert said.endswith(f"Open {finished / 'results' / 'index.html'}\n")


def test_init_overwrites_nothing(tmp_path, capsys):
    (tmp_path / "config.yaml").write_text("title: mine")
    assert main(["init", str(tmp_path)]) == 1
    assert "exists already" in capsys.readouterr().err
    assert (tmp_path / "config.yaml").read_text() == "title: mine"


def test_check_says_which_analysis_will_not_run_and_why(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(make_study(tmp_path, "Alder"))
    configure(tmp_path, analyses={"all": RICKER, "few": RICKER | {"broods": {"last": 1993}}})
    assert main(["check"]) == 0
    said = capsys.readouterr().out
    assert "all: will run" in said
    assert re.search("few: will not run; .*broods", said)
