"""A Kalman filter for residuals that are the sum of a slow drift, a quick deviation and error.

The drift and the deviation are stationary AR(1) processes. Arrays are broods × draws.
"""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats, Ints


@dataclass(frozen=True)
class OneStepResiduals:
    """The Kalman filter's innovations, with their variances and gains."""

    errors: Floats
    variances: Floats
    drift_gains: Floats
    deviation_gains: Floats

    def log_likelihood(self) -> Floats:
        """Return the Gaussian log likelihood of each draw, up to a constant."""
        return -0.5 * (np.log(self.variances) + self.errors**2 / self.variances).sum(axis=0)


@dataclass(frozen=True)
class DriftModel:
    years: Ints  # of the broods; they may have gaps
    error_variance: Floats  # for each brood
    sigma: Floats  # this and the next two have one value for each draw
    rho: Floats
    drift_sd: Floats
    drift_rho: float

    def _kept(self, gap: int) -> tuple[float, Floats]:
        """The shares of the drift and of the deviation that last for `gap` years."""
        return self.drift_rho**gap, self.rho if gap == 1 else self.rho**gap

    def filter(self, residuals: Floats) -> OneStepResiduals:
        """`residuals` may also be broods × series × draws, to filter several series at once."""
        found = OneStepResiduals(
            np.empty(residuals.shape), *np.empty((3, self.years.size, self.rho.size))
        )
        drift_variance, deviation_variance = self.drift_sd**2, self.sigma**2
        # The filtered means, and the reductions from the stationary variances and covariance.
        drift, deviation = np.zeros((2, *residuals.shape[1:]))
        drift_known, deviation_known, both_known = np.zeros((3, self.rho.size))
        for brood, gap in enumerate(np.diff(self.years, prepend=self.years[0]).tolist()):
            slow, quick = self._kept(gap)
            drift, deviation = drift * slow, deviation * quick
            drift_known, deviation_known = drift_known * slow**2, deviation_known * quick**2
            both_known = both_known * (slow * quick)

            with_drift = drift_variance - drift_known - both_known
            with_deviation = deviation_variance - deviation_known - both_known
            variance = found.variances[brood] = (
                with_drift + with_deviation + self.error_variance[brood]
            )
            error = found.errors[brood] = residuals[brood] - drift - deviation
            drift_gain = found.drift_gains[brood] = with_drift / variance
            deviation_gain = found.deviation_gains[brood] = with_deviation / variance

            drift += drift_gain * error
            deviation += deviation_gain * error
            drift_known += drift_gain * with_drift
            deviation_known += deviation_gain * with_deviation
            both_known += drift_gain * with_deviation
        return found

    def draw_states(self, residuals: Floats, random: np.random.Generator) -> tuple[Floats, Floats]:
        """Draw the drift in every year, and the last brood's deviation, by simulation smoothing.

        A series drawn from the prior, plus the smoothed difference between the real residuals and
        its own, is a draw from the posterior.
        """
        places = self.years - self.years[0]
        span = np.arange(places[-1] + 1)
        drift = self.drift_sd * self._wander(self.drift_rho, span.size, random)
        deviation = self.sigma * self._wander(self.rho, span.size, random)
        error = np.sqrt(self.error_variance)[:, None] * random.standard_normal(residuals.shape)
        weights = self._solve(residuals - drift[places] - deviation[places] - error)
        drift += self.drift_sd**2 * (self.drift_rho ** np.abs(span[:, None] - places) @ weights)
        with_last = self.sigma**2 * self.rho ** (places[-1] - places)[:, None]
        return drift, deviation[-1] + (with_last * weights).sum(axis=0)

    def _wander(self, rho: Floats | float, years: int, random: np.random.Generator) -> Floats:
        values = random.standard_normal((years, self.rho.size))
        for year in range(1, years):
            values[year] = rho * values[year - 1] + np.sqrt(1 - rho**2) * values[year]
        return values

    def _solve(self, residuals: Floats) -> Floats:
        """Return V⁻¹ × residuals, where V is their covariance, by a backward smoothing pass."""
        found = self.filter(residuals)
        weights = found.errors / found.variances
        drift, deviation = np.zeros((2, self.rho.size))
        for brood in range(len(weights) - 1, 0, -1):
            slow, quick = self._kept(int(self.years[brood] - self.years[brood - 1]))
            drift, deviation = slow * (drift + weights[brood]), quick * (deviation + weights[brood])
            weights[brood - 1] -= (
                found.drift_gains[brood - 1] * drift + found.deviation_gains[brood - 1] * deviation
            )
        return weights
