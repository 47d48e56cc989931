import json
import shutil

import pandas as pd
import pytest
from salmonpva.pipeline.keys import keys_of
from salmonpva.pipeline.ledger import LEDGER, Ledger
from support.runs import (
    RICKER,
    configure,
    forget_times,
    jobs_since,
    make_study,
    run,
    set_count,
    stamps,
)
from support.studies import ROOT, command, table_bytes

from salmonpva.cli.main import main
from salmonpva.config.load import load_config
from salmonpva.plan.study import plan_study

AUDIT = {"copy_inputs", "manifest"}
STAGES = ("reconstruct", "fit", "simulate", "summarise", "report")


def test_a_changed_count_redoes_its_population_alone_and_changing_it_back_restores_all(study):
    results = study / "results"
    first, files = table_bytes(results), stamps(results)
    page = (results / "reports/Alder.html").read_bytes()

    count = set_count(study, "Alder", 2000, 77)
    run(study)
    assert jobs_since(files, results) == {
        *(f"{stage}/Alder" for stage in STAGES),
        *("fit_shared/population_Alder", "check", "tables", "index", *AUDIT),
    }
    assert table_bytes(results)["fits.csv"] != first["fits.csv"]
    assert (results / "reports/Alder.html").read_bytes() != page

    # The hardest way back: the tables alone at first, no records, and no dates to go by.
    set_count(study, "Alder", 2000, count)
    shutil.rmtree(study / ".snakemake")
    run(study, "tables")
    assert table_bytes(results) == first
    assert [file.name for file in sorted(results.rglob("*.html"))] == ["Birch.html"]
    shutil.rmtree(study / ".snakemake")
    forget_times(study)
    run(study)
    assert (results / "reports/Alder.html").read_bytes() == page
    assert stamps(results).keys() == files.keys()
    assert "reports/Alder.pdf" in (results / "audit/manifest.json").read_text(encoding="utf-8")
    assert main(["verify", str(results)]) == 0


def test_a_changed_template_redoes_only_pages_and_vouches_for_no_edited_table(study, capsys):
    results = study / "results"
    with (results / "tables/risk.csv").open("a") as table:
        table.write("edited\n")
    before = stamps(results)
    (study / "look").mkdir()
    (study / "look/style.css").write_text("h1 {color: #123456}")
    configure(study, report={"templates": "look"})
    run(study)
    pages = {"front_matter", "report/Alder", "report/Birch", "index"}
    assert jobs_since(before, results) == pages | AUDIT
    assert "#123456" in (results / "reports/Birch.html").read_text(encoding="utf-8")
    assert (results / "audit/inputs/templates/style.css").exists()
    assert main(["verify", str(results)]) == 1
    assert "Changed: tables/risk.csv" in capsys.readouterr().out


@pytest.mark.parametrize("archived", [False, True])
def test_what_is_removed_leaves_nothing_behind_and_the_users_files_stay(study, archived):
    results = study / "results"
    if archived:
        shutil.rmtree(results / "work")
        shutil.rmtree(results / "logs")
    theirs = ["reports/Cedar.html", "tables/mine.csv", "tables/draws/mine.csv", "work/Birch/a.txt"]
    theirs += ["logs/fit/Birch.0123456789abcdef.log", "audit/inputs/memo.txt"]
    for path in theirs:
        (results / path).parent.mkdir(parents=True, exist_ok=True)
        (results / path).write_text("mine")
    if not archived:
        (results / "reports/Birch.pdf").write_text("mine")  # annotated, say
        theirs.append("reports/Birch.pdf")

    configure(study, select={"populations": "Alder"}, analyses={"renamed": RICKER})
    run(study, "tables")
    assert all((results / path).read_text() == "mine" for path in theirs)
    ours = stamps(results).keys() - set(theirs)
    assert not [path for path in ours if "Birch" in path or "ricker" in path]
    for name, table in table_bytes(results).items():
        assert b"Birch" not in table, name
    assert set(pd.read_csv(results / "tables/risk.csv").analysis) == {"renamed"}


def test_a_users_file_where_a_result_belongs_stops_the_run(tmp_path):
    make_study(tmp_path, "Alder", results=".")
    (tmp_path / "index.html").write_text("mine")
    assert "index.html: a result belongs here" in run(tmp_path, ok=False)
    assert (tmp_path / "index.html").read_text() == "mine"


def test_an_input_among_the_results_stops_the_run(study):
    draws = "results/tables/draws/ricker.csv"
    configure(study, analyses={"again": {"method": "given", "parameters": draws}})
    assert f"{draws}: this input is also one of the study's results" in run(study, ok=False)
    assert (study / draws).exists()


def test_a_ledger_removes_nothing_outside_its_folder(tmp_path):
    outside, results = tmp_path / "outside.txt", tmp_path / "results"
    outside.write_text("mine")
    (results / LEDGER).parent.mkdir(parents=True)
    (results / "old.txt").write_text("ours")
    noted = dict.fromkeys(["../outside.txt", str(outside), "old.txt"], "old")
    (results / LEDGER).write_text(json.dumps(noted))
    Ledger(results).sweep({"new"}, [])
    assert outside.exists()
    assert not (results / "old.txt").exists()


def planned(folder, home=ROOT):
    """The per-population jobs of a dry run."""
    words = ("snakemake", "-n", "--snakefile", home / "Snakefile")
    said = command(folder, *words, env={"PYTHONPATH": str(home / "src")})
    logs = [line.split("logs/")[1] for line in said.splitlines() if line.startswith("    log: ")]
    return {log.partition(".")[0] for log in logs if "/" in log}


@pytest.mark.parametrize(
    ("file", "redone"),
    [
        ("simulate/models/spawner_recruit.py", {"simulate", "summarise", "report"}),
        ("fit/ricker_posterior.py", {"fit", "simulate", "summarise", "report"}),
        ("fit/estimators/bootstrap.py", set()),  # which this study does not use
        ("report/templates/style.css", {"report"}),
    ],
)
def test_changed_code_redoes_what_uses_it(study, tmp_path, file, redone):
    home = tmp_path / "checkout"
    for name in ("src", "scripts", "workflow", "profiles"):
        shutil.copytree(ROOT / name, home / name)
    shutil.copy(ROOT / "Snakefile", home)
    with (home / "src/salmonpva" / file).open("a") as code:
        code.write("\n# changed\n")
    assert planned(study, home) == {f"{s}/{name}" for s in redone for name in ("Alder", "Birch")}


def test_a_changed_count_redoes_the_populations_that_share_a_fit_with_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_study(tmp_path, "Alder", "Birch", analyses={"ricker": RICKER | {"shared_sigma": True}})
    before = keys_of(plan_study(load_config(["config.yaml"]))).stages["Birch"]
    set_count(tmp_path, "Alder", 2000, 77)
    after = keys_of(plan_study(load_config(["config.yaml"]))).stages["Birch"]
    assert {s for s in before if before[s] != after[s]} == {"fit", "simulate", "summarise"}
