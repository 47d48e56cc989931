"""Harvest that differs by age, and harvest rules beside hatchery fish."""

import numpy as np
import pandas as pd
import pytest
from support.cases import case
from support.studies import QUICK, results, river, write_tables

from salmonpva import api


def test_the_recent_pattern_goes_on_when_the_most_fished_age_has_changed():
    found = results(case("aged_harvest_pattern_changed"))
    risk = found["risk"].query("criterion == 'qet'").iloc[-1]
    assert risk.probability == pytest.approx(0.34, abs=0.03)  # by an independent simulation
    assert found["harvest"].mean_rate.item() == pytest.approx(0.45)


def test_a_plan_for_one_age_spares_the_others():
    first = results(case("aged_harvest_plan"))["projections"].iloc[0]
    assert first.q50 == pytest.approx(514.3 * (0.75 + 0.25 * 0.4), abs=0.1)


def test_a_matrix_counts_hatchery_parents_in_past_and_projected_broods_alike():
    spawners = results(case("matrix_rows_drop_hatchery"))["projections"].q50
    np.testing.assert_allclose(spawners, 400, rtol=1e-4)


def shifting(folder, **settings):
    """Age 3 is fished at 60% until 2009, and age 4 at 30% after that."""
    tables = river(years=40, sigma=0.05)
    late = tables["harvest"].year >= 2010
    tables["harvest"] = tables["harvest"].assign(age=3 + late, rate=np.where(late, 0.3, 0.6))
    analysis = {"method": "dynamic", **QUICK, **settings}
    return tables, {"data": write_tables(folder, **tables), "analyses": {"x": analysis}}


def test_an_unknown_recent_year_is_filled_with_the_recent_ages(tmp_path):
    tables, config = shifting(tmp_path)
    wanted = results(config, api.reconstruct)["broods"].recruits
    write_tables(tmp_path, harvest=tables["harvest"].query("year < 2028"))
    pd.testing.assert_series_equal(results(config, api.reconstruct)["broods"].recruits, wanted)


def test_a_hindcast_is_told_which_ages_were_fished(tmp_path):
    tables, config = shifting(tmp_path, hindcast={"withhold": 20})
    conditioned = results(config, api.hindcast)["hindcast"]["median"].item()
    tables["harvest"]["age"] = 3  # before harvest, it is five eighths of the run
    write_tables(tmp_path, harvest=tables["harvest"])
    other = results(config, api.hindcast)["hindcast"]["median"].item()
    assert other / conditioned == pytest.approx((1 - 0.3 * 5 / 8) / (1 - 0.3 * 3 / 8), abs=0.03)
