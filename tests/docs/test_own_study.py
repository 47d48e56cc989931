"""The commands that are typed in a study's folder. They share one small study."""

import shutil

import pytest
from support.reader import BLOCKS, shows
from support.reports import text_of
from support.runs import make_study, set_count
from support.studies import ROOT, table_bytes

pytestmark = pytest.mark.workflow


@shows(
    {
        "README.md": ["salmonpva init *", "salmonpva check", "salmonpva run"],
        "docs/outputs.md": [BLOCKS],
        "docs/audit.md": [BLOCKS, "salmonpva run", "salmonpva run --report *"],
    }
)
def test_a_study_is_made_branded_run_verified_and_taken_up_from_its_archive(reader):
    reader.run("salmonpva init *")
    study = reader.folder
    assert (study / "data/escapement.csv").exists()
    make_study(study, "McKenzie")
    with (study / "config.yaml").open("a", encoding="utf-8") as config:
        config.write(reader.take("report:*"))
    shutil.copy(ROOT / "docs/images/report.png", study / "logo.png")
    (study / "templates").mkdir()
    (study / "templates/report.html").write_text(reader.take("{% extends *"), encoding="utf-8")

    assert "The study can run: 1 population" in reader.run("salmonpva check")
    reader.run("salmonpva run")
    report = text_of((study / "results/reports/McKenzie.html").read_text(encoding="utf-8"))
    for words in ("Your agency", "expanded from redds", "reaches changed", "Draft for review"):
        assert words in report
    reader.run("salmonpva run --report *")
    assert "McKenzie.html" in (study / "report.html").read_text(encoding="utf-8")
    assert "gives the same tables" in reader.run("salmonpva verify * --rerun")

    # A year on, one count is corrected in a copy of the archive.
    reader.folder = shutil.copytree(study / "results/audit", study.parent / "copy")
    counts = reader.folder / "inputs/escapement.csv"
    before = set_count(study, "McKenzie", 2000, 7)
    shutil.copy(study / "data/escapement.csv", counts)
    reader.run("salmonpva run")
    shutil.move(reader.folder / "results", study / "results-2026")
    shutil.copytree(study / "results", study / "results-2025")
    assert table_bytes(study / "results-2026").keys() == table_bytes(study / "results").keys()
    reader.folder = study
    data = reader.run("salmonpva diff *").partition("Settings")[0]
    assert "McKenzie" in data
    assert f"{before:g}" in data

    (study / "results/tables/risk.csv").unlink()
    assert "Missing: tables/risk.csv" in reader.run("salmonpva verify results", status=1)
