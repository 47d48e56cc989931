"""The grid behind a report's sliders."""

import numpy as np
import pytest
from support.studies import results, river, write_tables

ANALYSIS = {"method": "bayesian_ricker", "qet": 50, "failure_below": 20, "draws": 200}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    data = write_tables(tmp_path_factory.mktemp("what_if"), **river(a=2, sigma=0.7))

    def run(threshold=100, **changes):
        criteria = {"low": {"threshold": threshold, "rule": "consecutive", "window": 3}}
        analysis = ANALYSIS | {"replicates": 40, "criteria": criteria} | changes
        return results({"data": data, "analyses": {"x": analysis}})

    return run, run()


def test_the_grid_passes_through_the_headline_and_rises_with_threshold_and_horizon(study):
    _, found = study
    grid = found["what_if"].fillna({"harvest": -1})
    own = grid.query("harvest == -1 and survival == 1 and threshold == 100").set_index("horizon")
    for row in found["risk"].itertuples():
        assert own.probability[row.horizon] == pytest.approx(row.probability)
    grid = grid.set_index(["harvest", "survival", "threshold", "horizon"]).probability.sort_index()
    for axis in ("threshold", "horizon"):
        assert (np.diff(grid.unstack(axis)) >= -1e-12).all()


@pytest.mark.parametrize(
    ("harvest", "survival", "threshold"), [(0.4, 1.25, 100), (0, 0.75, 50), (0.1, 1.5, 500)]
)
def test_a_point_of_the_grid_is_what_a_rerun_gives(study, harvest, survival, threshold):
    run, found = study
    point = "harvest == @harvest and survival == @survival and threshold == @threshold"
    grid = found["what_if"].query(point).set_index("horizon").probability
    rerun = run(threshold, harvest=harvest, survival=survival)["risk"]
    assert 0.02 < rerun.probability.max() < 0.98
    assert list(grid[rerun.horizon]) == pytest.approx(list(rerun.probability), abs=0.03)


def test_an_analysis_of_counts_varies_only_the_threshold_and_horizon(tmp_path):
    analyses = {"x": {"method": "empirical", "draws": 100, "replicates": 10}}
    grid = results({"data": write_tables(tmp_path, **river()), "analyses": analyses})["what_if"]
    assert grid.harvest.isna().all()
    assert set(grid.survival) == {1}
    assert grid.threshold.nunique() > 1 < grid.horizon.nunique()
