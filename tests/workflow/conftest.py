import shutil

import pytest
from support.runs import make_study, run


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """Two populations, run to the end. Tests that change it take `study`, a copy."""
    folder = make_study(tmp_path_factory.mktemp("finished") / "my study", "Alder", "Birch")
    (folder / "run.txt").write_text(run(folder), encoding="utf-8")
    return folder


@pytest.fixture
def study(finished, tmp_path):
    """Without Snakemake's own records, on which nothing may depend."""
    ignore = shutil.ignore_patterns(".snakemake")
    return shutil.copytree(finished, tmp_path / "moved study", ignore=ignore)
