import math

import pytest
from support.studies import example, expected, results


@pytest.mark.slow
def test_coho_risks_and_matrix_shares_agree():
    tables = results(example("coho"))
    both = expected("coho_risk").merge(tables["risk"].query("horizon == 100"))
    assert len(both) == 132
    assert both.probability.to_numpy() == pytest.approx(both.checked, abs=0.02)

    cells = tables["harvest_cells"].query("population == 'Clackamas' and scenario == 'matrix'")
    shares = {
        name: cells.groupby(f"{name}_class").share.sum().tolist()
        for name in ("seeding", "survival")
    }
    assert shares["seeding"] == pytest.approx([0.365, 0.151, 0.300, 0.119, 0.065], abs=0.02)
    assert shares["survival"] == pytest.approx([0.242, 0.258, 0.402, 0.098], abs=0.005)


def test_maine_risks_and_targets_agree():
    tables = results(example("maine"))
    last = tables["risk"].sort_values("horizon").groupby(["scenario", "criterion"]).tail(1)
    both = expected("maine_risk").merge(last)
    assert len(both) == 12
    assert both.probability.to_numpy() == pytest.approx(both.published, abs=0.015)
    assert tables["risk"].category.isna().all()

    targets = tables["targets"].groupby("target").value.mean().to_dict()
    wanted = {"recovery": 500 * math.exp(15 * 0.088), "recovery_in_every_year": 2910}
    assert targets == pytest.approx(wanted, rel=0.03)
