"""The posterior of `ln R ~ N(ln(aS) − bS + c·index, σ)` under uniform priors on a, b, c and σ.

Given σ the model is a linear regression in ln a, b and c. So c and ln a integrate out exactly,
which leaves a density of σ and b that a fine grid resolves. There is no chain to converge.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import log_ndtr, logsumexp
from scipy.stats import norm, truncnorm

from salmonpva.base.arrays import Floats
from salmonpva.base.sampling import cells_holding_mass, draw_cells
from salmonpva.models.spawner_recruit.stock import Priors

_CELLS = 128
_LEAST_SIGMA = 1e-6  # data that lie exactly on a curve would otherwise have no posterior


@dataclass(frozen=True)
class SigmaGrid:
    """Equal cells of ln σ, and the posterior mass in each."""

    centres: Floats
    log_mass: Floats
    width: float


class RickerPosterior:
    def __init__(
        self, spawners: Floats, recruits: Floats, index: Floats | None, priors: Priors
    ) -> None:
        self.priors, self.index = priors, index
        self.columns = np.column_stack(
            [np.log(recruits / spawners), np.ones_like(spawners), spawners]
        )
        self.freedom = spawners.size
        response, ones, crowding = self.columns.T
        if index is not None:
            self.on_index = index @ self.columns / (index @ index)
            response, ones, crowding = (self.columns - np.outer(index, self.on_index)).T
            self.freedom -= 1
        # Given b, the best ln a is `level + b × tilt`, leaving `rss + (b − best_b)² × spread`.
        self.weight = ones @ ones
        self.level, self.tilt = ones @ response / self.weight, ones @ crowding / self.weight
        response, crowding = response - self.level * ones, crowding - self.tilt * ones
        self.spread = crowding @ crowding
        self.best_b = -(response @ crowding) / self.spread
        self.rss = float(((response + self.best_b * crowding) ** 2).sum())

    def _log_a(self, b: Floats, sigma: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """The mean and sd of ln a before truncation, and its bounds in those units."""
        sd = sigma / np.sqrt(self.weight)
        mean = self.level + b * self.tilt + sd**2  # a prior flat on a shifts ln a by its variance
        low, high = np.log(self.priors.a)
        return mean, sd, (low - mean) / sd, (high - mean) / sd

    def _b_cells(self, log_sigma: Floats) -> tuple[Floats, Floats, Floats]:
        sigma = np.exp(log_sigma)[:, None]

        def log_density(b: Floats) -> Floats:
            mean, sd, low, high = self._log_a(b, sigma)
            misfit = self.rss + (b - self.best_b) ** 2 * self.spread
            return mean - sd**2 / 2 + _log_normal_mass(low, high) - misfit / (2 * sigma**2)

        low, high = (np.full(log_sigma.shape, bound) for bound in self.priors.b)
        return cells_holding_mass(log_density, low, high, _CELLS)

    def log_likelihood(self, log_sigma: Floats) -> Floats:
        """Return the marginal log likelihood of σ, up to a constant."""
        _, values, width = self._b_cells(log_sigma)
        return logsumexp(values, axis=1) + np.log(width) - (self.freedom - 1) * log_sigma

    def draw(
        self, grid: SigmaGrid, count: int, random: np.random.Generator
    ) -> tuple[Floats, Floats, Floats, Floats | None]:
        """Return independent posterior draws of a, b, σ and c, which is None with no covariate."""
        centres, values, width = self._b_cells(grid.centres)
        joint = values + (grid.log_mass - logsumexp(values, axis=1))[:, None]
        row, column = np.divmod(draw_cells(joint.ravel(), count, random), _CELLS)
        sigma = np.exp(grid.centres[row] + grid.width * (random.random(count) - 0.5))
        b = centres[row, column] + width[row] * (random.random(count) - 0.5)

        mean, sd, low, high = self._log_a(b, sigma)
        share = random.random(count)  # of the mass, from the bound that is nearer the mean
        log_a = truncnorm.ppf(np.where(low + high > 0, share, 1 - share), low, high, mean, sd)
        c = None
        if self.index is not None:
            c = self.on_index[0] - log_a * self.on_index[1] + b * self.on_index[2]
            c += sigma / np.linalg.norm(self.index) * random.standard_normal(count)
        return np.exp(log_a), b, sigma, c


def _log_normal_mass(low: Floats, high: Floats) -> Floats:
    """ln P(low < Z < high). It is mirrored into the lower tail, where the CDF is precise."""
    near, far = log_ndtr(np.minimum(high, -low)), log_ndtr(np.minimum(low, -high))
    return near + np.log(-np.expm1(np.minimum(far - near, -1e-300)))


def sigma_grid(posteriors: list[RickerPosterior]) -> SigmaGrid:
    """The posterior of a σ that these populations share. One population is the usual case."""
    low, high = (np.log([max(bound, _LEAST_SIGMA)]) for bound in posteriors[0].priors.sigma)

    def log_density(points: Floats) -> Floats:
        return points + sum(posterior.log_likelihood(points[0]) for posterior in posteriors)

    # A coarse search first, because each point costs an integral over b.
    centres, _, width = cells_holding_mass(log_density, low, high, 24)
    low, high = centres[:, 0] - width / 2, centres[:, -1] + width / 2
    centres, values, width = cells_holding_mass(log_density, low, high, _CELLS)
    return SigmaGrid(centres[0], values[0], float(width[0]))


def waic(residuals: Floats, sigma: Floats, recruits: Floats) -> float:
    """Return WAIC on the density of R, not of ln R. `residuals` is draws × broods."""
    pointwise = norm.logpdf(residuals, scale=sigma[:, None]) - np.log(recruits)
    predictive = logsumexp(pointwise, axis=0) - np.log(len(pointwise))
    return float(-2 * (predictive - pointwise.var(axis=0, ddof=1)).sum())
