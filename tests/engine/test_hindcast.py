"""The hindcast: what it may see, what it is told, and how it is scored."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats
from support.studies import (
    QUICK,
    command,
    faults,
    results,
    river,
    rivers,
    save_config,
    write_tables,
)

from salmonpva import api
from salmonpva.base.tables import ResultTables
from salmonpva.engine.hindcast.score import crps, score, score_no_change
from salmonpva.study.report.index import render_index

LAST, CUT = 2024, 2014  # of a river of 35 years
FORECAST = ["median", "lower", "upper", "no_change_median"]
TEN = {"hindcast": {"withhold": 10}, "draws": 200, "replicates": 1}
SNOW = {"name": "snow", "window": 3}
METHODS = {
    "ricker": {"method": "bayesian_ricker", "rrs": [1, 0.5]},
    "shared": {"method": "bayesian_ricker", "shared_sigma": True},
    "capm": {"method": "capm", "covariate": SNOW},
    "dynamic": {"method": "dynamic", "covariate": SNOW},
    "counts": {"method": "count_based"},
}


def hindcast(folder, tables, analyses, **config):
    analyses = {name: TEN | settings for name, settings in analyses.items()}
    data = write_tables(folder, **tables)
    return results({"data": data, "analyses": analyses, **config}, api.hindcast)


def test_nothing_after_the_cut_moves_a_forecast(tmp_path):
    random = np.random.default_rng(1)
    tables = rivers("Alder", "Birch", years=35) | {
        "covariates": pd.DataFrame({"year": range(1980, 2030), "snow": random.normal(size=50)}),
        "other_mortality": pd.DataFrame({"year": range(1990, 2025), "rate": 0.05}),
    }
    tables["escapement"]["hatchery"] = 100.0
    tables["ages"] = tables["ages"][tables["ages"].year % 3 > 0].copy()  # these take the mean
    before = hindcast(tmp_path / "before", tables, METHODS)["hindcast"]

    for name, column in (
        ("escapement", "natural"),
        ("ages", "age_3"),
        ("covariates", "snow"),
        ("other_mortality", "rate"),
    ):
        later = tables[name].year > CUT
        tables[name].loc[later, column] *= random.uniform(2, 9, later.sum())
    after = hindcast(tmp_path / "after", tables, METHODS)["hindcast"]

    assert set(before.analysis) == set(METHODS) and set(before.population) == {"Alder", "Birch"}
    pd.testing.assert_frame_equal(before[FORECAST], after[FORECAST], check_exact=True)
    assert (after.observed > 2 * before.observed).all() and (after.crps != before.crps).all()


def test_a_shared_sigma_cuts_a_longer_neighbour_at_the_same_year(tmp_path):
    def alder(folder, changed_year):
        short, long = river("Alder", years=35), river("Birch", years=45, seed=1)
        long["escapement"].loc[long["escapement"].year == changed_year, "natural"] *= 30
        tables = {name: pd.concat([short[name], long[name]]) for name in short}
        rows = hindcast(tmp_path / folder, tables, {"x": METHODS["shared"]})["hindcast"]
        return rows[rows.population == "Alder"].upper.item()

    assert alder("a", None) == alder("b", CUT + 1) != alder("c", CUT - 5)


def test_a_gap_at_the_cut_is_not_filled_from_the_years_after_it(tmp_path):
    tables = river(years=35)
    tables["harvest"] = tables["harvest"].query(f"not {CUT - 3} <= year <= {CUT}")
    filled, unfilled = (
        hindcast(tmp_path, tables, {"x": {"method": "bayesian_ricker"}}, fill=fill)
        for fill in (["harvest"], [])
    )
    assert unfilled["hindcast"].empty
    assert unfilled["notes"].message.str.contains("harvest rates are missing for 2011").any()
    # Were the gap filled at 20%, the forecast would equal the one from the whole record.
    whole = hindcast(tmp_path, river(years=35), {"x": {"method": "bayesian_ricker"}})
    assert filled["hindcast"]["median"].item() != whole["hindcast"]["median"].item()


def test_a_population_without_luck_is_forecast_exactly_from_its_harvest_and_hatchery(tmp_path):
    random, years = np.random.default_rng(2), np.arange(1990, LAST + 1)
    rate, hatchery = random.uniform(0, 0.7, 35), random.uniform(0, 900, 35)
    natural = np.full(35, 500.0)
    for t in range(3, 35):
        parents = natural[t - 3] + 0.5 * hatchery[t - 3]
        natural[t] = (1 - rate[t]) * 3 * parents / (1 + 3 * parents / 2000)
    tables = {
        "escapement": pd.DataFrame({"year": years, "natural": natural, "hatchery": hatchery}),
        "harvest": pd.DataFrame({"year": years, "rate": rate}),
    }
    # None of these suppositions may reach the forecast.
    future = {"start": 5, "survival": 0.1, "harvest": 0.9, "failure_below": 1e5, "harvest_cv": 1}
    method = {"method": "capm", "curves": "beverton_holt", "rrs": 0.5, "ages": {3: 1}, **future}
    (row,) = hindcast(tmp_path, tables, {"x": method})["hindcast"].itertuples()
    assert row.cut_year == CUT
    assert row.observed == pytest.approx(stats.gmean(natural[-5:]))
    assert row.no_change_median == pytest.approx(stats.gmean(natural[20:25]))
    assert (row.lower, row.upper) == pytest.approx((row.observed, row.observed), rel=1e-3)


@pytest.mark.parametrize("zeros", [0, 2])
def test_a_count_based_forecast_runs_from_the_last_count_even_if_it_is_zero(tmp_path, zeros):
    counts = pd.DataFrame({"year": range(1990, LAST + 1), "spawners": 1000})
    counts.loc[counts.year.between(CUT - zeros + 1, CUT) | (counts.year == LAST), "spawners"] = 0
    method = {"method": "count_based", "growth": {"mean": -0.1, "sd": 0}}
    (row,) = hindcast(tmp_path, {"escapement": counts}, {"x": method})["hindcast"].itertuples()
    assert row.median == pytest.approx(1 if zeros else 1000 * np.exp(-0.1 * 8), rel=1e-5)
    assert row.observed == pytest.approx(1000 ** (4 / 5))  # the zero counts as one fish


def test_a_cut_that_leaves_too_little_gets_a_note_and_no_forecast(tmp_path):
    method = {"method": "dynamic", "hindcast": {"withhold": [10, 20, 25]}}
    found = hindcast(tmp_path, river(years=30), {"x": method})
    assert found["hindcast"].cut_year.tolist() == [2009]
    notes = " ".join(found["notes"].message)
    assert "no hindcast from 1994: the record is too short" in notes
    assert "no hindcast from 1999: it needs 8 usable broods and has 6" in notes


@pytest.mark.parametrize(
    "analysis",
    [
        {"method": "dynamic", "hindcast": {"withhold": [5]}},
        {"method": "capm", "hindcast": {"withhold": [10, 10]}},
        {"method": "given", "parameters": "p.csv", "hindcast": {}},
    ],
)
def test_a_hindcast_that_cannot_be_made_is_refused(analysis):
    assert "hindcast" in faults({"analyses": {"x": analysis}})


@given(st.lists(st.floats(-9, 9), min_size=1, max_size=30), st.floats(-9, 9))
def test_crps_is_the_area_between_the_forecast_and_the_outcome(values, outcome):
    forecasts, edges = np.array(values), np.sort([*values, outcome])
    gaps = (forecasts <= edges[:-1, None]).mean(axis=1) - (outcome <= edges[:-1])
    assert crps(forecasts, outcome) == pytest.approx(gaps**2 @ np.diff(edges), abs=1e-9)


def test_no_change_is_scored_as_any_other_forecast_would_be():
    normal = stats.norm(6, 0.85)
    area = sum(
        integrate.quad(f, *ends)[0]
        for f, ends in (
            (lambda x: normal.cdf(x) ** 2, (-9, 7)),
            (lambda x: normal.sf(x) ** 2, (7, 20)),
        )
    )
    closed, sampled = score_no_change(6, 7), score(normal.ppf(np.linspace(0, 1, 20_001)[1:-1]), 7)
    assert closed["no_change_crps"] == pytest.approx(area)
    assert sampled.pop("quantile") == pytest.approx(normal.cdf(7), abs=1e-3)
    assert {f"no_change_{k}": v for k, v in sampled.items()} == pytest.approx(closed, rel=1e-3)


@pytest.mark.workflow
def test_the_workflow_reports_the_forecasts_that_the_api_gives(tmp_path):
    analyses = {"dynamic": TEN | {"method": "dynamic"}, "shared": TEN | METHODS["shared"]}
    config = {"data": write_tables(tmp_path, **river(years=35)), "analyses": analyses}
    command(tmp_path, "salmonpva", "run", save_config(tmp_path, config), "--cores", 1)

    table = pd.read_csv(tmp_path / "results/tables/hindcast.csv")
    np.testing.assert_allclose(table.crps, results(config)["hindcast"].crps, rtol=1e-5)
    (page,) = (tmp_path / "results/reports").glob("*.html")
    report, row = " ".join(page.read_text(encoding="utf-8").split()), table.iloc[0]
    held = int(row.lower <= row.observed <= row.upper)
    sentence = f"the method held the outcome within its 80% range in {held} of 1 ten-year forecast"
    assert sentence in report and "Productivity through time" in report
    index = (tmp_path / "results/index.html").read_text(encoding="utf-8")
    assert f">{row.crps:.2f}<" in index and f">{row.no_change_crps:.2f}<" in index


def test_a_longer_hindcast_scores_the_chance_of_a_fall(tmp_path):
    fish = np.where(np.arange(45) < 35, 1000, 200)
    counts = pd.DataFrame({"year": 1970 + np.arange(45), "spawners": fish})
    method = {"method": "count_based", "growth": {"mean": -0.05, "sd": 0}}
    method["hindcast"] = {"years": 20, "withhold": 20}
    config = {"data": write_tables(tmp_path, escapement=counts), "analyses": {"x": method}}
    (row,) = results(config, api.hindcast)["hindcast"].itertuples()
    assert (row.cut_year, row.years, row.level) == pytest.approx((1994, 20, 1000))
    assert (row.p_half, row.p_quarter, row.p_tenth) == (1, 0, 0)  # e^(−0.05 × 17) is 0.43
    assert (row.fell_half, row.fell_quarter, row.fell_tenth) == (True, True, False)


@pytest.mark.parametrize(("populations", "plotted"), [(2, False), (7, True)])
def test_the_index_plots_risk_against_outcome_given_enough_forecasts(
    tmp_path, populations, plotted
):
    counts = rivers(*"ABCDEFG"[:populations], years=32)["escapement"]
    study = api.load_study(
        {
            "data": write_tables(tmp_path, escapement=counts),
            "analyses": {"x": {"method": "count_based", "hindcast": {}, "years": 5, **QUICK}},
        }
    )
    summaries = [study._summary(name) for name in study.populations]
    page = render_index(study._plan.record, study._plan.front, ResultTables(), summaries)
    assert ("Share that fell" in page) == plotted
