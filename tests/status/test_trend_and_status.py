import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import integrate, stats
from support.studies import results, river, write_tables

from salmonpva import api
from salmonpva.data.population import Series
from salmonpva.status import smoother
from salmonpva.status.generations import line_levels
from salmonpva.status.smoother import Variances, estimate_variances, smooth
from salmonpva.status.trend import fit_trend, log_poisson_lognormal


@pytest.mark.parametrize("count", [0, 1, 7, 300])
def test_the_counts_likelihood_agrees_with_numerical_integration(count):
    cases = np.array(
        [(np.log(count + 1) + shift, sigma) for shift in (-2, 0, 1.5) for sigma in (0.4, 1, 2)]
    )
    ours = log_poisson_lognormal(np.array([float(count)]), cases[:, :1], cases[:, 1:])[:, 0]
    x = np.linspace(-20, 12, 200_001)
    exact = np.log(
        [
            integrate.trapezoid(stats.poisson.pmf(count, np.exp(x)) * stats.norm.pdf(x, *case), x)
            for case in cases
        ]
    )
    assert ours - ours[0] == pytest.approx(exact - exact[0], abs=0.01)


def test_with_large_counts_the_trend_is_students_t_about_the_regression():
    random, years = np.random.default_rng(0), np.arange(2000, 2012)
    counts = np.exp(random.normal(14 - 0.05 * (years - 2000), 0.4))
    line = stats.linregress(years, np.log(counts))
    trend = fit_trend(Series(years, counts), random)
    # A flat prior on σ costs one more degree of freedom than the regression has.
    exact = stats.t(9, line.slope, line.stderr * np.sqrt(10 / 9)).ppf([0.025, 0.5, 0.975])
    assert np.quantile(trend.slope, [0.025, 0.5, 0.975]) == pytest.approx(exact, abs=0.004)
    assert trend.effective_draws >= 10_000


def trend_of(folder, fish):
    counts = pd.DataFrame({"year": 1990 + np.arange(len(fish)), "spawners": np.round(fish)})
    found = results({"data": write_tables(folder, escapement=counts), "analyses": {}}, api.fit)
    return found, " ".join(m for m in found["notes"].message if "fits poorly" in m)


def test_the_line_goes_through_the_typical_count_however_noisy(tmp_path):
    found, warning = trend_of(tmp_path, 1e6 * np.exp(np.tile([2, -2, -2, 2, -2, 2, 2, -2], 3)))
    assert list(found["trend_band"]["median"][:24]) == pytest.approx([1e6] * 24, rel=0.05)
    assert "scatter widely" in warning


@pytest.mark.parametrize(
    ("fish", "said"),
    [
        (np.r_[[5000] * 30, [1000] * 5], "over twice"),
        (np.r_[[1000] * 30, [5000] * 5], "under half"),
        (1e7 * 0.8 ** np.arange(30), ""),
        ([3, 1, 0, 2, 4, 2, 1, 3, 0, 2, 2, 1, 3, 0, 2], ""),
    ],
    ids=["collapse", "recovery", "steady decline", "tiny"],
)
def test_a_line_that_misses_the_latest_counts_has_a_warning(tmp_path, fish, said):
    warning = trend_of(tmp_path, fish)[1]
    assert said in warning if said else not warning


def test_the_smoother_agrees_with_statsmodels_for_one_walk():
    random = np.random.default_rng(1)
    logs = random.normal(0.03, 0.3, 40).cumsum() + random.normal(0, 0.4, 40)
    logs[[5, 6, 30]] = np.nan
    model = sm.tsa.UnobservedComponents(
        logs, "local linear deterministic trend", use_exact_diffuse=True
    )
    theirs = model.smooth([0.16, 0.09])
    states, sds = smooth(logs[:, None], Variances(0.09, 0, 0.16))
    assert states[:, 0] == pytest.approx(theirs.smoothed_state[0])
    assert sds[2:, 0] ** 2 == pytest.approx(theirs.smoothed_state_cov[0, 0, 2:])


@pytest.mark.slow
def test_the_smoother_recovers_a_groups_variances():
    random, truth = np.random.default_rng(2), Variances(0.1, 0.6, 0.2)
    found = []
    for _ in range(6):
        walks = random.multivariate_normal(
            np.zeros(8), truth.common + truth.own * np.eye(8), 100
        ).cumsum(axis=0)
        fit = estimate_variances(walks + random.normal(0, 0.2**0.5, walks.shape))
        found.append([fit.process, fit.correlation, fit.observation])
    assert np.mean(found, axis=0) == pytest.approx([0.1, 0.6, 0.2], rel=0.15)


