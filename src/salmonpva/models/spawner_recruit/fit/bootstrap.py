"""CAPM's bootstrap: each curve is fitted to the same resamples of the broods."""

from functools import cache
from typing import Any

import numpy as np
from statsmodels.tools.eval_measures import aicc

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.fitting import Fitting, fittings
from salmonpva.models.spawner_recruit.fit.least_squares import Fits, fit_curve
from salmonpva.models.spawner_recruit.fit.productivity import tabulate_productivity
from salmonpva.models.spawner_recruit.stock import Draws
from salmonpva.models.spawner_recruit.tables import MODELS_TABLE

_MANY_AT_BOUND = 0.1


def resample(broods: int, parameters: int, count: int, random: np.random.Generator) -> Floats:
    """Return counts as resamples × broods. Each has more distinct broods than parameters."""
    times = np.zeros((count, broods))
    while (poor := (times > 0).sum(axis=1) <= parameters).any():
        times[poor] = random.multinomial(broods, np.full(broods, 1 / broods), size=poor.sum())
    return times


def from_means(spawners: Floats, recruits: Floats, times: Floats) -> Fits:
    """A hockey stick without regression: geometric means of R/S at low S, and of R."""
    order = np.argsort(spawners)
    # The broods at or below the median are those no larger than the lower middle one.
    middle = (times[:, order].cumsum(axis=1) >= spawners.size / 2).argmax(axis=1)
    low = times * (spawners <= spawners[order][middle, None])
    a = np.exp(low @ np.log(recruits / spawners) / low.sum(axis=1))
    capacity = np.exp(times @ np.log(recruits) / spawners.size)
    residuals = np.log(recruits / np.minimum(a[:, None] * spawners, capacity[:, None]))
    return Fits(
        a, capacity, None, (times * residuals**2).sum(axis=1), np.zeros((len(times), 2), bool)
    )


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    ensembles = []
    for fitting in fittings(history, analysis, tables):
        sample = fitting.sample
        tabulate_productivity(sample, fitting.labels, tables)
        parameters = 3 if sample.index else 2
        times = resample(
            sample.years.size, parameters, fitting.options.draws, fitting.random("bootstrap")
        )
        results = [_fit(fitting, curve, times, parameters) for curve in fitting.options.curves]
        ensembles += [ensemble for ensemble, _ in results]
        if max(bounded for _, bounded in results) > _MANY_AT_BOUND:
            fitting.warn(
                "Over a tenth of a curve's bootstrap fits lie at a bound on productivity or "
                "capacity: the data do not settle its shape."
            )
    return ensembles


def _estimate(curve: str, sample: Sample, lag: int | None, times: Floats) -> Fits:
    if curve == "mean_rs":
        return from_means(sample.spawners, sample.recruits, times)
    index = None if lag is None else sample.index[lag]
    return fit_curve(CURVES[curve], sample.spawners, sample.recruits, index, times)


def _fit(fitting: Fitting, curve: str, times: Floats, parameters: int) -> tuple[Ensemble, float]:
    sample, count = fitting.sample, fitting.sample.years.size
    lags: list[int | None] = [*sample.index] or [None]
    error = cache(lambda lag: _estimate(curve, sample, lag, np.ones((1, count))).rss[0])
    lag = min(lags, key=error) if len(lags) > 1 else lags[0]
    fits = _estimate(curve, sample, lag, times)
    draws = Draws(
        curve,
        fits.a,
        fits.capacity,
        np.sqrt(fits.rss / (count - parameters)),
        np.zeros(len(times)),
        c=fits.c,
        lag=None if lag is None else np.full(len(times), float(lag)),
    )
    fitting.describe(draws, dict(zip("ab", fits.at_bound.mean(axis=0), strict=True)))

    if fitting.history.reported:
        k = parameters + 1  # σ counts
        deviance = count * (np.log(2 * np.pi * max(error(lag), 1e-300) / count) + 1)
        value = aicc(-deviance / 2, count, k) if count > k + 1 else None
        fitting.tables.add(
            MODELS_TABLE, **fitting.labels, curve=curve, criterion="aicc", value=value
        )
    return fitting.ensemble(draws), float(fits.at_bound.any(axis=1).mean())
