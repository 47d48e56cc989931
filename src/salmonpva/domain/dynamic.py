"""The constants of the dynamic model. `docs/forecasts.md` says how they were chosen."""

import math

CURVE = "beverton_holt"
DRIFT_RHO = 0.97
HALF_LIFE = math.log(0.5) / math.log(DRIFT_RHO)  # years for the drift to fade by half

# A brood counts once the run is known for this share of its ages. With a share p known, its
# ln R has an error whose variance is `PARTIAL_VARIANCE` × (1 − p) / p.
LEAST_COVERAGE = 0.25
PARTIAL_VARIANCE = 0.3

# The mean and sd of each normal prior.
PRIORS = {
    "a": (1.0, 0.9),  # of ln a
    "b": (0.0, 1.0),  # of ln(b / the median brood's recruits)
    "sigma": (math.log(0.6), 0.5),  # of ln σ
    "rho": (0.9, 0.5),  # of artanh ρ
    "drift_sd": (math.log(0.5), 0.6),  # of ln τ
    "c": (0.0, 0.5),  # of c × the sd of the covariate's index
}
