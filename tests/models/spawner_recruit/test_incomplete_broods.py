"""Brood tables whose last broods are not whole, or whose later years are not to be seen."""

import numpy as np
import pandas as pd
import pytest
from support.cases import case, warnings
from support.studies import QUICK, results, write_tables

from salmonpva import api

AGES = {3: 0.05, 4: 0.5, 5: 0.45}


def last_fitted(tables):
    return set(tables["broods"].query("used").groupby("analysis").brood_year.max())


@pytest.mark.parametrize("ages_stated", [True, False])
def test_totals_that_lack_their_older_ages_are_left_out_and_named(ages_stated):
    config = case("part_returned_totals")
    for analysis in config["analyses"].values() if not ages_stated else ():
        del analysis["ages"]
    found = results(config, api.fit)
    assert last_fitted(found) == {2018}
    notes = found["notes"].query("level == 'warning' and message.str.contains('older ages')")
    assert set(notes.year) == {2019, 2020}
    sigma = found["fits"].query("analysis == 'r' and parameter == 'sigma'")["median"].item()
    assert sigma == pytest.approx(0.49, abs=0.02)


def totals(folder, seed, last_return, last_row, ages, collapse=1):
    """Broods from 1985, with the totals as they stood at the end of `last_return`."""
    random, years = np.random.default_rng(seed), np.arange(1985, last_row + 1)
    spawners = random.lognormal(10, 0.5, years.size).round()
    whole = 4 * spawners * np.exp(-spawners / 40_000) * random.lognormal(0, 0.45, years.size)
    back = sum(share * (years + age <= last_return) for age, share in AGES.items())
    recruits = whole * back * np.where(years >= 2014, collapse, 1)
    table = pd.DataFrame({"brood_year": years, "spawners": spawners, "recruits": recruits.round()})
    analysis = {"method": "bayesian_ricker", **QUICK} | ({"ages": AGES} if ages else {})
    return {"data": write_tables(folder, broods=table), "analyses": {"x": analysis}}


@pytest.mark.parametrize("ages", [True, False])
@pytest.mark.parametrize("last_row", [2017, 2018, 2019, 2020])
def test_wherever_the_table_ends_part_returned_broods_go(tmp_path, last_row, ages):
    for seed in range(5):
        assert last_fitted(
            results(totals(tmp_path, seed, 2020, last_row, ages), api.reconstruct)
        ) == {2015}


@pytest.mark.parametrize("ages", [True, False])
def test_whole_broods_stay_though_no_later_count_confirms_them(tmp_path, ages):
    for seed in range(20):
        found = results(totals(tmp_path, seed, 2030, 2015, ages), api.reconstruct)
        assert last_fitted(found) == {2015}
    assert found["notes"].message.str.contains("It is taken as complete").any()


@pytest.mark.parametrize("ages", [True, False])
def test_a_real_collapse_stays_where_later_counts_show_that_it_is_whole(tmp_path, ages):
    config = totals(tmp_path, 0, 2030, 2020, ages, collapse=0.03)
    table = pd.read_csv(config["data"]["broods"])
    write_tables(
        tmp_path, broods=table.assign(recruits=table.recruits.where(table.brood_year <= 2015))
    )
    assert last_fitted(results(config, api.reconstruct)) == {2015}


@pytest.mark.parametrize("file", ["broods.csv", "broods_other_future.csv"])
def test_the_selections_last_year_hides_later_returns(file):
    config = case("last_year_sees_later_returns")
    path = config["data"]["broods"]
    found, known = (
        results(config | {"data": {"broods": path.replace("broods.csv", name)}})
        for name in (file, "broods_as_known_in_2010.csv")
    )
    for table in ("broods", "runs", "projections", "risk"):
        pd.testing.assert_frame_equal(found[table], known[table])


@pytest.mark.parametrize("ages", [True, False])
def test_it_hides_them_in_a_table_of_totals_too(tmp_path, ages):
    config = totals(tmp_path, 0, 2030, 2020, ages) | {"select": {"last_year": 2010}}
    assert last_fitted(results(config, api.reconstruct)) == {2005 if ages else 2004}


def test_more_spawners_than_the_run_are_warned_of_by_year():
    found = results(case("spawners_exceed_run"), api.reconstruct)
    assert "more spawners than the broods' recruits" in warnings(found)
    years = found["notes"].query("message.str.contains('more spawners than')").year
    assert list(years) == [2000, 2004, 2009, 2013, 2017, 2021]
