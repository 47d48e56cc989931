"""The index that a covariate gives: a centred moving average of its departures from its mean."""

import numpy as np

from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.data.population import Series
from salmonpva.models.spawner_recruit.stock import Covariate


def _window_years(years: Ints, window: int) -> Ints:
    return years[..., None] + np.arange(window) - window // 2


def index_at(series: Series, window: int, years: Ints) -> Floats:
    """The index in each of `years`, or NaN where its window is not complete."""
    if not series.years.size:
        return np.full(years.shape, np.nan)
    departures = series.values - series.values.mean()
    return at_years(series.years, departures, _window_years(years, window)).mean(axis=-1)


def missing_years(series: Series, covariate: Covariate, brood_years: Ints) -> list[int]:
    needed = _window_years(np.add.outer(brood_years, covariate.lags), covariate.window)
    return np.setdiff1d(needed, series.years).tolist()


def future_autocorrelation(series: Series, covariate: Covariate) -> float:
    """Return the configured autocorrelation, or else the series' own at a lag of one year."""
    if covariate.autocorrelation is not None:
        return covariate.autocorrelation
    centred = series.values - series.values.mean()
    products = (centred[1:] * centred[:-1])[np.diff(series.years) == 1]
    if not (products.size and centred.any()):
        return 0.0
    return float(np.clip(products.mean() / np.mean(centred**2), -0.99, 0.99))
