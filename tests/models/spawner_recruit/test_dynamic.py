"""The dynamic model, against dense Gaussian algebra and against simulated truth."""

import runpy

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from support.studies import ROOT, faults, results, river, write_tables

from salmonpva import api
from salmonpva.models.spawner_recruit.environment import autoregression
from salmonpva.models.spawner_recruit.fit.drift import DriftModel

YEARS, ERROR = np.array([0, 1, 2, 5, 6, 10, 11]), np.array([0, 0, 0.1, 0, 0, 0.2, 0.9])
RESIDUALS = np.array([0.3, -0.5, 1.2, 0.1, -0.8, -1.4, -0.2])
DRIFTING = {"drift_sd": 0.5, "drift_rho": 0.9}
STATE = {"state_year": 2000, "state_drift": -0.8, "state_deviation": 0.3}


def covariance(sd, rho, first, second):
    return sd**2 * rho ** np.abs(np.subtract.outer(first, second))


def model_and_covariance(sigma, rho, drift_sd, count):
    model = DriftModel(YEARS, ERROR, *np.outer([sigma, rho, drift_sd], np.ones(count)), 0.97)
    parts = covariance(sigma, rho, YEARS, YEARS) + covariance(drift_sd, 0.97, YEARS, YEARS)
    return model, parts + np.diag(ERROR)


def study(folder, tables, **settings):
    analysis = {"method": "dynamic", "draws": 1000, "replicates": 4, **settings}
    return {"data": write_tables(folder, **tables), "analyses": {"x": analysis}}


def given_study(folder, parameters, counts_to=2000, **settings):
    """Recruits are always at capacity and return at age 1, so spawners show the deviations."""
    flat = {"curve": "hockey_stick", "a": 1e6, "b": 1000, "sigma": 0.4, "rho": 0.5}
    data = write_tables(
        folder,
        parameters=pd.DataFrame([{"population": "P", **flat, **row} for row in parameters]),
        escapement=pd.DataFrame({"population": "P", "year": [counts_to], "spawners": 500}),
    )
    analysis = {"method": "given", "parameters": data.pop("parameters"), "ages": {1: 1}}
    return {"data": data, "analyses": {"x": analysis | {"failure_below": 0} | settings}}


@given(st.floats(0.05, 3), st.floats(-0.95, 0.95), st.floats(0, 3))
def test_the_filter_gives_the_multivariate_normal_likelihood(sigma, rho, drift_sd):
    model, whole = model_and_covariance(sigma, rho, drift_sd, 1)
    found = model.filter(RESIDUALS[:, None]).log_likelihood() - YEARS.size * np.log(2 * np.pi) / 2
    assert found.item() == pytest.approx(stats.multivariate_normal(cov=whole).logpdf(RESIDUALS))


def test_drawn_states_have_their_conditional_mean_and_covariance():
    count, span = 40_000, np.arange(12)
    model, whole = model_and_covariance(0.6, 0.7, 0.8, count)
    drawn = np.vstack(model.draw_states(np.tile(RESIDUALS, (count, 1)).T, np.random.default_rng(0)))
    cross = np.vstack([covariance(0.8, 0.97, span, YEARS), covariance(0.6, 0.7, 11, YEARS)])
    prior = np.pad(covariance(0.8, 0.97, span, span), (0, 1))
    prior[-1, -1] = 0.6**2
    gain = cross @ np.linalg.inv(whole)
    np.testing.assert_allclose(drawn.mean(axis=1), gain @ RESIDUALS, atol=0.01)
    np.testing.assert_allclose(np.cov(drawn), prior - gain @ cross.T, atol=0.01)


