import numpy as np
import pytest
import statsmodels.api as sm

from salmonpva.models.counts.growth import estimate_growth


def series(seed, years, process, observation, mean=-0.02, gaps=0.15):
    random = np.random.default_rng(seed)
    states = 8 + random.normal(mean, process**0.5, years).cumsum()
    kept = np.flatnonzero((random.random(years) > gaps) | np.isin(np.arange(years), [0, years - 1]))
    return kept, np.exp(states + random.normal(0, observation**0.5, years))[kept], states[-1]


def estimate(years, counts, with_error, draws=2000):
    return estimate_growth(years, counts, with_error, draws, np.random.default_rng(0))


def test_dennis_agrees_with_a_statsmodels_regression_across_gaps():
    years, counts, _ = series(0, 40, 0.1, 0)
    root = np.sqrt(np.diff(years))
    assert root.max() > 1
    regression = sm.OLS(np.diff(np.log(counts)) / root, root).fit()
    ours = estimate(years, counts, False, 100_000)
    assert (ours.mean, ours.process_variance) == pytest.approx(
        (regression.params[0], regression.scale)
    )
    assert [ours.lower, ours.upper] == pytest.approx(regression.conf_int()[0])
    assert np.quantile(ours.draws.mean, [0.025, 0.975]) == pytest.approx(
        regression.conf_int()[0], abs=0.003
    )
    assert ours.log_last == np.log(counts[-1])


@pytest.mark.parametrize("seed", range(4))
def test_the_state_space_fit_agrees_with_statsmodels(seed):
    years, counts, _ = series(seed, 80, 0.05, 0.2)
    logs = np.full(80, np.nan)
    logs[years] = np.log(counts)
    model = sm.tsa.UnobservedComponents(
        logs, "local linear deterministic trend", use_exact_diffuse=True
    )
    theirs, ours = model.fit(disp=False), estimate(years, counts, True)
    assert [ours.observation_variance, ours.process_variance] == pytest.approx(
        theirs.params, rel=0.01, abs=1e-6
    )
    assert [ours.log_last, ours.mean] == pytest.approx(theirs.smoothed_state[:, -1], abs=0.002)


def test_the_state_space_fit_recovers_known_variances_and_covers_the_truth():
    simulated = [series(seed, 60, 0.05, 0.15) for seed in range(150)]
    fits = [estimate(years, counts, True, 500) for years, counts, _ in simulated]
    assert np.mean([fit.process_variance for fit in fits]) == pytest.approx(0.05, rel=0.15)
    assert np.mean([fit.observation_variance for fit in fits]) == pytest.approx(0.15, rel=0.1)
    assert np.mean([fit.lower < -0.02 < fit.upper for fit in fits]) == pytest.approx(0.95, abs=0.05)
    ranks = [
        (fit.draws.log_start < last).mean()
        for fit, (_, _, last) in zip(fits, simulated, strict=True)
    ]
    assert np.mean(np.abs(np.array(ranks) - 0.5) < 0.4) == pytest.approx(0.8, abs=0.1)
