"""NOAA's smoother for a group: correlated random walks with drift and observation error.

Equally correlated walks are the sum of one common walk and a separate walk for each. Given the
common walk they are independent, so the work grows only linearly with their number. The algebra
also holds for a negative correlation, where the common walk's variance is negative.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from salmonpva.base.arrays import Floats

_LEAST_VARIANCE, _GREATEST_VARIANCE = 1e-6, 50.0
_NEARLY_ONE = 0.95


@dataclass(frozen=True)
class Variances:
    process: float
    correlation: float
    observation: float

    @property
    def common(self) -> float:
        return self.process * self.correlation

    @property
    def own(self) -> float:
        return self.process - self.common


def moves_as_one(correlation: float | None) -> bool:
    """Whether the walks have next to no steps of their own, and so differ only by their drifts."""
    return correlation is not None and correlation >= _NEARLY_ONE


class _Walks:
    """Holds a row for each count, rotated so that each walk's own errors are independent."""

    def __init__(self, observed: Floats, drift: bool) -> None:
        time = np.arange(len(observed)) + 1.0
        self.unit = np.minimum.outer(time, time)  # the covariance of a walk with unit steps
        self.design = np.vander(time - time.mean(), 1 + drift)  # for a start and a drift
        spreads, rows = [], []
        for values in observed.T:
            seen = np.isfinite(values)
            spread, turn = np.linalg.eigh(self.unit[np.ix_(seen, seen)])
            spreads.append(spread)
            rows.append(turn.T @ np.column_stack([np.eye(time.size)[seen], values[seen]]))
        self.starts = np.cumsum([0, *map(len, rows)])
        self.spreads, self.rows = np.concatenate(spreads), np.vstack(rows)  # years, then the count
        self.regressors = self.rows[:, :-1] @ self.design
        self.products = self.regressors[:, :, None] * self.rows[:, None]

    def weights(self, variances: Variances) -> Floats:
        return 1 / (variances.own * self.spreads + variances.observation)

    def information(self, variances: Variances) -> tuple[Floats, Floats]:
        """Weighted cross-products of the rows, and the same less each walk's start and drift."""
        weights = self.weights(variances)
        whole = (self.rows.T * weights) @ self.rows
        cross = np.add.reduceat(self.products * weights[:, None, None], self.starts[:-1])
        fitted = np.linalg.solve(cross[..., :-1] @ self.design, cross)
        return whole, whole - np.tensordot(cross, fitted, ((0, 1), (0, 1)))

    def common_covariance(self, variances: Variances, left: Floats) -> Floats:
        """Return the covariance of the common walk, conditioned on the counts."""
        prior = variances.common * self.unit
        return np.linalg.solve(np.eye(len(prior)) + prior @ left[:-1, :-1], prior)

    def deviance(self, variances: Variances) -> float:
        """Return −2 ln L, less a constant, at the best-fitting initial states and drifts."""
        whole, left = self.information(variances)
        deviance = left[-1, -1] - np.log(self.weights(variances)).sum()
        if variances.common:
            shared = np.eye(len(self.unit)) + variances.common * self.unit @ whole[:-1, :-1]
            deviance += np.linalg.slogdet(shared)[1]
            deviance -= left[-1, :-1] @ self.common_covariance(variances, left) @ left[-1, :-1]
        return float(deviance)


def estimate_variances(observed: Floats) -> Variances:
    """Estimate by maximum likelihood. `observed` is years × walks, with NaN for no count."""
    from scipy.optimize import minimize

    walks = observed.shape[1]
    observed = observed - np.nanmean(observed, axis=0)
    model = _Walks(observed, drift=True)
    least = -1 / max(walks - 1, 1)  # the lowest correlation that all pairs of walks can share

    def unpack(point: Floats) -> Variances:
        correlation = least + (1 - least) / (1 + np.exp(-point[2])) if walks > 1 else 0.0
        return Variances(float(np.exp(point[0])), float(correlation), float(np.exp(point[1])))

    def deviance(point: Floats) -> float:
        return model.deviance(unpack(point))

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
    centres = np.nanmean(observed, axis=0)
    model = _Walks(observed - centres, drift)
    left, weights = model.information(variances)[1], model.weights(variances)
    common_covariance = model.common_covariance(variances, left)
    common, own = common_covariance @ left[-1, :-1], variances.own * model.unit
    states, sds = np.zeros((2, *observed.shape))
    for walk, ends in enumerate(pairwise(model.starts)):
        rows = slice(*ends)
        years, counts = model.rows[rows, :-1], model.rows[rows, -1]
        regressors, cross = model.regressors[rows], own @ years.T
        weighted, gain = regressors.T * weights[rows], cross * weights[rows]
        leverage = model.design - gain @ regressors
        doubt = leverage @ np.linalg.inv(weighted @ regressors)
        variance = np.diag(own) - (gain * cross).sum(axis=1) + (doubt * leverage).sum(axis=1)
        gain += doubt @ weighted
        unseen = np.eye(len(own)) - gain @ years  # the common walk's weight in this state
        states[:, walk] = centres[walk] + gain @ counts + unseen @ common
        variance += (unseen @ common_covariance * unseen).sum(axis=1)
        sds[:, walk] = np.sqrt(np.maximum(variance, 0))
    return states, sds