@pytest.mark.parametrize("place", [-3, 0, 4])
def test_deviations_fade_in_both_directions_from_a_known_state(place):
    normals = list(np.random.default_rng(0).standard_normal((8, 40_000)))
    rows = autoregression(normals, np.full(40_000, 0.8), (place, np.full(40_000, 2.0)))
    kept = 0.8 ** np.abs(np.arange(8) - place)
    np.testing.assert_allclose(rows.mean(axis=1), 2 * kept, atol=0.02)
    np.testing.assert_allclose(rows.var(axis=1), 1 - kept**2, atol=0.03)


@pytest.mark.parametrize("counts_to", [2000, 2003])
def test_a_projection_goes_on_from_the_state_and_its_spread_levels_off(tmp_path, counts_to):
    fan = results(given_study(tmp_path, [DRIFTING | STATE], counts_to))["projections"]
    since = fan.year - 1 - 2000
    mean = -0.8 * 0.9**since + 0.3 * 0.5**since
    sd = np.sqrt(0.25 * (1 - 0.81**since) + 0.16 * (1 - 0.25**since))
    np.testing.assert_allclose(np.log(fan.q50 / 1000), mean, atol=0.025)
    np.testing.assert_allclose(np.log(fan.q95 / fan.q05) / 3.29, sd, atol=0.025)


@pytest.mark.slow
def test_intervals_hold_the_truth_and_risks_come_true_on_data_from_the_model():
    benchmark = runpy.run_path(str(ROOT / "benchmarks" / "calibration.py"))
    rows = benchmark["trials"](150, 40)
    fewest, most = stats.binom.interval(0.999, len(rows), 0.9)
    assert rows[list(benchmark["PARAMETERS"])].sum().between(fewest, most).all()
    for _, part in rows.groupby(rows.risk > 0.25):
        error = np.sqrt((part.risk * (1 - part.risk)).sum())
        assert abs(part.extinct.sum() - part.risk.sum()) < 3 * error


def test_a_fall_in_productivity_is_found_and_carried_forward(tmp_path):
    tables = river(years=45, a=6, b=0.0003, sigma=0.15, effect=np.linspace(0, -1.6, 45))
    found = results(study(tmp_path, tables))
    drift, fan = found["drift"], found["projections"]
    assert drift["median"].iloc[-1] < 0.6 * drift["median"].iloc[0]
    assert fan.q50[:5].mean() == pytest.approx(tables["escapement"].natural[-5:].mean(), rel=0.4)


def test_a_covariate_is_recovered_with_its_lag(tmp_path):
    snow = np.random.default_rng(5).normal(400, 100, 70)
    tables = river(years=50, b=0.0005, sigma=0.2, effect=0.004 * (snow[11:] - 400))
    tables["covariates"] = pd.DataFrame({"year": 1980 + np.arange(70), "snow": snow})
    config = study(tmp_path, tables, covariate={"name": "snow", "window": 1})
    fits = results(config, api.fit)["fits"].set_index("parameter")
    assert fits["median"]["lag"] == 1
    assert 0.002 < fits.lower["c"] < 0.004 < fits.upper["c"]


def test_the_fit_scales_with_the_counts(tmp_path):
    tables = river()
    small = results(study(tmp_path, tables), api.fit)["fits"].set_index("parameter")["median"]
    tables["escapement"]["natural"] *= 1000
    large = results(study(tmp_path, tables), api.fit)["fits"].set_index("parameter")["median"]
    np.testing.assert_allclose(large / small, np.where(small.index == "b", 1000, 1), rtol=1e-3)


def test_incomplete_broods_are_fitted_but_do_not_count_towards_the_minimum(tmp_path):
    found = results(study(tmp_path, river(years=12)), api.fit)
    last = found["broods"].query("used").iloc[-1]
    assert last.brood_year == found["draws"].state_year[0] == 1998 and "scaled up" in last.note
    notes = results(study(tmp_path, river(years=11)), api.fit)["notes"]
    assert notes.message.str.contains("needs 8 usable broods and has 7").any()


