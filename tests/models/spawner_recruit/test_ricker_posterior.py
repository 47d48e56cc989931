import numpy as np
import pytest
from scipy import stats

from salmonpva.models.spawner_recruit.fit.ricker_posterior import RickerPosterior, sigma_grid
from salmonpva.models.spawner_recruit.stock import Priors

USUAL = Priors((0.001, 20), (0, 0.1), (0, 4))


def broods(seed, a=3, b=0.001, count=10):
    random = np.random.default_rng(seed)
    spawners = random.uniform(200, 2000, count)
    return spawners, a * spawners * np.exp(random.normal(-b * spawners, 0.5))


def by_brute_force(spawners, recruits, a, b, sigma):
    """Posterior means from a plain grid that is uniform in the three parameters."""
    a, b, sigma = np.meshgrid(
        *(np.linspace(*ends, 161)[1::2] for ends in (a, b, sigma)), indexing="ij"
    )
    logs = sum(
        stats.norm.logpdf(np.log(r), np.log(a * s) - b * s, sigma)
        for s, r in zip(spawners, recruits, strict=True)
    )
    return [np.average(values, weights=np.exp(logs - logs.max())) for values in (a, b, sigma)]


@pytest.mark.parametrize(
    ("truth", "priors"),
    [
        ({}, Priors((0.001, 12), (0, 0.003), (0, 2))),
        ({"b": -0.0005, "a": 1}, Priors((0.001, 6), (0, 0.001), (0, 2))),
        ({"a": 40}, Priors((5, 20), (0, 0.0015), (0, 2))),
        ({}, Priors((0.5, 8), (0, 0.002), (0.1, 0.3))),
    ],
    ids=["inside", "b at zero", "a at its bound", "sigma at its bound"],
)
def test_draws_agree_with_brute_force_integration(truth, priors):
    data = broods(1, **truth)
    posterior = RickerPosterior(*data, None, priors)
    draws = posterior.draw(sigma_grid([posterior]), 100_000, np.random.default_rng(0))[:3]
    bounds = (priors.a, priors.b, priors.sigma)
    assert [values.mean() for values in draws] == pytest.approx(
        by_brute_force(*data, *bounds), rel=0.01
    )
    for values, (low, high) in zip(draws, bounds, strict=True):
        assert low <= values.min() <= values.max() <= high * (1 + 1e-9)


def test_a_covariates_effect_has_the_spread_of_the_regressions():
    import statsmodels.api as sm

    spawners, recruits = broods(2, count=200)
    index = np.random.default_rng(3).normal(5, 30, 200)
    recruits = recruits * np.exp(0.01 * index)
    posterior = RickerPosterior(spawners, recruits, index, USUAL)
    c = posterior.draw(sigma_grid([posterior]), 50_000, np.random.default_rng(0))[3]
    regression = sm.OLS(
        np.log(recruits / spawners), sm.add_constant(np.column_stack([spawners, index]))
    ).fit()
    assert c.mean() == pytest.approx(regression.params[2], rel=0.01)
    assert c.std() == pytest.approx(regression.bse[2], rel=0.03)


def test_broods_exactly_on_a_curve_give_that_curve():
    spawners = np.linspace(100, 2000, 12)
    posterior = RickerPosterior(spawners, 3 * spawners * np.exp(-0.001 * spawners), None, USUAL)
    a, b, _, _ = posterior.draw(sigma_grid([posterior]), 1000, np.random.default_rng(0))
    assert (a.mean(), b.mean()) == pytest.approx((3, 0.001), rel=1e-4)
