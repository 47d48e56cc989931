"""The posterior of `ln R = ln f(S) + c·index + drift + deviation + error`.

The states integrate out exactly, which leaves five or six parameters to sample. A point holds
a, b, σ, ρ, τ and perhaps c, each as the standard normal deviate of its prior.
"""

from dataclasses import replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.base.sampling import EFFECTIVE_DRAWS, importance_sample
from salmonpva.models.spawner_recruit.broods import Sample
from salmonpva.models.spawner_recruit.curves import CURVES
from salmonpva.models.spawner_recruit.fit.drift import DriftModel, Surprises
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

    def parameters(self, points: Floats) -> Draws:
        a, b, sigma, rho, drift_sd, *c = self.priors.each(points)
        count = len(points)
        return Draws(
            CURVE,
            a,
            b * np.median(self.broods.recruits),
            sigma,
            rho,
            None if self.index is None else c[0] / self.index.std(),
            None if self.lag is None else np.full(count, float(self.lag)),
            drift_sd,
            np.full(count, DRIFT_RHO),
        )

    def _model(self, draws: Draws) -> tuple[DriftModel, Floats]:
        """With the residuals about the curve: broods × draws."""
        broods = self.broods
        expected = CURVES[CURVE].log_recruits(broods.spawners[:, None], draws.a, draws.capacity)
        if self.index is not None and draws.c is not None:
            expected += self.index[:, None] * draws.c
        assert draws.drift_sd is not None
        model = DriftModel(
            broods.years, self.error_variance, draws.sigma, draws.rho, draws.drift_sd, DRIFT_RHO
        )
        return model, np.log(broods.recruits)[:, None] - expected

    def surprises(self, draws: Draws) -> Surprises:
        model, residuals = self._model(draws)
        return model.filter(residuals)

    def log_density(self, points: Floats) -> Floats:
        inside = points.clip(-_PRIOR_REACH, _PRIOR_REACH)
        density = self.surprises(self.parameters(inside)).log_likelihood()
        return np.where(
            (inside == points).all(axis=1), density - (points**2).sum(axis=1) / 2, -np.inf
        )

    def sample(
        self, random: np.random.Generator, wanted: int = EFFECTIVE_DRAWS
    ) -> tuple[Floats, float]:
        """Points, one a row, and their effective number."""
        return importance_sample(
            self.log_density, np.zeros(self.size), np.ones(self.size), random, wanted
        )

    def with_states(self, draws: Draws, random: np.random.Generator) -> tuple[Draws, Floats]:
        """The draws with their last state, and the drift in every year: years × draws."""
        model, residuals = self._model(draws)
        drift, deviation = model.draw_states(residuals, random)
        year = int(self.broods.years[-1])
        return (
            replace(draws, state_year=year, state_deviation=deviation, state_drift=drift[-1]),
            drift,
        )
