"""The commands that are typed in a clone, on shrunken examples."""

import re

import pytest
from support.clones import set_up_clone, shrink
from support.manual import read
from support.reader import shows

pytestmark = pytest.mark.workflow

SNAKEMAKE, OTHER = "snakemake --cores *", "--configfile *"


@shows(
    {
        "README.md": [SNAKEMAKE, OTHER],
        "docs/audit.md": ["snakemake --report *"],
        "docs/snakemake.md": ["snakemake --lint", "snakemake --directory *"],
    }
)
def test_plain_snakemake_runs_the_examples(reader):
    home = reader.folder = set_up_clone(reader.folder / "clone")
    shrink(home / "config/config.yaml", "model_2", select={"populations": "Sandy"})
    shrink(home / "config/coho.yaml", select={"populations": "Grays"})

    reader.run(SNAKEMAKE)
    assert (home / "results/willamette/reports/Sandy.pdf").exists()
    reader.run(SNAKEMAKE, reader.take(OTHER))
    assert (home / "results/coho/reports/Grays.pdf").exists()

    reader.run("snakemake --report *")
    page = (home / "report.html").read_text(encoding="utf-8")
    for words in ("Sandy.html", "risk.csv", "manifest.json", "Every population side by side"):
        assert words in page
    asked = re.findall(r"(?m)^    \* (.*):$", reader.run("snakemake --lint", status=1))
    assert set(asked) == {"Specify a conda environment or container for each rule."}

    reader.run("snakemake --directory *")
    assert list(home.glob(".test/results/reports/*.pdf"))


@shows({"docs/extending.md": ["make docs"]})
def test_make_docs_fills_every_generated_part(reader):
    home = reader.folder = set_up_clone(reader.folder / "clone")
    shrink(home / "config/config.yaml", "model_1", "model_2", select={"populations": "Sandy"})
    shrink(home / "config/coho.yaml", select={"populations": "Clackamas"})
    shrink(home / "config/maine.yaml")
    part = re.compile(r"(<!-- (?!end )\w+ -->\n).*?(<!-- end -->)", re.DOTALL)
    pages = {page: page.read_text(encoding="utf-8") for page in home.glob("docs/*.md")}
    for page, text in pages.items():
        page.write_text(part.sub(r"\1STALE\n\2", text), encoding="utf-8")

    reader.run("make docs")
    filled = {page.name: page.read_text(encoding="utf-8") for page in pages}
    assert not [name for name, text in filled.items() if "STALE" in text]
    assert filled["settings.md"] == pages[home / "docs/settings.md"]
    assert "| Sandy |" in filled["validation.md"]


@shows({"docs/tagging.md": ["pytest *"], "docs/life-cycle.md": ["pytest *"]})
def test_a_folder_of_tests_runs_alone(reader):
    """One test stands for each folder, as the suite runs the rest."""
    reader.folder = set_up_clone(reader.folder / "clone")
    for command in reader.commands:
        assert "1 passed" in reader.run(command, "-k 'three_occasions or repeat_spawners_rejoin'")


@shows({"docs/cluster.md": ["make test-slurm", "make test-install", "make test-workflow"]})
def test_the_slow_targets_each_choose_their_own_tests(reader):
    """They are only collected, as these targets are what runs them."""
    reader.folder = set_up_clone(reader.folder / "clone")
    reader.env["PYTEST_ADDOPTS"] = (
        "--collect-only -q tests/cluster tests/install/test_make.py tests/workflow"
    )
    for command, folder in {
        "slurm": "cluster",
        "install": "install",
        "workflow": "workflow",
    }.items():
        assert set(re.findall(r"(?m)^tests/(\w+)/.*::", reader.run(f"make test-{command}"))) == {
            folder
        }


@shows({"docs/cluster.md": ["make test-floor"]})
def test_the_floor_that_is_tested_is_the_one_that_is_stated(reader):
    reader.folder = set_up_clone(reader.folder / "clone")
    pinned = re.findall(
        r"(snakemake\S*)==(\d+\.\d+)\.0", reader.run("make test-floor", "--dry-run")
    )
    assert len(pinned) == 2
    for name, version in pinned:
        assert f'"{name}>={version},' in read("pyproject.toml")
    assert f'min_version("{pinned[0][1]}")' in read("workflow/Snakefile")
    assert f"Snakemake {pinned[0][1]} or later" in read("docs/snakemake.md")
