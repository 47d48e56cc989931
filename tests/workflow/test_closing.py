from dataclasses import replace
from pathlib import Path

import pytest

from salmonpva.base.notes import Note
from salmonpva.base.store import WorkFiles
from salmonpva.engine.tables import RISK_TABLE
from salmonpva.study.plan import plan_study
from salmonpva.study.report.closing import closing_summary
from salmonpva.study.settings import load_config

pytestmark = pytest.mark.workflow


def test_the_summary_of_many_populations_is_short_and_leads_with_the_worst(finished, monkeypatch):
    monkeypatch.chdir(finished)
    file = finished / "results/work/Alder/summaries.npz"

    def population(number):
        summary = WorkFiles([file])["Alder"]
        summary.tables[RISK_TABLE]["probability"] = number / 200
        summary.tables.note(Note("warning", "A common doubt."), Note("warning", f"Doubt {number}."))
        renamed = replace(summary.assessment.population, name=f"River {number}")
        return replace(summary, assessment=replace(summary.assessment, population=renamed))

    study = plan_study(load_config(["config.yaml"]))
    said = closing_summary(study, map(population, range(183)), Path("index.html"))
    lines = said.strip().splitlines()
    assert len(lines) <= 20
    assert lines[1].startswith("Risk in 183 populations: 183 ")
    assert lines[2].startswith("  River 182: ")
    assert "91.0%" in lines[2]
    assert "  183 populations: A common doubt." in lines
