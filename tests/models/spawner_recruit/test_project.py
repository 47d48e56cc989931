"""The spawner-recruit engine, driven through `method: given`."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support.studies import results, write_tables

from salmonpva.engine.history import reconstruct
from salmonpva.engine.joint.correlated_streams import DeterministicStreams
from salmonpva.engine.paths.chunks import block_of
from salmonpva.engine.paths.random_streams import BLOCK, Block, RandomStreams
from salmonpva.models.spawner_recruit.fit.fitting import residual_moments
from salmonpva.models.spawner_recruit.harvest import EscapementGoal, FixedRate
from salmonpva.models.spawner_recruit.project import project
from salmonpva.study.fit import fit_population
from salmonpva.study.plan import plan_study
from salmonpva.study.settings import load_config

# Always at capacity, so that recruits show the deviations and nothing else.
FLAT = {"curve": "hockey_stick", "a": 1e6, "b": 1000}


def given(folder, parameters, data=None, **settings):
    tables = write_tables(
        folder, parameters=pd.DataFrame([{"population": "P", **parameters}]), **(data or {})
    )
    analysis = {
        "method": "given",
        "parameters": tables.pop("parameters"),
        "ages": {1: 1},
        "failure_below": 0,
    }
    return {"data": tables, "analyses": {"x": analysis | settings}}


def spawners(config):
    assessment = plan_study(load_config([], config)).assessments["P"]
    run, scenario = (
        fit_population(reconstruct(assessment), []).ensembles[0],
        assessment.analyses[0].scenarios[0],
    )
    block = block_of(run, RandomStreams(1, "P", 0), BLOCK)
    return project(run.inputs, scenario.settings, scenario.years, block).spawners.astype(float)


def test_the_random_numbers_are_normal_and_independent():
    normals = RandomStreams(1, "P", 0).normal("test", 200).astype(float)
    assert stats.kstest(normals.ravel(), "norm").pvalue > 0.001
    assert (np.abs(normals) > 3.5).mean() == pytest.approx(2 * stats.norm.sf(3.5), rel=0.2)
    first, second = (half.ravel() for half in np.split(normals, 2, axis=1))
    assert abs(np.corrcoef(first**2, second**2)[0, 1]) < 0.01
    assert (RandomStreams(1, "P", 0).normal("test", 7) == normals[:7]).all()


def test_deviations_have_the_stated_sd_and_autocorrelation_from_the_first_year(tmp_path):
    logs = np.log(spawners(given(tmp_path, FLAT | {"sigma": 0.6, "rho": 0.5})) / 1000)
    assert logs.std() == pytest.approx(0.6, abs=0.005)
    assert logs[0].std() == pytest.approx(0.6, abs=0.02)
    assert logs.mean() == pytest.approx(0, abs=0.005)
    assert np.corrcoef(logs[1:].ravel(), logs[:-1].ravel())[0, 1] == pytest.approx(0.5, abs=0.01)


def test_bias_correction_gives_the_deviations_exponent_a_mean_of_one(tmp_path):
    config = given(tmp_path, FLAT | {"sigma": 0.6, "rho": 0.5}, bias_correction=True)
    assert spawners(config).mean() / 1000 == pytest.approx(1, abs=0.005)


def test_a_rate_without_error_is_exact_and_never_capped(tmp_path):
    config = given(tmp_path, FLAT | {"sigma": 0}, harvest=0.9, max_harvest=0.5)
    assert spawners(config) == pytest.approx(100, rel=1e-6)
    row = results(config)["harvest"].iloc[0]
    assert (row.mean_rate, row.mean_catch, row.sd_rate, row.p_no_catch) == pytest.approx(
        (0.9, 900, 0, 0)
    )


def test_error_in_the_rate_has_the_stated_cv_and_respects_the_cap(tmp_path):
    rates = 1 - spawners(given(tmp_path, FLAT | {"sigma": 0}, harvest=0.3, harvest_cv=0.2)) / 1000
    assert (rates.mean(), rates.std() / rates.mean()) == pytest.approx((0.3, 0.2), rel=0.01)
    wide = 1 - spawners(given(tmp_path, FLAT | {"sigma": 0}, harvest=0.5, harvest_cv=1)) / 1000
    assert (wide.min(), wide.max()) == pytest.approx((0, 0.85), abs=1e-6)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"survival": 1.3, "capacity": 0.4},
        {"depensation_below": 400, "start": 250},
        {"ceiling": 0.5},
        {"failure_below": 290, "start": 300, "survival": 0.6},
    ],
)
def test_without_noise_it_follows_the_equations_year_by_year(tmp_path, settings):
    ages, s = (
        {2: 0.1, 3: 0.6, 5: 0.3},
        {
            "start": 150,
            "survival": 1,
            "capacity": 1,
            "failure_below": 0,
        }
        | settings,
    )
    cap = s.get("ceiling", np.inf) * np.log(3) / 0.001
    run, path = np.zeros(120), []
    for year in range(105):
        fish = min(s["start"] if year < 5 else run[year] * 0.7 * 0.9, cap)
        survival, capacity = (1, 1) if year < 5 else (s["survival"], s["capacity"])
        recruits = (
            survival * 3 * fish * np.exp(-0.001 * fish / capacity) * (fish >= s["failure_below"])
        )
        if fish < s.get("depensation_below", 0):
            recruits *= 1 - np.exp(fish * np.log(0.05) / (s["depensation_below"] - 1))
        for age, share in ages.items():
            run[year + age] += share * min(recruits, cap)
        path.append(fish)
    parameters = {"curve": "ricker", "a": 3, "b": 0.001, "sigma": 0}
    config = given(tmp_path, parameters, ages=ages, harvest=0.3, other_mortality=0.1, **s)
    assert spawners(config)[:, 0] == pytest.approx(path[5:], rel=1e-4)


@pytest.mark.parametrize(
    ("harvest", "mean"),
    [("recent", 0.145), ("observed", 0.095), ("max", 0.19), ({"first": 2001, "last": 2003}, 0.02)],
)
def test_recorded_rates_come_from_the_years_asked_for(tmp_path, harvest, mean):
    record = pd.DataFrame({"year": range(2000, 2020), "rate": np.arange(20) / 100})
    config = given(tmp_path, FLAT | {"sigma": 0}, {"harvest": record}, harvest=harvest)
    assert 1 - spawners(config).mean() / 1000 == pytest.approx(mean, abs=0.0005)


def test_a_matrix_of_any_size_takes_its_row_from_the_parents(tmp_path):
    matrix = {"seeding": [0.5], "survival_shares": [1], "rates": [[0.8], [0.1]]}
    config = given(tmp_path, FLAT | {"sigma": 0}, harvest=matrix, ages={2: 1})
    assert spawners(config)[:6, 0] == pytest.approx([200, 200, 900, 900, 200, 200], rel=1e-5)


def test_a_covariates_future_has_its_shift_trend_and_averaged_spread(tmp_path):
    past = pd.DataFrame({"year": range(1980, 2020), "snow": [300, 500] * 20})
    config = given(
        tmp_path,
        FLAT | {"sigma": 0, "c": 0.01, "lag": 1},
        {"covariates": past},
        covariate={"name": "snow", "window": 5, "autocorrelation": 0},
        covariate_shift=-30,
        covariate_trend=-1,
    )
    index = np.log(spawners(config) / 1000) / 0.01
    # With a lag of 1 and a return at age 1, projected year n shows the index of future year n.
    assert index[10:].mean(axis=1) == pytest.approx(-30 - np.arange(11, 101), abs=3)
    assert index[10:].std(axis=1).mean() == pytest.approx(past.snow.std() / 5**0.5, rel=0.02)
    assert index[0].std() == pytest.approx(past.snow.std() * 3**0.5 / 5, rel=0.05)


def test_a_gap_among_the_starting_broods_is_filled_from_the_last_counts(tmp_path):
    fish = [5000.0] * 8 + [100, 100, 100, None, 100, 100]
    counts = pd.DataFrame({"year": range(2000, 2014), "spawners": fish})
    tables = write_tables(
        tmp_path, escapement=counts, parameters="curve,a,b,sigma\nhockey_stick,2,1e6,0\n"
    )
    analysis = {"method": "given", "parameters": tables.pop("parameters"), "ages": {4: 1}}
    analysis |= {"start": "recent", "replicates": 1}
    fan = results({"data": tables, "analyses": {"x": analysis}})["projections"]
    assert fan.q50[:4].tolist() == pytest.approx([200] * 4, rel=0.02)


def test_residual_autocorrelation_pairs_no_broods_across_a_gap():
    residuals, years = np.array([[1.0, 1, -1, -1]]), np.array([2000, 2001, 2005, 2006])
    sd, rho = residual_moments(residuals, years)
    assert (sd[0], rho[0]) == pytest.approx(((4 / 3) ** 0.5, 2 / 4))


def test_a_covariates_future_fades_from_its_last_value_at_its_autocorrelation(tmp_path):
    past = pd.DataFrame({"year": range(1980, 2020), "snow": [300, 500] * 20})
    covariate = {"name": "snow", "window": 1, "autocorrelation": 0.8}
    parameters = FLAT | {"sigma": 0, "c": 0.01, "lag": 1}
    index = (
        np.log(
            spawners(given(tmp_path, parameters, {"covariates": past}, covariate=covariate)) / 1000
        )
        / 0.01
    )
    kept = 0.8 ** np.arange(1, 11)
    assert index[:10].mean(axis=1) == pytest.approx(100 * kept, abs=5)
    assert index[:10].std(axis=1) == pytest.approx(past.snow.std() * np.sqrt(1 - kept**2), rel=0.05)


def test_each_draw_can_start_from_its_own_spawners_fish_at_sea_and_deviation(tmp_path):
    """Below capacity R = aS exp ε. Fish return at 3, and without noise ε shrinks by ρ a year."""
    counts = pd.DataFrame({"population": "P", "year": range(1995, 2001), "spawners": 500})
    parameters = {"curve": "hockey_stick", "a": 1.2, "b": 1e9, "sigma": 0.5, "rho": 0.6}
    config = given(tmp_path, parameters, {"escapement": counts}, ages={3: 1}, harvest=0.25)
    assessment = plan_study(load_config([], config)).assessments["P"]
    stock = fit_population(reconstruct(assessment), []).ensembles[0].inputs
    future = assessment.analyses[0].scenarios[0].settings

    # Rows are draws, and columns the broods of 1998 to 2000. The last has yet to be seen at sea.
    parents = np.array([[100.0, 200, 300], [4000, 5000, 6000]])
    at_sea = np.array([[70.0, 900, np.nan], [8000, 30, np.nan]])
    last = np.array([0.4, -0.9])
    both = {
        name: getattr(stock.draws, name).repeat(2) for name in ("a", "capacity", "sigma", "rho")
    }
    state = {"recent_spawners": parents, "recent_recruits": at_sea, "state_deviation": last}
    stock = replace(stock, draws=replace(stock.draws, **both, **state, state_year=2000))
    draw = np.array([0, 1, 1, 0, 1])
    found = project(stock, future, 12, Block(DeterministicStreams(1, "P", 0), draw, 0)).spawners

    first_runs = np.vstack([at_sea[:, :2].T, 1.2 * parents[:, 2] * np.exp(last)])
    for year in range(1, 13):
        generations, line = divmod(year - 1, 3)
        deviations = last * 0.6 ** (line + 1) * (1 - 0.6 ** (3 * generations)) / (1 - 0.6**3)
        expected = 0.75 * first_runs[line] * (0.75 * 1.2) ** generations * np.exp(deviations)
        assert found[year - 1] == pytest.approx(expected[draw], rel=1e-5)


@pytest.mark.parametrize(
    "change",
    [
        {"rho": 0.9},
        {"bias_correction": True},
        {"ages": (0, 0, 0.5, 0.5)},
        {"harvest_cv": 0.1},
        {"max_harvest": 0.3},
        {"harvest": EscapementGoal(500)},
        {"other_mortality": FixedRate(0.2)},
    ],
)
def test_a_scenario_is_the_same_whichever_went_before_it_in_its_block(tmp_path, change):
    config = given(tmp_path, FLAT | {"sigma": 0.6, "rho": 0.2}, harvest=0.4, harvest_cv=0.3)
    assessment = plan_study(load_config([], config)).assessments["P"]
    run = fit_population(reconstruct(assessment), []).ensembles[0]
    first = assessment.analyses[0].scenarios[0].settings
    used, fresh = (block_of(run, RandomStreams(1, "P", 0), 50) for _ in range(2))
    before = project(run.inputs, first, 20, used).spawners
    after, alone = (project(run.inputs, replace(first, **change), 20, b) for b in (used, fresh))
    assert (after.spawners == alone.spawners).all() and (after.spawners != before).any()
