"""What a release wrote still opens. Each archive is a small study, as that release left it."""

import tarfile
from pathlib import Path

import pytest
from support.runs import manifest_of, run, stamps

from salmonpva.cli.main import main

ARCHIVES = sorted(Path(__file__).parent.glob("format_*.tar.xz"))


def unpack(archive, folder):
    with tarfile.open(archive) as opened:
        opened.extraction_filter = getattr(tarfile, "data_filter", None)  # from Python 3.11.4
        opened.extractall(folder)
    return folder / "study"


@pytest.mark.slow
@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda archive: archive.name)
def test_a_released_folder_verifies_diffs_and_can_be_run_over(archive, tmp_path, capsys):
    kept, study = unpack(archive, tmp_path / "kept"), unpack(archive, tmp_path / "run over")
    old, new = kept / "results", study / "results"
    assert main(["verify", str(old)]) == 0

    (new / "reports/mine.txt").write_text("mine")
    run(study)
    assert main(["verify", str(new)]) == 0
    assert (new / "reports/mine.txt").read_text() == "mine"
    assert manifest_of(old)["outputs"].keys() <= manifest_of(new)["outputs"].keys()
    before, after = stamps(old), stamps(new)
    assert not [path for path in before if after.get(path) == before[path] and "lock" not in path]

    capsys.readouterr()
    assert main(["diff", str(old), str(new)]) == 0
    said = capsys.readouterr().out
    assert "Data\n  No change." in said
    assert "risks in both" in said


@pytest.mark.slow
@pytest.mark.parametrize("archive", ARCHIVES, ids=lambda archive: archive.name)
def test_a_rerun_of_an_earlier_version_blames_the_version(archive, tmp_path, capsys):
    main(["verify", str(unpack(archive, tmp_path) / "results"), "--rerun", "--cores", "1"])
    said = capsys.readouterr().out
    assert "The version differs: salmonpva 0.1.0 made these results" in said
    assert "tables/risk.csv differs from the new run's" in said
    assert "The new run has the same settings and seed." in said
    assert "Do not trust" not in said
    assert "cannot be trusted" not in said
