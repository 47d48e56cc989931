"""environment.yml, built by micromamba."""

import json
import shutil

import pytest
from support.clones import clone
from support.reader import shows
from support.runs import make_study

pytestmark = pytest.mark.registry

CREATE = "conda env create -f environment.yml"


@shows({"docs/cluster.md": [CREATE]})
def test_the_conda_environment_needs_no_compiler_and_runs_a_study(reader):
    assert shutil.which("micromamba"), "this test needs micromamba on the PATH"
    home = reader.folder
    prefix, reader.folder = home / "env", clone(home / "clone")
    reader.env.pop("PYTHONPATH", None)
    reader.env |= {"PIP_ONLY_BINARY": ":all:", "MAMBA_ROOT_PREFIX": str(home / "mamba")}
    reader.run(CREATE, f"--yes --prefix {prefix}", conda="micromamba")

    by_pip = {
        file.parent.name.partition("-")[0]
        for file in prefix.glob("lib/python3.*/site-packages/*.dist-info/INSTALLER")
        if file.read_text(encoding="utf-8").strip() == "pip"
    }
    assert "snakemake" in by_pip
    assert {n for n in by_pip if not n.startswith("snakemake")} == {"salmonpva", "plutoprint"}

    reader.folder = make_study(home / "study", "Alder")
    for command in ("run --cores 1", "verify results"):
        reader.shell(f"micromamba run --prefix {prefix} salmonpva {command}")
    results = reader.folder / "results"
    assert (results / "reports/Alder.pdf").read_bytes().startswith(b"%PDF")
    manifest = json.loads((results / "audit/manifest.json").read_text(encoding="utf-8"))
    assert any((prefix / "conda-meta").glob(f"python-{manifest['software']['python']}-*.json"))
