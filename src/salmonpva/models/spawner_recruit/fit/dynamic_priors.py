"""The constants and priors of the dynamic model. `docs/forecasts.md` says where they come from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.engine.lasting_trend import NO_TREND, TrendPrior
from salmonpva.models.priors import QUIET_SHARE, learned, species_among
from salmonpva.models.spawner_recruit.stock import Draws

CURVE = "beverton_holt"
DRIFT_RHO = 0.97
HALF_LIFE = math.log(0.5) / math.log(DRIFT_RHO)  # years for the drift to fade by half

# A brood counts once the run is known for this share of its ages. With a share p known, its
# ln R has an error whose variance is `PARTIAL_VARIANCE` × (1 − p) / p.
LEAST_COVERAGE = 0.25
PARTIAL_VARIANCE = 0.3


# Each prior is split normal, and these are the inverse links. `b` is in units of the median brood's
# recruits, and `c` is for each sd of the covariate's index.
_LINKS: dict[str, Callable[[Floats], Floats]] = {
    "a": np.exp,
    "b": np.exp,
    "sigma": np.exp,
    "rho": np.tanh,
    "drift_sd": np.exp,
    "c": np.asarray,
}
_COVARIATE = [0.0, 0.5, 0.5]  # set by hand, since the real series have no covariates
# A fixed prior for a low-variance ("quiet") record: median and sd of ln σ, artanh ρ, ln τ. Its ρ
# stays under about 0.8, or the quick deviation could pass for a random walk and hide a decline.
QUIET = {"sigma": (math.log(0.2), 0.6), "rho": (0.5, 0.3), "drift_sd": (math.log(0.12), 0.6)}
_QUIET_PLACES = [list(_LINKS).index(name) for name in QUIET]


@dataclass(frozen=True)
class Priors:
    shapes: dict[str, list[float]]  # each parameter's median, and its sd below and above that
    carried: float = 1  # the share of σ and of the drift's sd that goes on into the future
    return_noise: float = 0  # in units of the sd that spreading a brood over its ages takes away
    trend: TrendPrior = NO_TREND
    species: str = "any"  # the species whose prior of productivity is used

    @classmethod
    def of(cls, species: str, trend: TrendPrior) -> "Priors":
        """Return the priors estimated from real populations, as stored in `priors.json`."""
        found = learned()["dynamic"]
        species = species_among(found["productivity"], species)
        shapes = {"a": found["productivity"][species]} | found["shapes"]
        return cls(shapes, found["carried"], found["return_noise"], trend, species)

    def unlinked(self, name: str, normal: Floats) -> Floats:
        centre, below, above = self.shapes.get(name, _COVARIATE)
        return centre + normal * np.where(normal < 0, below, above)

    def at(self, name: str, normal: Floats) -> Floats:
        """The parameter's value at a standard normal deviate."""
        return _LINKS[name](self.unlinked(name, normal))

    def each(self, points: Floats) -> list[Floats]:
        return list(map(self.at, _LINKS, points.T))

    def _as_quiet(self, points: Floats) -> tuple[Floats, Floats]:
        """The points as deviates of a quiet record's prior, and the log Jacobian of that change."""
        deviates, log_jacobian = points.copy(), np.zeros(len(points))
        for place, (name, (centre, sd)) in zip(_QUIET_PLACES, QUIET.items(), strict=True):
            deviates[:, place] = (self.unlinked(name, points[:, place]) - centre) / sd
            log_jacobian += np.log(np.where(points[:, place] < 0, *self.shapes[name][1:]) / sd)
        return deviates, log_jacobian

    def log_density(self, points: Floats) -> Floats:
        """Return the log density of the learned and quiet priors' mixture, up to a constant."""
        quiet, log_jacobian = self._as_quiet(points)
        return np.logaddexp(
            np.log(1 - QUIET_SHARE) - (points**2).sum(axis=1) / 2,
            np.log(QUIET_SHARE) - (quiet**2).sum(axis=1) / 2 + log_jacobian,
        )

    def in_sds(self, point: Floats) -> Floats:
        """How far each parameter lies from the median of the nearer part of the mixture."""
        return min(point, self._as_quiet(point[None])[0][0], key=lambda each: each @ each)

    def projected(self, draws: Draws, shares: Floats) -> Draws:
        """Scale the process error for projection, and add error in returns, given age `shares`."""
        assert draws.drift_sd is not None
        return replace(
            draws,
            sigma=draws.sigma * self.carried,
            drift_sd=draws.drift_sd * self.carried,
            return_sd=draws.sigma * self.return_noise * np.sqrt(max(1 - float(shares @ shares), 0)),
        )
