"""Estimate the correlation of one-step-ahead residuals among a group's populations.

Every pair has the same correlation, so the likelihood needs only each year's mean residual and the
scatter about it. No pair need overlap for long, and the cost is linear in populations.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.data.population import Series
from salmonpva.engine.analysis import Sharing

GRID = (np.arange(500) + 0.5) / 500
_FEWEST_YEARS = 5  # of residuals, for a population to be included
_UNUSUAL = 0.1  # the weight of the uniform component of the prior


@dataclass(frozen=True)
class Correlation:
    values: Floats
    weights: Floats
    source: str
    years: int = 0  # in which at least two populations have a residual

    def quantiles(self, levels: Floats | list[float]) -> Floats:
        places = np.searchsorted(self.weights.cumsum(), np.asarray(levels) * self.weights.sum())
        return self.values[np.minimum(places, self.values.size - 1)]


def log_likelihood(one_step_residuals: Sequence[Series]) -> tuple[Floats, int]:
    """Return the log likelihood on `GRID`, up to a constant, and the number of years used."""
    used = [
        s for s in one_step_residuals if s.years.size >= _FEWEST_YEARS and s.values.std() > 1e-9
    ]
    if len(used) < 2:
        return np.zeros(GRID.size), 0
    year = np.unique(np.concatenate([s.years for s in used]), return_inverse=True)[1]
    standard = np.concatenate([(s.values - s.values.mean()) / s.values.std() for s in used])
    count, total, squares = (np.bincount(year, standard**power) for power in range(3))
    count, total, squares = (each[count > 1, None] for each in (count, total, squares))
    if not count.size:
        return np.zeros(GRID.size), 0
    between, together, apart = total**2 / count, 1 + (count - 1) * GRID, 1 - GRID
    spread = (np.log(together) + (count - 1) * np.log(apart)).sum(axis=0)
    misfit = (between / together + (squares - between) / apart).sum(axis=0)
    # The common variance is integrated out: the shared years may vary less than the whole record.
    return -(spread + count.sum() * np.log(misfit + 1e-12)) / 2, count.size


def prior(shapes: tuple[float, float]) -> Floats:
    usual = GRID ** (shapes[0] - 1) * (1 - GRID) ** (shapes[1] - 1)
    return (1 - _UNUSUAL) * usual / usual.sum() + _UNUSUAL / GRID.size


def estimate(one_step_residuals: Sequence[Series], sharing: Sharing) -> Correlation:
    if sharing.stated is not None:
        return Correlation(np.array([sharing.stated]), np.ones(1), "stated")
    logs, years = log_likelihood(one_step_residuals)
    weights = prior(sharing.prior) * np.exp(logs - logs.max())
    return Correlation(GRID, weights / weights.sum(), "estimated" if years else "prior", years)
