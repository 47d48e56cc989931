"""The constants and priors of the dynamic model. `docs/forecasts.md` says where they come from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from salmonpva.base.arrays import Floats
from salmonpva.models.spawner_recruit.stock import Draws

CURVE = "beverton_holt"
DRIFT_RHO = 0.97
HALF_LIFE = math.log(0.5) / math.log(DRIFT_RHO)  # years for the drift to fade by half

# A brood counts once the run is known for this share of its ages. With a share p known, its
# ln R has an error whose variance is `PARTIAL_VARIANCE` × (1 − p) / p.
LEAST_COVERAGE = 0.25
PARTIAL_VARIANCE = 0.3


# Each prior is normal on the scale that its function undoes. `b` is in units of the median brood's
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


@dataclass(frozen=True)
class Priors:
    shapes: dict[str, list[float]]  # each parameter's median, and its sd below and above that
    carried: float = 1  # the share of σ and of the drift's sd that goes on into the future
    return_noise: float = 0  # in units of the sd that spreading a brood over its ages takes away

    def unlinked(self, name: str, normal: Floats) -> Floats:
        centre, below, above = self.shapes.get(name, _COVARIATE)
        return centre + normal * np.where(normal < 0, below, above)

    def at(self, name: str, normal: Floats) -> Floats:
        """The parameter's value at a standard normal deviate."""
        return _LINKS[name](self.unlinked(name, normal))

    def each(self, points: Floats) -> list[Floats]:
        return list(map(self.at, _LINKS, points.T))

    def projected(self, draws: Draws, shares: Floats) -> Draws:
        """`shares` are those of a brood that return at each age."""
        assert draws.drift_sd is not None
        return replace(
            draws,
            sigma=draws.sigma * self.carried,
            drift_sd=draws.drift_sd * self.carried,
            return_sd=draws.sigma * self.return_noise * np.sqrt(max(1 - float(shares @ shares), 0)),
        )
