"""A long decline may go on: in the fit, and in everything that projects from it."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats
from support.cases import case
from support.reports import first_page, reports
from support.studies import faults, results, write_tables

from salmonpva import api
from salmonpva.engine.lasting_trend import YEARS_OF_INCREASE, TrendPrior

METHODS = ("empirical", "dynamic")
SIZES = {"draws": 500, "replicates": 2}


def line(percent, noise=0.2, years=40, last=260, seed=0, name="P"):
    """Counts that follow a straight line in logarithms, and the ages that `dynamic` needs."""
    before = np.arange(1 - years, 1)
    scatter = np.random.default_rng(seed).lognormal(0, noise, years)
    labels = {"population": name, "year": 2020 + before}
    fish = (last * (1 + percent / 100) ** before * scatter).round()
    return {
        "escapement": pd.DataFrame(labels | {"spawners": fish}),
        "ages": pd.DataFrame(labels | {"age_3": 0.2, "age_4": 0.5, "age_5": 0.3}),
    }


def study(folder, tables, method, **changes):
    analysis = {"method": method, **SIZES, **changes}
    return {"data": write_tables(folder, **tables), "analyses": {"x": analysis}}


def risk(config):
    return results(config)["risk"].probability.iloc[-1]


@given(st.floats(0, 1), st.floats(-0.1, 0.1), st.floats(0.005, 0.2))
def test_the_slopes_posterior_is_that_of_numerical_integration(share, estimate, error):
    prior, slopes = TrendPrior(share), np.linspace(-0.3, 0.3, 6001)
    slab = stats.norm.pdf(slopes[:, None], [-prior.rate, prior.rate], prior.sd).mean(axis=1)
    weights = share * slab * stats.norm.pdf(estimate, slopes, error)
    spike = stats.norm.pdf(estimate, 0, error)
    total = integrate.trapezoid(weights, slopes) + (1 - share) * spike
    found = prior.posterior(np.array([estimate / error**2]), np.array([error**-2]))
    assert found.log_likelihood_ratio == pytest.approx(np.log(total / spike), abs=1e-4)
    mean = integrate.trapezoid(weights * slopes, slopes) / total
    assert found.expected == pytest.approx(mean, abs=1e-5)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=6)
@given(
    decline=st.floats(5, 10),
    noise=st.floats(0.05, 0.3),
    years=st.integers(35, 40),
    last=st.integers(200, 500),
    seed=st.integers(0, 1000),
)
def test_a_falling_run_is_at_risk_and_a_steady_or_rising_one_is_not(
    tmp_path_factory, method, decline, noise, years, last, seed
):
    folder = tmp_path_factory.mktemp("run")
    falling, steady, rising = (
        risk(study(folder, line(percent, noise, years, last, seed), method))
        for percent in (-decline, 0, 5)
    )
    assert falling >= 0.5
    assert steady <= 0.15
    assert rising < falling / 2


@pytest.mark.parametrize("method", METHODS)
def test_the_slope_is_recovered_and_a_share_of_zero_switches_it_off(tmp_path, method):
    found = results(study(tmp_path, line(-6, noise=0.1), method))
    [trend] = found["lasting_trends"].itertuples()
    assert trend.p_decline > 0.95 and trend.prior_share == 0.3
    fan = found["projections"].set_index("years_ahead").q50
    assert (fan[20] / fan[10]) ** 0.1 - 1 == pytest.approx(-0.06, abs=0.02)
    off = results(study(tmp_path, line(-6, noise=0.1), method, lasting_trend={"share": 0}))
    assert off["lasting_trends"].p_decline.item() == 0
    assert off["risk"].probability.iloc[-1] < found["risk"].probability.iloc[-1] - 0.1


def test_a_huge_run_falls_at_the_same_rate_as_a_small_one(tmp_path):
    fan = results(study(tmp_path, line(-5, noise=0.05, last=1e6), "empirical"))["projections"]
    assert np.log(fan.q50.iloc[-1] / 1e6) / 100 == pytest.approx(np.log(0.95), abs=0.005)


def test_an_increase_levels_off(tmp_path):
    fan = results(study(tmp_path, line(5, noise=0.05), "empirical"))["projections"].q50
    assert fan.iloc[-1] == pytest.approx(260 * 1.05**YEARS_OF_INCREASE, rel=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
def test_hindcasts_targets_what_if_and_the_group_all_carry_the_decline(tmp_path, method):
    each = [line(-6, noise=0.1, seed=seed, name=name) for seed, name in enumerate("PQ")]
    tables = {name: pd.concat([one[name] for one in each]) for name in each[0]}
    tables["populations"] = pd.DataFrame({"population": ["P", "Q"], "group": "G"})
    target = {"t": {"vary": "start", "risk": 0.5}}
    loaded = api.load_study(
        study(tmp_path, tables, method, hindcast={"withhold": 10}, targets=target)
    )
    found = api.project(loaded, "P")
    [forecast] = found["hindcast"].itertuples()
    assert forecast.median == pytest.approx(forecast.observed, rel=0.25)
    assert forecast.no_change_median > 1.5 * forecast.observed
    assert (found["targets"].value.item() or np.inf) > 5000  # fewer would not outlast the decline
    assert found["what_if"].query("horizon == 100").probability.min() > 0.8
    joint = api.group(loaded, "G")["group_risk"].query("horizon == 100 and at_least == 2")
    assert joint.probability.min() > 0.9


def test_exported_draws_carry_the_trend(tmp_path):
    config = study(tmp_path, line(-4), "dynamic", replicates=10)
    fitted = results(config)

    def given_back(draws):
        analysis = {"method": "given", "failure_below": 0, "replicates": 10}
        analysis |= write_tables(tmp_path, parameters=draws)
        analysis["criteria"] = {"qet": {"threshold": 50, "rule": "consecutive", "window": 4}}
        return risk(config | {"analyses": {"x": analysis}})

    wanted = fitted["risk"].probability.iloc[-1]
    assert given_back(fitted["draws"]) == pytest.approx(wanted, abs=0.02)
    assert given_back(fitted["draws"].drop(columns=["trend", "state_trend"])) < wanted / 2


def given_study(folder, **columns):
    row = {"curve": "hockey_stick", "a": 1e6, "b": 1000, "sigma": 0} | columns
    data = write_tables(
        folder, parameters=pd.DataFrame([row]), escapement="population,year,spawners\nP,2000,500\n"
    )
    analysis = {"method": "given", "parameters": data.pop("parameters"), "ages": {1: 1}}
    return {"data": data, "analyses": {"x": analysis | {"failure_below": 0, "replicates": 10}}}


def test_a_given_trend_follows_its_equation(tmp_path):
    state = {"state_year": 1998, "state_deviation": 0, "state_trend": -0.5}
    fan = results(given_study(tmp_path, trend=-0.02, **state))["projections"]
    np.testing.assert_allclose(fan.q50, 1000 * np.exp(-0.5 - 0.02 * (fan.year - 1999)), rtol=1e-4)


@pytest.mark.parametrize("columns", [{"trend": -3}, {"state_trend": 0.1}])
def test_a_given_trend_that_makes_no_sense_is_refused(tmp_path, columns):
    assert "'trend'" in faults(given_study(tmp_path, **columns))


def test_the_falling_run_is_not_rated_safest_and_fails_its_recovery_rule():
    config = case("falling_run_rated_safest") | {"analyses": {"x": {"method": "dynamic", **SIZES}}}
    loaded = api.load_study(config)
    found = api.group(loaded, loaded.groups[0])["recovery_populations"].set_index("population")
    assert found.result["Falling"] == "not met"
    assert found.probability["Falling"] > 0.8 > 0.15 > found.probability[["Steady", "Rising"]].max()


def test_a_smooth_decline_in_counts_alone_leads_its_first_page():
    analyses = {"analyses": {"x": {"method": "empirical", **SIZES}}}
    for page in map(first_page, reports(case("smooth_decline_empirical") | analyses).values()):
        assert "Very high risk" in page
        assert "chance of a lasting decline in spawners is" in page
        assert "would reach the threshold of 50" in page