def test_status_metrics_follow_their_definitions(tmp_path):
    counts = river(years=22)["escapement"].assign(hatchery=300.0)
    counts.loc[19, "natural"] = 0
    data = write_tables(
        tmp_path, escapement=counts, populations="population,recovery_goal\nAlder,2000\n"
    )
    tables = results({"data": data, "analyses": {}}, api.fit)
    latest = tables["status"].query("last_year == 2011").set_index("metric").value
    band, smoothed = counts.tail(5), tables["smoothed"]
    assert latest["geomean_natural"] == pytest.approx(stats.gmean(band.natural[band.natural > 0]))
    assert latest["geomean_total"] == pytest.approx(stats.gmean(band.natural + 300))
    assert latest["geomean_total_smoothed"] == pytest.approx(stats.gmean(smoothed.spawners.tail(5)))
    assert latest["fraction_natural"] == pytest.approx((band.natural / (band.natural + 300)).mean())
    assert latest["percent_of_goal"] == pytest.approx(counts.natural.tail(10).mean() / 20)
    assert latest["trend_15"] == pytest.approx(
        np.polyfit(range(16), np.log(smoothed.natural.tail(16)), 1)[0]
    )


def test_the_density_test_is_a_plain_regression(tmp_path):
    tables = results(
        {"data": write_tables(tmp_path, **river()), "analyses": {"x": {"method": "capm"}}}, api.fit
    )
    broods, found = tables["broods"].query("used"), tables["productivity"].iloc[0]
    line = stats.linregress(broods.spawners, np.log(broods.recruits / broods.spawners))
    assert (found.density_slope, found.density_p) == pytest.approx((line.slope, line.pvalue))
    band, count, spawners = tables["density_band"], len(broods), broods.spawners
    leverage = 1 / count + (band.spawners - spawners.mean()) ** 2 / (count * spawners.var(ddof=0))
    scatter = line.stderr * np.sqrt(count) * spawners.std(ddof=0)
    centre = line.intercept + line.slope * band.spawners
    ends = stats.t.interval(0.95, count - 2, centre, scatter * np.sqrt(1 + leverage))
    found = band[["log_rs", "lower", "upper"]].to_numpy().T
    assert found == pytest.approx(np.array([centre, *ends]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("ratio", [1, 3])
def test_broods_with_equal_recruits_per_spawner_show_no_density_dependence(tmp_path, ratio):
    spawners = 100 * np.arange(1, 21)
    broods = pd.DataFrame(
        {"year": range(1990, 2010), "spawners": spawners, "recruits": ratio * spawners}
    )
    analyses = {"x": {"method": "capm", "draws": 20}}
    tables = results({"data": write_tables(tmp_path, broods=broods), "analyses": analyses}, api.fit)
    assert tables["productivity"].density_p.item() > 0.99


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("fish", [[700], [2e6, 2e5, 2e6, 3]])
@pytest.mark.parametrize("count", [1, 4, 5, 30])
def test_steady_counts_keep_their_own_levels_and_have_no_scatter(fish, count):
    logs = np.log(np.resize(fish, count))
    levels, scatter = line_levels(1990 + np.arange(count), logs, len(fish))
    assert (levels.tolist(), scatter) == (logs.tolist(), 0)


def test_totals_stand_in_for_unknown_natural_counts_and_say_so(tmp_path):
    counts = pd.DataFrame(
        {"year": range(2000, 2015), "spawners": river(years=15)["escapement"].natural}
    )
    unknown, none_natural = (
        results(
            {"data": write_tables(tmp_path, escapement=counts.assign(fraction_natural=fraction))},
            api.fit,
        )
        for fraction in (np.nan, 0)
    )
    assert unknown["trends"].basis.tolist() == unknown["growth"].basis.tolist() == ["total"]
    assert unknown["notes"].message.str.contains("Hatchery fish may hide a decline").sum() == 4
    assert "trends" not in none_natural
    assert "growth" not in none_natural


@pytest.mark.parametrize("correlation", [-0.4, 0, 0.7])
def test_a_groups_smoother_agrees_with_the_whole_multivariate_normal(correlation):
    random, variances = np.random.default_rng(3), Variances(0.2, correlation, 0.1)
    observed = random.normal(0, 0.4, (15, 3)).cumsum(axis=0)
    observed[:6, 0] = observed[9:, 1] = observed[[3, 4], 2] = np.nan
    time, seen = np.arange(1, 16), np.isfinite(observed).ravel()
    step = 0.2 * (correlation + (1 - correlation) * np.eye(3))
    states = np.kron(np.minimum.outer(time, time), step)
    design = np.kron(np.vander(time, 2), np.eye(3))
    counts, noise = observed.ravel()[seen], 0.1 * np.eye(seen.sum())
    fit = sm.GLS(counts, design[seen], states[seen][:, seen] + noise).fit()
    deviance = fit.ssr + np.linalg.slogdet(fit.model.sigma)[1]
    assert smoother._Walks(observed, True).deviance(variances) == pytest.approx(deviance)

    states += 1e5 * design @ design.T  # next to nothing is known of the starts and drifts
    gain = np.linalg.solve(states[seen][:, seen] + noise, states[seen]).T
    means, sds = smooth(observed, variances)
    assert means.ravel() == pytest.approx(gain @ counts, abs=1e-4)
    assert sds.ravel() ** 2 == pytest.approx(np.diag(states - gain @ states[seen]), abs=1e-4)
