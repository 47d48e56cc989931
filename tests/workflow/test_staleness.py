import os
import re
import shutil

import pandas as pd
import pytest
from support.clones import code_copy
from support.groups import neighbours
from support.runs import (
    RICKER,
    configure,
    forge,
    forget_times,
    make_study,
    run,
    set_count,
    stamps,
    work_since,
)
from support.studies import ROOT, command, save_config, table_bytes, write_tables

from salmonpva.base.names import slug
from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow

AUDIT = {"settings trail", "manifest study"}
STAGES = ("reconstruct", "fit", "simulate", "summarise", "report")


def test_a_changed_count_redoes_its_population_alone_and_changing_it_back_restores_all(study):
    results = study / "results"
    first, files = table_bytes(results), stamps(results)
    page = (results / "reports/Alder.html").read_bytes()

    count = set_count(study, "Alder", 2000, 77)
    run(study)
    assert work_since(files, results) == {
        *(f"{stage} Alder" for stage in STAGES),
        *(f"fit_shared {slug('population Alder')}", "gather_tables study", "index study", *AUDIT),
    }
    assert table_bytes(results)["fits.csv"] != first["fits.csv"]
    assert (results / "reports/Alder.html").read_bytes() != page

    # The hardest way back: the tables alone at first, no records, and no dates to go by.
    set_count(study, "Alder", 2000, count)
    shutil.rmtree(study / ".snakemake")
    assert "The reports are older than the tables" in run(study, "tables")
    assert table_bytes(results) == first
    assert main(["verify", str(results)]) == 1  # Alder's report is of the other count
    shutil.rmtree(study / ".snakemake")
    forget_times(study)
    run(study)
    assert (results / "reports/Alder.html").read_bytes() == page
    assert stamps(results).keys() - files.keys() == {"logs/manifest_of_tables/study.log"}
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
    assert "results/tables/risk.csv has changed since it was made" in run(study, ok=False)
    pages = {"settings front", "report Alder", "report Birch", "index study"}
    assert work_since(before, results) == pages | AUDIT
    assert "#123456" in (results / "reports/Birch.html").read_text(encoding="utf-8")
    assert main(["verify", str(results)]) == 1
    assert "Changed: tables/risk.csv" in capsys.readouterr().out
    (results / "tables/risk.csv").unlink()
    run(study)
    assert (results / "audit/inputs/templates/style.css").exists()
    assert main(["verify", str(results)]) == 0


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
    assert re.search(r"(?s)manifest: .*reports/Birch\.html.*draws/ricker\.csv", run(study, "-n"))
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


def planned(folder, *words, home=ROOT):
    """The jobs that a dry run would start, such as 'fit Alder'."""
    words = ("snakemake", "-n", "--snakefile", home / "Snakefile", *words)
    said = command(folder, *words, env={"PYTHONPATH": str(home / "src")})
    return {" ".join(job) for job in re.findall(r"(?m)^ +log: results/logs/(\w+)/([\w+-]+)", said)}


@pytest.mark.parametrize(
    "file",
    [
        "src/salmonpva/models/spawner_recruit/fit/bootstrap.py",
        "src/salmonpva/pages/templates/style.css",
        "scripts/simulate.py",
    ],
)
def test_any_change_of_code_redoes_everything(study, tmp_path, file):
    home = code_copy(tmp_path / "checkout").parents[1]
    assert planned(study, home=home) == set()
    with (home / file).open("a") as code:
        code.write("\n# changed\n")
    assert planned(study, home=home) >= {f"{stage} Birch" for stage in STAGES}


def test_a_changed_count_redoes_the_populations_that_share_a_fit_with_it(tmp_path):
    make_study(tmp_path, "Alder", "Birch", analyses={"ricker": RICKER | {"shared_sigma": True}})
    run(tmp_path, "tables")
    set_count(tmp_path, "Alder", 2000, 77)
    redone = {job.split()[0] for job in planned(tmp_path, "tables") if job.endswith(" Birch")}
    assert redone == {"fit", "simulate", "summarise"}


@pytest.fixture(scope="module")
def judged(tmp_path_factory):
    """A group of two that meets its recovery rule."""
    folder = tmp_path_factory.mktemp("judged")
    tables = neighbours(2, 0.5)
    tables["populations"]["qet"] = 300
    data = {name: f"{name}.csv" for name in write_tables(folder, **tables)}
    rule = {"at_least": 1, "risk": 0.95}
    save_config(folder, {"data": data, "analyses": {"x": RICKER}, "recovery": rule})
    run(folder, "tables")
    return folder


@pytest.mark.parametrize("lost", ["*/runs.*", "*/fits.npz", "*/simulations.*", "_shared/*/*"])
def test_a_lost_work_file_leaves_no_old_verdict(judged, tmp_path, lost):
    folder = shutil.copytree(judged, tmp_path / "copy")
    results = folder / "results"
    assert set(pd.read_csv(results / "tables/recovery.csv").result) == {"met"}
    min(results.glob(f"work/{lost}")).unlink()
    configure(folder, recovery={"at_least": 1, "risk": 0.001})
    run(folder, "tables")
    assert set(pd.read_csv(results / "tables/recovery.csv").result) == {"not met"}
    assert main(["verify", str(results)]) == 0


def test_a_changed_result_is_named_whatever_its_date(study):
    table = study / "results/tables/risk.csv"
    was = table.stat()
    table.write_text("edited")
    os.utime(table, ns=(was.st_atime_ns, was.st_mtime_ns))
    assert "results/tables/risk.csv has changed since it was made" in run(study)


def test_a_received_folder_without_its_work_is_recomputed_and_not_believed(study):
    results = study / "results"
    tables = table_bytes(results)
    (results / "tables/risk.csv").write_text("forged")
    forge(results, "tables/risk.csv")
    shutil.rmtree(results / "work")
    run(study, "tables")
    assert table_bytes(results) == tables


def test_a_profile_can_force_everything_and_any_config_name_is_taken(study):
    (study / "mine").mkdir()
    (study / "mine/config.yaml").write_text("forceall: true")
    (study / "config.yaml").rename(study / "demographic.yaml")
    jobs = planned(study, "--workflow-profile", "mine", "--configfile=demographic.yaml")
    assert jobs >= {f"{stage} Birch" for stage in STAGES}


def test_planning_writes_nothing(tmp_path):
    make_study(tmp_path, "Alder")
    assert "fit Alder" in planned(tmp_path)
    assert not (tmp_path / "results").exists()
