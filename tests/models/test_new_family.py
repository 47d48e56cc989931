"""A new kind of model takes one folder and one line."""

import shutil

import pandas as pd
import pytest
from support.clones import code_copy
from support.reports import text_of
from support.studies import ROOT, command, river, save_config, write_tables


@pytest.mark.slow
def test_a_toy_family_gets_its_risk_table_its_own_table_and_its_report(tmp_path):
    models = code_copy(tmp_path) / "models"
    shutil.copytree(ROOT / "tests/models/toy", models / "toy")
    text = (models / "families.py").read_text()
    (models / "families.py").write_text(
        text.replace("_FOLDERS = (\n", '_FOLDERS = (\n    "toy",\n')
    )

    counts = river()["escapement"].assign(natural=1000)
    analysis = {"method": "toy", "decline": 0.1, "qet": 50}
    data = write_tables(tmp_path, escapement=counts)
    save_config(tmp_path, {"data": data, "analyses": {"x": analysis}})
    command(tmp_path, "salmonpva", "run", "--cores", 1, env={"PYTHONPATH": str(tmp_path / "src")})

    tables = tmp_path / "results/tables"
    risk = pd.read_csv(tables / "risk.csv").set_index("horizon")
    assert risk.probability.to_dict() == {25: 0, 50: 1, 100: 1}
    assert risk.median_year[100] == 32  # 1,000 × 0.9²⁹ is the first of four years under 50
    assert pd.read_csv(tables / "toy.csv").start.tolist() == [1000]
    report = text_of((tmp_path / "results/reports/Alder.html").read_text(encoding="utf-8"))
    for words in ("Very high risk of extinction", "The toy starts from 1,000.", "10% a year"):
        assert words in report
