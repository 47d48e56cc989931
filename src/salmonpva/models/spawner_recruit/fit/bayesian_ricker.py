"""Fit the Bayesian Ricker model of Falcy (2018), the method `bayesian_ricker`."""

from typing import Any

import numpy as np

from salmonpva.base.tables import ResultTables
from salmonpva.engine.analysis import Analysis, Ensemble
from salmonpva.engine.history import History
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.fitting import Fitting, fittings
from salmonpva.models.spawner_recruit.fit.productivity import tabulate_productivity
from salmonpva.models.spawner_recruit.fit.ricker_posterior import RickerPosterior, sigma_grid, waic
from salmonpva.models.spawner_recruit.stock import Draws, Priors
from salmonpva.models.spawner_recruit.tables import MODELS_TABLE

_TOP_OF_RANGE = 0.1  # a draw in this share of its prior's range is at the bound
_PRESSING = 0.02  # warn when more than this share of the draws are at the bound
_WORDS = {"a": "productivity", "b": "density dependence", "sigma": "the scatter of recruits"}


def posterior_of(sample: Sample, priors: Priors) -> tuple[RickerPosterior, int | None]:
    """Return the posterior, and the covariate lag with the least squared error, if any."""
    by_lag = {
        lag: RickerPosterior(sample.spawners, sample.recruits, index, priors)
        for lag, index in list(sample.index.items()) or [(None, None)]  # type: ignore[list-item]
    }
    lag = min(by_lag, key=lambda lag: by_lag[lag].rss)
    return by_lag[lag], lag


def fit(
    history: History, analysis: Analysis, shared: dict[str, Any], tables: ResultTables
) -> list[Ensemble]:
    return [_fit(fitting, shared) for fitting in fittings(history, analysis, tables)]


def _fit(fitting: Fitting, shared: dict[str, Any]) -> Ensemble:
    options, priors, needs = fitting.options, fitting.options.priors, fitting.analysis.needs
    assert priors is not None
    posterior, lag = posterior_of(fitting.sample, priors)
    grid = shared[needs[0]][fitting.rrs] if needs else sigma_grid([posterior])
    count = max(2 * fitting.effective_draws, options.draws)
    a, b, sigma, c = posterior.draw(grid, count, fitting.random("posterior"))
    lags = None if lag is None else np.full(count, float(lag))
    draws = Draws(
        "ricker", a, CURVES["ricker"].convert(a, b), sigma, np.zeros(count), c=c, lag=lags
    )

    at_bound = {}
    for name, values in {"a": a, "b": b, "sigma": sigma}.items():
        low, high = getattr(priors, name)
        at_bound[name] = float((values > high - _TOP_OF_RANGE * (high - low)).mean())
        if at_bound[name] > _PRESSING:
            fitting.warn(
                f"The estimate of {_WORDS[name]} presses on its upper bound of {high:g}, "
                "so the result depends on that bound."
            )
    tabulate_productivity(fitting.sample, fitting.labels, fitting.tables)
    fitting.describe(draws, at_bound)
    if fitting.history.reported:
        value = waic(fitting.residuals(draws), sigma, fitting.sample.recruits)
        labels = fitting.labels | {"curve": "ricker", "criterion": "waic"}
        fitting.tables.add(MODELS_TABLE, **labels, value=value)
    projected = draws.first(options.draws)
    return fitting.ensemble(projected, other_prior=1 / projected.a)
