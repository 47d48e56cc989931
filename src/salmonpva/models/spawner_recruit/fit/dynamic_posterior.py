"""The posterior of `ln R = ln f(S) + c·index + trend + drift + deviation + error`.

The states and the trend integrate out exactly, which leaves five or six parameters to sample. A
point holds a, b, σ, ρ, τ (the drift's sd) and perhaps c, each as a z-score of its prior.
"""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.sampling import EFFECTIVE_DRAWS, importance_sample
from salmonpva.engine.lasting_trend import TrendPosterior
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.drift import DriftModel, OneStepResiduals
from salmonpva.models.spawner_recruit.fit.dynamic_priors import (
    CURVE,
    DRIFT_RHO,
    PARTIAL_VARIANCE,
    Priors,
)
from salmonpva.models.spawner_recruit.stock import Draws

# The priors end this many sds out. That keeps σ above 0 and ρ below 1 in floating point.
_PRIOR_REACH = 8


class DynamicPosterior:
    def __init__(self, sample: Sample, priors: Priors, lag: int | None = None) -> None:
        self.broods, self.priors, self.lag = sample, priors, lag
        self.index = None if lag is None else sample.index[lag]
        self.size = len(priors.shapes) + (lag is not None)
        coverage = np.minimum(np.broadcast_to(sample.coverage, sample.years.shape), 1)
        self.error_variance = PARTIAL_VARIANCE * (1 - coverage) / coverage
        # The trend is 0 in the middle of the record, so a and b are the record's own usual values.
        self.middle = sample.years.mean()
        self.time = (sample.years - self.middle)[:, None]

    def parameters(self, points: Floats) -> Draws:
        a, b, sigma, rho, drift_sd, *c = self.priors.each(points)
        count = len(points)
        return Draws(
            CURVE,
            a,
            b * np.median(self.broods.recruits),
            sigma,
            rho,
            c=None if self.index is None else c[0] / self.index.std(),
            lag=None if self.lag is None else np.full(count, float(self.lag)),
            drift_sd=drift_sd,
            drift_rho=np.full(count, DRIFT_RHO),
        )

    def _model(self, draws: Draws) -> tuple[DriftModel, Floats]:
        """Return the state-space model, and the residuals about the curve as broods × draws."""
        broods = self.broods
        expected = CURVES[CURVE].log_recruits(broods.spawners[:, None], draws.a, draws.capacity)
        if self.index is not None and draws.c is not None:
            expected += self.index[:, None] * draws.c
        assert draws.drift_sd is not None
        model = DriftModel(
            broods.years, self.error_variance, draws.sigma, draws.rho, draws.drift_sd, DRIFT_RHO
        )
        return model, np.log(broods.recruits)[:, None] - expected

    def _filtered(
        self, model: DriftModel, residuals: Floats
    ) -> tuple[OneStepResiduals, TrendPosterior]:
        """Return the one-step-ahead residuals with no trend, and the trend's posterior."""
        both = model.filter(np.stack(np.broadcast_arrays(residuals, self.time), axis=1))
        errors, time = both.errors[:, 0], both.errors[:, 1]
        weights = time / both.variances
        trend = self.priors.trend.posterior(
            (weights * errors).sum(axis=0), (weights * time).sum(axis=0)
        )
        return replace(both, errors=errors), trend

    def one_step_residuals(self, draws: Draws) -> OneStepResiduals:
        """Return the one-step-ahead residuals after removing the posterior mean trend."""
        model, residuals = self._model(draws)
        return model.filter(residuals - self.time * self._filtered(model, residuals)[1].expected)

    def log_likelihood(self, draws: Draws) -> Floats:
        without_trend, trend = self._filtered(*self._model(draws))
        return without_trend.log_likelihood() + trend.log_likelihood_ratio

    def log_density(self, points: Floats) -> Floats:
        inside = points.clip(-_PRIOR_REACH, _PRIOR_REACH)
        density = self.log_likelihood(self.parameters(inside))
        return np.where(
            (inside == points).all(axis=1), density + self.priors.log_density(points), -np.inf
        )

    def sample(
        self, random: np.random.Generator, wanted: int = EFFECTIVE_DRAWS
    ) -> tuple[Floats, float]:
        """Return posterior points, one a row, and their effective sample size."""
        return importance_sample(
            self.log_density, np.zeros(self.size), np.ones(self.size), random, wanted
        )

    def with_states(self, draws: Draws, random: np.random.Generator) -> tuple[Draws, Floats]:
        """Add trends and final states to the draws. Also return drift + trend, years × draws."""
        model, residuals = self._model(draws)
        slopes = self._filtered(model, residuals)[1].draw(random)
        drift, deviation = model.draw_states(residuals - self.time * slopes, random)
        years = self.broods.years[0] + np.arange(len(drift))
        trend = np.outer(years - self.middle, slopes)
        draws = replace(
            draws,
            trend=slopes,
            state_year=int(years[-1]),
            state_deviation=deviation,
            state_drift=drift[-1],
            state_trend=trend[-1],
        )
        return draws, drift + trend
