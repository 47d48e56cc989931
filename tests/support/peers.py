"""The curves and their fit, written plainly and apart from the product, to check it against."""

import numpy as np
from scipy.optimize import least_squares

LOG_RECRUITS = {
    "ricker": lambda s, a, k: np.log(a * s) - a * s / (np.e * k),
    "beverton_holt": lambda s, a, k: np.log(a * s / (1 + a * s / k)),
    "ski": lambda s, a, k: np.log(k * (1 - np.exp(-a * s / k))),
    "crowbar": lambda s, a, k: np.log(k) - k / (np.e * a * s),
    "hockey_stick": lambda s, a, k: np.log(np.minimum(a * s, k)),
}


def scipy_squared_error(curve, spawners, recruits, largest, starts=(0.5, 2, 10)):
    """The least squared error that SciPy finds from several starting productivities."""
    low, high = np.log([[0.01, 1], [20, 10 * largest]])

    def residuals(theta):
        return np.log(recruits) - LOG_RECRUITS[curve](spawners, *np.exp(theta))

    return min(
        2 * least_squares(residuals, np.log([a, recruits.mean()]), bounds=(low, high)).cost
        for a in starts
    )
