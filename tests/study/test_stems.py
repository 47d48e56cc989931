"""Names whose files differ only in case."""

import os

import pytest
from support.studies import QUICK, faults, rivers, write_tables

from salmonpva import api
from salmonpva.study.stems import ignores_case


@pytest.fixture
def config(tmp_path):
    return {
        "data": write_tables(tmp_path, **rivers("Alder Creek", "alder_creek", "Birch")),
        "analyses": {"ricker": {"method": "bayesian_ricker", **QUICK}},
        "results": str(tmp_path / "not yet" / "results"),
    }


def pretend(monkeypatch, blind):
    """The disk's own answer would depend on where the tests run."""

    def lexists(path):
        fold = str.lower if blind else str
        return fold(path.name) in [fold(entry.name) for entry in path.parent.iterdir()]

    monkeypatch.setattr(os.path, "lexists", lexists)


def test_they_are_refused_on_a_disk_that_ignores_case(config, monkeypatch):
    pretend(monkeypatch, blind=True)
    assert "populations 'Alder Creek' and 'alder_creek' have file names" in faults(config)


def test_elsewhere_they_get_a_warning_and_nothing_is_written(config, tmp_path, monkeypatch):
    pretend(monkeypatch, blind=False)
    os.utime(tmp_path, (1e9, 1e9))
    notes = api.reconstruct(api.load_study(config), "Birch")["notes"]
    assert notes.message.str.contains("'Alder Creek' and 'alder_creek' have file names").sum() == 1
    assert tmp_path.stat().st_mtime == 1e9


def test_the_answer_is_that_of_the_real_disk(tmp_path):
    (tmp_path / "a").touch()
    (tmp_path / "A").touch()
    assert ignores_case(tmp_path / "results") == (len(list(tmp_path.iterdir())) == 1)
