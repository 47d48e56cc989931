"""The constants of the dynamic model. `docs/forecasts.md` says how they were chosen."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats

CURVE = "beverton_holt"
DRIFT_RHO = 0.97
HALF_LIFE = math.log(0.5) / math.log(DRIFT_RHO)  # years for the drift to fade by half

# A brood counts once the run is known for this share of its ages. With a share p known, its
# ln R has an error whose variance is `PARTIAL_VARIANCE` × (1 − p) / p.
LEAST_COVERAGE = 0.25
PARTIAL_VARIANCE = 0.3


@dataclass(frozen=True)
class Prior:
    """Normal on the scale that `back` undoes, with half its mass on each side of `centre`."""

    centre: float
    sd_below: float
    sd_above: float
    back: Callable[[Floats], Floats] = np.exp

    def at(self, normal: Floats) -> Floats:
        """The parameter's value at a standard normal deviate."""
        return self.back(self.centre + normal * np.where(normal < 0, self.sd_below, self.sd_above))


PRIORS = {
    "a": Prior(1.0, 0.9, 0.9),
    # In units of the median brood's recruits, which a depleted population's capacity far exceeds.
    "b": Prior(0.0, 0.8, 2.2),
    "sigma": Prior(math.log(0.5), 0.5, 0.5),
    "rho": Prior(1.0, 0.5, 0.5, np.tanh),
    "drift_sd": Prior(math.log(0.5), 0.6, 0.6),
    "c": Prior(0.0, 0.5, 0.5, np.asarray),  # for each sd of the covariate's index
}
