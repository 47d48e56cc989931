"""A group's status tables."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.reports import reports, text_of
from support.studies import write_tables

from salmonpva import api
from salmonpva.study.report.group.document import group_report

YEARS = np.arange(1990, 2015)


def coast(folder, shared, size=1000):
    """Six random walks with that correlation. The counts of P0 end in 2011."""
    random = np.random.default_rng(0)
    common, own = random.normal(0, 0.4, YEARS.size), random.normal(0, 0.4, (6, YEARS.size))
    logs = (shared**0.5 * common + (1 - shared) ** 0.5 * own).cumsum(axis=1)
    fish = np.ceil(size * np.exp(logs + random.normal(0, 0.15, logs.shape)))
    names = [f"P{n}" for n in range(6)]
    counts = pd.concat(
        pd.DataFrame({"population": name, "year": YEARS, "natural": each, "hatchery": 0})
        for name, each in zip(names, fish, strict=True)
    ).query("population != 'P0' or year <= 2011")
    groups = pd.DataFrame({"population": names, "group": "Coast"})
    return {"data": write_tables(folder, escapement=counts, populations=groups), "analyses": {}}


@pytest.mark.parametrize("size", [10, 1e7])
def test_no_metric_uses_a_year_after_the_last_count(tmp_path, size):
    study = api.load_study(coast(tmp_path, 0.5, size))
    status = api.group(study, "Coast")["group_status"]
    found = status.query("population == 'P0' and last_year == 2014").set_index("metric")
    own = api.fit(study, "P0")
    smoothed, counted = (own[name].set_index("year").natural for name in ("smoothed", "runs"))
    assert smoothed.index[-1] == 2014
    mean = stats.gmean(smoothed.loc[2010:2011])
    assert found.value["geomean_natural_smoothed"] == pytest.approx(mean)
    for metric, fish in (("trend_15", smoothed), ("trend_15_counted", counted)):
        slope = stats.linregress(range(13), np.log(fish.loc[1999:2011])).slope
        assert found.value[metric] == pytest.approx(slope)
    assert set(found.last_count) == {2011}


def test_counts_of_unknown_origin_still_have_a_trend_of_their_own(tmp_path):
    counts = pd.DataFrame({"year": YEARS, "spawners": np.round(1e6 * 0.9 ** (YEARS - 1990))})
    counts["fraction_natural"] = np.where(YEARS < 2005, 0.5, np.nan)
    study = api.load_study({"data": write_tables(tmp_path, escapement=counts), "analyses": {}})
    status = api.fit(study, study.populations[0])["status"].set_index("metric")
    assert status.value["trend_15_counted"] == pytest.approx(np.log(0.9), abs=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(("shared", "warned"), [(1, True), (0.3, False)])
def test_a_smoother_that_moves_all_as_one_is_shown_beside_the_counts(tmp_path, shared, warned):
    config = coast(tmp_path, shared)
    study = api.load_study(config)
    text = text_of(group_report(study._group("Coast"), study._plan.front, "").html())
    assert "P0 (to 2011)" in text
    for said in ("correlation is near 1", "Change in counts", "1999–2014, counts"):
        assert (said in text) == warned
    assert api.fit(study, "P1")["notes"].message.str.contains("near 1").any() == warned
    assert ("trend in the counts themselves" in text_of(reports(config)["P1"])) == warned
