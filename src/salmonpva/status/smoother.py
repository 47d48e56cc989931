"""Correlated random walks with drift, seen through error: NOAA's smoother for a group."""

import math
from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats

_LEAST_VARIANCE, _GREATEST_VARIANCE = 1e-6, 50.0


@dataclass(frozen=True)
class Variances:
    process: float
    correlation: float
    observation: float

    def step(self, walks: int) -> Floats:
        return self.process * (self.correlation + (1 - self.correlation) * np.eye(walks))


@dataclass(frozen=True)
class _Filtered:
    """A Kalman filter's output. The last axis is the data, then each regressor.

    Each walk's initial state and drift enter linearly, so filtering their regressors beside the
    data gives their maximum-likelihood values directly, and only the variances need a search.
    """

    deviance: float
    normal: Floats  # the cross-products of the whitened data and regressors
    means: list[Floats]
    covariances: list[Floats]


def _regressors(walks: int, year: int, drift: bool) -> Floats:
    return np.hstack([np.eye(walks), (year + 1) * np.eye(walks)]) if drift else np.eye(walks)


def _filter(observed: Floats, variances: Variances, drift: bool) -> _Filtered:
    walks = observed.shape[1]
    width = 1 + walks * (1 + drift)
    step, mean, covariance = (
        variances.step(walks),
        np.zeros((walks, width)),
        np.zeros((walks, walks)),
    )
    normal, log_determinant = np.zeros((width, width)), 0.0
    means: list[Floats] = []
    covariances: list[Floats] = []
    for year, values in enumerate(observed):
        covariance = covariance + step
        if (seen := np.flatnonzero(np.isfinite(values))).size:
            surprise = np.column_stack([values, _regressors(walks, year, drift)])[seen] - mean[seen]
            spread = covariance[np.ix_(seen, seen)] + variances.observation * np.eye(seen.size)
            inverse = np.linalg.inv(spread)
            normal += surprise.T @ inverse @ surprise
            log_determinant += np.linalg.slogdet(spread)[1]
            gain = covariance[:, seen] @ inverse
            mean, covariance = mean + gain @ surprise, covariance - gain @ covariance[seen]
            covariance = (covariance + covariance.T) / 2
        means.append(mean)
        covariances.append(covariance)
    return _Filtered(_deviance(log_determinant, normal), normal, means, covariances)


def _deviance(log_determinant: float, normal: Floats) -> float:
    explained = normal[0, 1:] @ np.linalg.solve(normal[1:, 1:], normal[1:, 0])
    return float(log_determinant + normal[0, 0] - explained)


def _lone_deviance(observed: Floats, variances: Variances) -> float:
    """That of `_filter` for one walk with drift, in plain numbers, which are far quicker."""
    means, variance, log_determinant, surprises, weights = [0.0] * 3, 0.0, 0.0, [], []
    for year, value in enumerate(observed[:, 0].tolist(), 1):
        variance += variances.process
        if math.isfinite(value):
            spread = variance + variances.observation
            surprises.append([x - mean for x, mean in zip((value, 1, year), means, strict=True)])
            weights.append(1 / spread)
            gain = variance * weights[-1]
            means = [mean + gain * x for mean, x in zip(means, surprises[-1], strict=True)]
            variance, log_determinant = (
                variance - gain * variance,
                log_determinant + math.log(spread),
            )
    each = np.array(surprises)
    products = (each * np.array(weights)[:, None])[:, :, None] * each[:, None]
    return _deviance(log_determinant, products.sum(axis=0))


def estimate_variances(observed: Floats) -> Variances:
    """By maximum likelihood. `observed` is years × walks, with NaN where there is no count."""
    from scipy.optimize import minimize

    walks = observed.shape[1]
    observed = observed - np.nanmean(observed, axis=0)
    least = -1 / max(walks - 1, 1)  # below this, no set of walks can be correlated alike

    def unpack(point: Floats) -> Variances:
        correlation = least + (1 - least) / (1 + np.exp(-point[2])) if walks > 1 else 0.0
        return Variances(float(np.exp(point[0])), float(correlation), float(np.exp(point[1])))

    def deviance(point: Floats) -> float:
        if walks == 1:
            return _lone_deviance(observed, unpack(point))
        return _filter(observed, unpack(point), True).deviance

    # The likelihood often has further peaks, where a variance vanishes or the walks move as one.
    whole = max(float(np.nanvar(observed)), 1e-4)
    splits = np.log(whole * np.array([[0.6, 0.03], [0.2, 0.2], [0.1, 0.5], [0.005, 0.7]]))
    starts = list(splits)
    if walks > 1:
        starts = [
            min((np.append(s, logit) for s in splits), key=deviance) for logit in (-1.5, 0.7, 3.5)
        ]
    bounds = [(np.log(_LEAST_VARIANCE), np.log(_GREATEST_VARIANCE))] * 2 + [(-7, 7)] * (walks > 1)
    fits = [minimize(deviance, start, method="L-BFGS-B", bounds=bounds) for start in starts]
    return unpack(min(fits, key=lambda fit: fit.fun).x)


def smooth(observed: Floats, variances: Variances, drift: bool = True) -> tuple[Floats, Floats]:
    """Each state's mean and sd. The sd counts the uncertainty in the initial states and drifts."""
    walks = observed.shape[1]
    filtered, step = _filter(observed, variances, drift), variances.step(walks)
    uncertainty = np.linalg.inv(filtered.normal[1:, 1:])
    coefficients = uncertainty @ filtered.normal[1:, 0]
    states, sds = np.zeros((2, *observed.shape))
    mean, covariance = filtered.means[-1], filtered.covariances[-1]
    for year in reversed(range(len(observed))):
        if year < len(observed) - 1:
            here, spread = filtered.means[year], filtered.covariances[year]
            gain = np.linalg.solve(spread + step, spread).T
            mean = here + gain @ (mean - here)
            covariance = spread + gain @ (covariance - spread - step) @ gain.T
        leverage = _regressors(walks, year, drift) - mean[:, 1:]
        states[year] = mean[:, 0] + leverage @ coefficients
        variance = np.diag(covariance) + np.einsum("ij,jk,ik->i", leverage, uncertainty, leverage)
        sds[year] = np.sqrt(np.maximum(variance, 0))
    return states, sds
