"""NOAA's own files, which are read from ../shared where it is present."""

import numpy as np
import pandas as pd
import pytest
from support.studies import results, shared_file

from salmonpva import api
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

ESU = "Lower Columbia River Chinook Salmon ESU"


def noaa(name, **settings):
    return {"data": {"noaa": str(shared_file(f"data/noaa/{name}"))}, **settings}


def plan(name):
    return plan_study(load_config([], noaa(name))).assessments


@pytest.mark.slow
def test_the_whole_file_reads_and_most_populations_can_be_assessed():
    everyone = plan("PNW_Listed_Salmonids_2016.csv").values()
    methods = [{analysis.method for analysis in one.analyses} for one in everyone]
    assert len(everyone) == 183
    assert sum("bayesian_ricker" in each for each in methods) >= 120
    assert sum(map(bool, methods)) >= 170


@pytest.mark.slow
def test_a_subset_gives_the_same_names():
    subset = plan("Lower_Columbia_River_Chinook.csv")
    assert f"Kalama River, Fall-run ({ESU})" in subset
    assert subset.keys() < plan("PNW_Listed_Salmonids_2016.csv").keys()


def test_the_workbook_and_the_csv_give_the_same_tables():
    text, book = (
        results(noaa(f"Lower_Columbia_River_Chinook.{kind}"), api.reconstruct)
        for kind in ("csv", "xlsx")
    )
    for table in ("runs", "broods", "notes"):
        pd.testing.assert_frame_equal(
            *(t[table].drop(columns="file", errors="ignore") for t in (text, book))
        )


def test_the_trend_line_of_a_noisy_record_is_near_its_regression():
    name = f"Upper Cowlitz River, Fall-run ({ESU})"
    config = noaa("Lower_Columbia_River_Chinook.csv", select={"populations": [name]}, analyses={})
    found = results(config, api.fit)
    line = np.polyfit(found["runs"].year, np.log(found["runs"].total), 1)
    drawn = found["trend_band"].set_index("year")["median"][2013]
    assert drawn == pytest.approx(np.exp(np.polyval(line, 2013)), rel=0.1)
    assert found["notes"].message.str.contains("fits poorly").any()


def test_the_later_layout_reads():
    assert len(plan("LCcoho2020.csv")) == 22


def test_the_smoother_agrees_with_noaas_own_output():
    theirs = pd.read_csv(shared_file("expected/noaa_smoothed.csv"))
    theirs["population"] = theirs.population + ", " + theirs.run + f" ({ESU})"
    select = {
        "populations": list(theirs.population.unique()),
        "first_year": 1975,
        "last_year": 2014,
    }
    ours = results(noaa("Lower_Columbia_River_Chinook.csv", select=select, analyses={}), api.fit)
    both = theirs.merge(ours["smoothed"])
    error = (both.spawners / both.smoothed_spawners - 1).abs()
    assert len(both) == len(theirs)
    assert error.median() < 0.005
    assert error.max() < 0.03
