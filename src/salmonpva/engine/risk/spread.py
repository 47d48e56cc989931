"""How risk varies between parameter draws, with the noise of their few paths taken out.

A draw's share of paths is binomial about its true risk. The distribution of true risks is estimated
on a grid: a beta distribution with the variance that is left over, refined by EM.
"""

import numpy as np

from salmonpva.base.arrays import Floats

_GRID = np.sin(np.linspace(0, np.pi / 2, 401)) ** 2  # evenly spaced in units of the noise
_SURE = 3  # standard errors by which the variance must exceed the noise
_MANY_PATHS = 2000  # for each draw; the noise is then finer than the grid
_STEPS = 60


def true_risks(shares: Floats, paths: int) -> tuple[Floats, Floats] | None:
    """Return risks and their weights, or None if several draws have only one path each."""
    mean, count = shares.mean(), shares.size
    if paths == 1 and count > 1:
        return None
    noise = mean * (1 - mean) / paths
    if count == 1 or not noise:
        return np.array([mean]), np.ones(1)
    # The variance of a variance, with the binomial's own kurtosis.
    doubt = noise * np.sqrt(2 / (count - 1) + max(1 / (noise * paths**2) - 6 / paths, 0) / count)
    if (excess := shares.var(ddof=1) - noise) <= _SURE * doubt:
        return np.array([mean]), np.ones(1)
    if paths > _MANY_PATHS:
        return shares, np.full(count, 1 / count)

    logs = np.log(np.array([_GRID, 1 - _GRID]).clip(1e-6))
    size = max(mean * (1 - mean) * (1 - 1 / paths) / excess - 1, 0.1)
    weights = _scaled((np.array([mean, 1 - mean]) * size - 0.5) @ logs)
    met, times = np.unique(np.rint(shares * paths), return_counts=True)
    likelihood = _scaled(np.column_stack([met, paths - met]) @ logs)
    for _ in range(_STEPS):
        weights = weights * ((times / (likelihood @ weights)) @ likelihood) / count
    return _GRID, weights


def _scaled(logs: Floats) -> Floats:
    return np.exp((logs - logs.max(axis=-1, keepdims=True)).clip(-200))
