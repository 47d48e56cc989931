"""Spawner-recruit curves.

Every curve is `R = K g(aS / K)`: `a` is the greatest recruits per spawner, `K` the capacity,
and the shape `g` rises to at most 1 and never above the line `g = x`. Fitting, equilibria and
projection need only `g`, so a new curve is one more entry in `CURVES`.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats

_TINY = 1e-30  # keeps 1/x and ln x finite, in single precision too


@dataclass(frozen=True)
class Curve:
    title: str
    equation: str
    shape: Callable[[Floats], Floats]
    b_means: str = "capacity"
    # Turns `b` into capacity and capacity into `b`, given `a`.
    convert: Callable[[Floats, Floats], Floats] = lambda a, value: value
    # Given only where `shape` underflows while its logarithm is still needed.
    log_shape: Callable[[Floats], Floats] | None = None

    def recruits(self, spawners: Floats, a: Floats, capacity: Floats) -> Floats:
        return capacity * self.shape(spawners * (a / capacity))

    def log(self, x: Floats) -> Floats:
        return self.log_shape(x) if self.log_shape else np.log(np.maximum(self.shape(x), _TINY))

    def log_recruits(self, spawners: Floats, a: Floats, capacity: Floats) -> Floats:
        return np.log(capacity) + self.log(spawners * (a / capacity))

    @property
    def most_productive(self) -> float:
        """The x with the most recruits for each spawner."""
        grid = np.geomspace(1e-9, 10, 2001)
        return float(grid[np.argmax(self.shape(grid) / grid)])

    def equilibrium(self, a: Floats, capacity: Floats) -> Floats:
        """The largest S with f(S) = S, or NaN where the population cannot replace itself."""
        low = np.full(a.shape, self.most_productive)
        high = np.maximum(a, low)
        for _ in range(60):
            middle = (low + high) / 2
            grows = a * self.shape(middle) >= middle
            low, high = np.where(grows, middle, low), np.where(grows, high, middle)
        return np.where(a > 1, high * capacity / a, np.nan)


CURVES = {
    "ricker": Curve(
        "Ricker",
        "R = a S exp(−b S)",
        lambda x: x * np.exp(x * (-1 / np.e)),
        b_means="density dependence",
        convert=lambda a, value: a / (np.e * value),
        log_shape=lambda x: np.log(x) - x / np.e,
    ),
    "beverton_holt": Curve("Beverton-Holt", "R = a S / (1 + a S / b)", lambda x: x / (1 + x)),
    "ski": Curve("Ski", "R = b (1 − exp(−a S / b))", lambda x: -np.expm1(-x)),
    "crowbar": Curve(
        "Crowbar",
        "R = b exp(−b / (e a S))",
        lambda x: np.exp((-1 / np.e) / (x + _TINY)),
        log_shape=lambda x: -1 / (np.e * x),
    ),
    "hockey_stick": Curve("Hockey stick", "R = min(a S, b)", lambda x: np.minimum(x, 1)),
    # The same shape, estimated from mean recruits per spawner and not by regression.
    "mean_rs": Curve("Hockey stick from means", "R = min(a S, b)", lambda x: np.minimum(x, 1)),
}
