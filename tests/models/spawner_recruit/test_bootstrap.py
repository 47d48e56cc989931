import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.peers import LOG_RECRUITS, scipy_squared_error
from support.studies import QUICK, expected, results, river, write_tables

from salmonpva import api
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.bootstrap import from_means, resample
from salmonpva.models.spawner_recruit.fit.least_squares import fit_curve


@pytest.mark.parametrize("curve", LOG_RECRUITS)
def test_fits_are_no_worse_than_scipys_from_several_starts(curve):
    as_good = []
    for _, broods in expected("willamette_broods").query("rrs == 1").groupby("population"):
        spawners, recruits = broods.spawners.to_numpy(), broods.recruits.to_numpy()
        times = resample(spawners.size, 2, 34, np.random.default_rng(1))
        fits = fit_curve(CURVES[curve], spawners, recruits, None, times)
        for a, capacity, rss, counts in zip(
            fits.a, fits.capacity, fits.rss, times.astype(int), strict=True
        ):
            s, r = np.repeat(spawners, counts), np.repeat(recruits, counts)
            assert rss == pytest.approx(
                ((np.log(r) - LOG_RECRUITS[curve](s, a, capacity)) ** 2).sum()
            )
            as_good.append(rss <= scipy_squared_error(curve, s, r, recruits.max()) * (1 + 1e-6))
    assert np.mean(as_good) >= 0.99


@given(st.sampled_from(sorted(LOG_RECRUITS)), st.floats(1.05, 20), st.floats(10, 1e6))
def test_the_equilibrium_is_the_largest_stock_that_replaces_itself(curve, a, capacity):
    spawners = CURVES[curve].equilibrium(np.array([a]), np.array([capacity]))[0]
    assert LOG_RECRUITS[curve](spawners, a, capacity) == pytest.approx(np.log(spawners))
    assert LOG_RECRUITS[curve](1.01 * spawners, a, capacity) < np.log(1.01 * spawners)


@pytest.mark.parametrize("curve", CURVES)
def test_a_is_the_greatest_productivity_and_capacity_the_most_recruits(curve):
    spawners = np.geomspace(1e-3, 1e9, 20_001)
    recruits = CURVES[curve].recruits(spawners, np.float64(2.5), np.float64(800))
    assert ((recruits / spawners).max(), recruits.max()) == pytest.approx((2.5, 800), rel=1e-3)


def test_every_resample_has_more_distinct_broods_than_parameters():
    times = resample(5, 3, 500, np.random.default_rng(0))
    assert (times > 0).sum(axis=1).min() == 4
    assert (times.sum(axis=1) == 5).all()


@pytest.mark.parametrize("count", [9, 10])
def test_the_estimate_from_means_follows_its_definition(count):
    random = np.random.default_rng(count)
    spawners, recruits = random.uniform(100, 900, (2, count))
    times = resample(count, 2, 30, random)
    fits = from_means(spawners, recruits, times)
    for a, capacity, counts in zip(fits.a, fits.capacity, times.astype(int), strict=True):
        s, r = np.repeat(spawners, counts), np.repeat(recruits, counts)
        assert np.log([a, capacity]) == pytest.approx(
            [np.log(r / s)[s <= np.median(s)].mean(), np.log(r).mean()]
        )


@pytest.mark.parametrize(
    "method", [{"method": "bayesian_ricker"}, {"method": "capm", "curves": "ricker"}]
)
@pytest.mark.parametrize("lag", [-2, 1])
def test_a_known_covariate_effect_and_lag_are_recovered(tmp_path, method, lag):
    snow = pd.Series(np.random.default_rng(5).normal(400, 100, 100), index=range(1970, 2070))
    index = (snow - snow.mean()).rolling(7, center=True).mean()
    tables = river(years=60, sigma=0.1, effect=0.008 * index.loc[1990 + lag :].to_numpy())
    tables["covariates"] = snow.rename_axis("year").reset_index(name="snow")
    analysis = method | QUICK | {"covariate": {"name": "snow"}}
    fits = results(
        {"data": write_tables(tmp_path, **tables), "analyses": {"x": analysis}}, api.fit
    )["fits"]
    found = fits.set_index("parameter")["median"]
    assert found["lag"] == lag
    assert found[["a", "b", "c"]].tolist() == pytest.approx([3, 0.001, 0.008], rel=0.15)