def test_a_failed_brood_is_fitted_as_too_few_to_detect(tmp_path):
    failure = np.where(np.arange(30) == 12, -50, 0)
    config = study(tmp_path, river(effect=failure))
    config["analyses"]["ricker"] = {"method": "bayesian_ricker"}
    found = results(config, api.fit)
    broods = found["broods"].set_index(["analysis", "brood_year"])
    assert broods.used["x", 2002] and not broods.used["ricker", 2002]
    assert broods.recruits["x", 2002] == 0.5
    assert (
        found["notes"].query("year == 2002").message.str.contains("fewer than could be seen").any()
    )


def test_a_slip_in_the_counts_gets_a_warning(tmp_path):
    tables = river(years=45, sigma=0.3)
    tidy = results(study(tmp_path, tables), api.fit)["diagnostics"]
    assert "largest_surprise" not in set(tidy.query("poor").check)
    tables["escapement"].loc[40, "natural"] *= 1000
    found = results(study(tmp_path, tables), api.fit)
    assert "largest_surprise" in set(found["diagnostics"].query("poor").check)
    assert found["notes"].message.str.contains("2026 brood is further from the model").any()


def test_its_draws_can_be_given_back_for_the_same_risk(tmp_path):
    config = study(tmp_path, river(effect=np.linspace(0, -1, 30)), replicates=20, qet=150)
    fitted = results(config)

    def risk(draws):
        (path,) = write_tables(tmp_path, parameters=draws).values()
        changes = {"method": "given", "parameters": path, "failure_below": 0}
        criteria = {"qet": {"threshold": "qet", "rule": "consecutive", "window": 4}}
        analysis = config["analyses"]["x"] | changes | {"criteria": criteria}
        return results(config | {"analyses": {"x": analysis}})["risk"].probability

    np.testing.assert_allclose(risk(fitted["draws"]), fitted["risk"].probability[1:], atol=0.012)
    stateless = risk(fitted["draws"].drop(columns=list(STATE)))
    assert (stateless.to_numpy() < fitted["risk"].probability[1:] - 0.02).all()


def test_scenarios_harvest_rules_and_targets_work_with_it(tmp_path):
    matrix = {"seeding": [0.5], "survival_shares": [0.3, 0.7], "rates": [[0.2, 0.4], [0, 0]]}
    scenarios = {"fixed": {"harvest": 0.4}, "rule": {"harvest": matrix}, "none": {"harvest": 0}}
    config = study(tmp_path, river(), scenarios=scenarios)
    risk = results(config)["risk"].query("horizon == 100").set_index("scenario").probability
    assert risk["none"] < risk["rule"] < risk["fixed"]

    target = {"safe": {"vary": "survival", "risk": 0.05}}
    value = results(study(tmp_path, river(), targets=target))["targets"].value.item()
    reached = results(study(tmp_path, river(), survival=value))["risk"].probability.iloc[-1]
    assert reached == pytest.approx(0.05, abs=0.005)


@pytest.mark.parametrize(
    ("rows", "settings", "words"),
    [
        ([{"drift_sd": 0.5}], {}, "only one of 'drift_sd' and 'drift_rho'"),
        ([DRIFTING | {"drift_rho": 1}], {}, "'drift_rho' is not between"),
        ([DRIFTING | {"drift_sd": -1}], {}, "'drift_sd' is not between"),
        ([{"state_deviation": 0.1}], {}, "'state_year' goes with"),
        ([STATE], {}, "'state_drift' is over 20 times 'drift_sd'"),
        ([DRIFTING | STATE | {"state_year": 19.5}], {}, "'state_year' is not a year"),
        ([DRIFTING | STATE, DRIFTING | STATE | {"state_year": 1999}], {}, "differ in"),
        ([DRIFTING, {}], {}, "differ in"),
        ([DRIFTING], {"deviations": "residuals"}, "would count twice"),
    ],
)
def test_given_drift_that_makes_no_sense_is_refused(tmp_path, rows, settings, words):
    assert words in faults(given_study(tmp_path, rows, **settings))
