"""The workflow inside someone else's."""

import shutil

import pytest
import yaml
from support.reader import shows
from support.runs import make_study, stamps
from support.studies import ROOT, command, table_bytes

from salmonpva.cli.main import main

pytestmark = pytest.mark.workflow

MODULE = """
module pva:
    snakefile: {snakefile!r}
    config: {config}
    {more}

use rule * from pva
"""


def use(folder, config, snakefile="workflow/Snakefile", before="", more=""):
    text = MODULE.format(snakefile=str(ROOT / snakefile), config=config, more=more)
    (folder / "Snakefile").write_text(before + text)


@shows({"docs/snakemake.md": ["configfile: *"]})
def test_a_module_runs_the_config_that_it_is_given_and_then_has_nothing_to_do(reader, finished):
    tmp_path = reader.folder
    shutil.copytree(finished / "data", tmp_path / "data")
    given = yaml.safe_load((finished / "config.yaml").read_text()) | {"results": "out/pva"}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump({"other": 1, "pva": given}))
    (tmp_path / "salmonpva").symlink_to(ROOT)
    (tmp_path / "Snakefile").write_text(reader.take("configfile: *"))
    command(tmp_path, "snakemake", "pva_tables", "--cores", 1)
    results = tmp_path / "out/pva"
    assert table_bytes(results) == table_bytes(finished / "results")
    assert main(["verify", str(results)]) == 0
    before = stamps(results)
    assert "Nothing to be done" in command(tmp_path, "snakemake", "pva_tables", "--cores", 1)
    assert stamps(results) == before


def test_the_top_snakefile_is_a_module_too_and_takes_a_config_made_in_python(tmp_path):
    make_study(tmp_path, "Alder", "Birch")
    given = yaml.safe_load((tmp_path / "config.yaml").read_text())
    use(tmp_path, repr(given | {"select": {"populations": ["Birch"]}}), "Snakefile")
    plan = command(tmp_path, "snakemake", "-n")
    assert "reports/Birch.pdf" in plan
    assert "Alder" not in plan


def test_a_prefix_is_refused_with_advice(tmp_path):
    make_study(tmp_path, "Alder")
    use(tmp_path, "config", before='configfile: "config.yaml"\n', more='prefix: "pva"')
    assert "Set 'results' in its config" in command(tmp_path, "snakemake", "-n", ok=False)
