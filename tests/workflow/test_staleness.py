import re
import shutil

import pandas as pd
import pytest
from support.clones import code_copy
from support.runs import (
    RICKER,
    configure,
    forget_times,
    keys_of,
    make_study,
    run,
    set_count,
    stamps,
    work_since,
)
from support.studies import command, table_bytes

from salmonpva.cli.main import main
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

pytestmark = pytest.mark.workflow

AUDIT = {"manifest study", "tidy study"}
STAGES = ("reconstruct", "fit", "simulate", "summarise", "report")


def test_a_changed_count_redoes_its_population_alone_and_changing_it_back_restores_all(study):
    results = study / "results"
    first, files = table_bytes(results), stamps(results)
    page = (results / "reports/Alder.html").read_bytes()

    count = set_count(study, "Alder", 2000, 77)
    run(study)
    assert work_since(files, results) == {
        *(f"{stage} Alder" for stage in STAGES),
        *("fit_shared population Alder", "gather_tables study", "draw_index study", *AUDIT),
    }
    assert table_bytes(results)["fits.csv"] != first["fits.csv"]
    assert (results / "reports/Alder.html").read_bytes() != page

    # The hardest way back: the tables alone at first, no records, and no dates to go by.
    set_count(study, "Alder", 2000, count)
    shutil.rmtree(study / ".snakemake")
    run(study, "tables")
    assert table_bytes(results) == first
    assert main(["verify", str(results)]) == 1  # Alder's report is of the other count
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
    pages = {"report Alder", "report Birch", "draw_index study"}
    assert work_since(before, results) == pages | AUDIT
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
    theirs += ["logs/fit/Birch.txt", "audit/inputs/memo.txt"]
    for path in theirs:
        (results / path).parent.mkdir(parents=True, exist_ok=True)
        (results / path).write_text("mine")
    if not archived:
        (results / "reports/Birch.pdf").write_text("mine")  # annotated, say
        theirs.append("reports/Birch.pdf")

    configure(study, select={"populations": "Alder"}, analyses={"renamed": RICKER})
    assert re.search(r"(?s)tidy: .*reports/Birch\.html.*draws/ricker\.csv", run(study, "-n"))
    run(study)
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


def planned(folder, home):
    """The rules that a dry run would give work to."""
    words = ("snakemake", "-n", "--snakefile", home / "Snakefile")
    said = command(folder, *words, env={"PYTHONPATH": str(home / "src")})
    return set(re.findall(r"(?m)^(?:local)?rule (\w+):", said)) & set(STAGES)


@pytest.mark.parametrize(
    ("file", "redone"),
    [
        ("models/spawner_recruit/project.py", {"simulate", "summarise", "report"}),
        (
            "models/spawner_recruit/fit/ricker_posterior.py",
            {"fit", "simulate", "summarise", "report"},
        ),
        ("models/spawner_recruit/fit/bootstrap.py", set()),  # which this study does not use
        ("models/spawner_recruit/report/curves.py", {"report"}),
        ("pages/templates/style.css", {"report"}),
    ],
)
def test_changed_code_redoes_what_uses_it(study, tmp_path, file, redone):
    home = tmp_path / "checkout"
    with (code_copy(home) / file).open("a") as code:
        code.write("\n# changed\n")
    assert planned(study, home) == redone


def test_a_changed_count_redoes_the_populations_that_share_a_fit_with_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    make_study(tmp_path, "Alder", "Birch", analyses={"ricker": RICKER | {"shared_sigma": True}})
    before = keys_of(plan_study(load_config(["config.yaml"])))
    set_count(tmp_path, "Alder", 2000, 77)
    after = keys_of(plan_study(load_config(["config.yaml"])))
    changed = {task for task in before if before[task] != after[task]}
    assert {rule for rule, owner in changed if owner == "Birch"} == set(STAGES[1:])
