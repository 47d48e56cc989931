"""What an experienced Snakemake user types, and expects to do no harm."""

import re

import pytest
from support.runs import SNAKEFILE, make_study, published, run, set_count, stamps, work_since
from support.studies import command, table_bytes

from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow


def test_touch_loses_nothing_and_vouches_for_nothing(study):
    results = study / "results"
    before, tables = published(results), table_bytes(results)
    set_count(study, "Alder", 2000, 77)
    run(study, "--touch")
    assert published(results) == before
    run(study, "tables")
    assert table_bytes(results)["fits.csv"] != tables["fits.csv"]


def test_one_report_costs_one_population_and_leaves_a_folder_that_verify_explains(study, capsys):
    results = study / "results"
    before, files = published(results), stamps(results)
    run(study, "results/reports/Alder.pdf", "--config", "seed=2")
    after = published(results)
    assert after.keys() == before.keys()
    changed = {path for path in before if before[path] != after[path]}
    assert changed == {"reports/Alder.html", "reports/Alder.pdf"}
    others = {job for job in work_since(files, results) if "Alder" not in job}
    assert {job.split()[0] for job in others} <= {"reconstruct", "settings", "fit_shared"}
    assert main(["verify", str(results)]) == 1
    said = capsys.readouterr().out
    assert "From another run: reports/Alder.pdf" in said
    assert "part old and part new" in said

    run(study)
    assert published(results)["reports/Alder.html"] == before["reports/Alder.html"]
    assert main(["verify", str(results)]) == 0


def test_a_forced_rule_is_really_done_again_with_those_after_it(study):
    results = study / "results"
    before, tables = stamps(results), table_bytes(results)
    run(study, "tables", "--forcerun", "summarise")
    rules = {task.split()[0] for task in work_since(before, results)}
    assert rules == {"summarise", "gather_tables", "manifest_of_tables"}
    assert table_bytes(results) == tables
    assert main(["verify", str(results)]) == 0


def test_all_output_can_be_deleted_and_made_again(study):
    results = study / "results"
    tables = table_bytes(results)
    run(study, "--delete-all-output")
    assert not [path for path in published(results) if not path.startswith("audit/")]
    run(study, "tables")
    assert table_bytes(results) == tables
    assert main(["verify", str(results)]) == 0


@pytest.mark.parametrize(
    ("target", "advice"),
    [("results/reports/Aldr.pdf", "Did you mean 'Alder'"), ("tabels", "tabels")],
)
def test_a_mistyped_target_is_a_plain_error(study, target, advice):
    said = run(study, target, ok=False)
    assert advice in said
    assert "Traceback" not in said


def test_another_directory_a_home_folder_and_a_config_as_windows_saves_it(tmp_path):
    config = make_study(tmp_path / "study", "Alder", results="~/out") / "config.yaml"
    text = config.read_text().replace("draws: 100", "draws: 1e2") + "title: 2020-13-45\n"
    config.write_text(text, encoding="utf-16")
    said = run(tmp_path, "tables", "--directory", "study", env={"HOME": str(tmp_path / "home")})
    assert "\n2020-13-45\n" in said
    assert len(table_bytes(tmp_path / "home/out")["draws/ricker.csv"].splitlines()) == 101
    assert not list(tmp_path.rglob("~"))


def test_plain_snakemake_reads_a_configfile_as_salmonpva_does(tmp_path):
    config = make_study(tmp_path, "050", "no", "Alder") / "config.yaml"
    config.write_text(config.read_text() + "select: {populations: [050, no]}\n")
    plan = command(tmp_path, "snakemake", "-n", *SNAKEFILE, "--configfile", config)
    assert set(re.findall(r"results/reports/(\w+)\.pdf", plan)) == {"050", "no"}
