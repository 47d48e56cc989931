"""Spawner-recruit curves.

Every curve is `R = K g(aS / K)`: `a` is the greatest recruits per spawner, `K` the capacity,
and the shape `g` rises to at most 1 and never above the line `g = x`. Fitting, equilibria and
projection need only `g`, so a new curve is one more entry in `CURVES`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmonpva.base.arrays import Floats, edge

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

    @cached_property
    def most_productive(self) -> float:
        """The x with the most recruits for each spawner."""
        grid = np.geomspace(1e-9, 10, 2001)
        return float(grid[np.argmax(self.shape(grid) / grid)])

    def equilibrium(self, a: Floats, capacity: Floats) -> Floats:
        """The largest S with f(S) = S, or NaN where the population cannot replace itself."""
        low = np.full(a.shape, self.most_productive)
        found = edge(lambda x: a * self.shape(x) >= x, low, np.maximum(a, low), halvings=45)
        return np.where(a > 1, found * capacity / a, np.nan)


def _ski(x: Floats) -> Floats:
    if x.dtype != np.float32:
        return -np.expm1(-x)
    half = np.tanh(x / 2)  # as precise near 0, and in single precision three times as quick
    return half / (0.5 + half / 2)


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
    "ski": Curve("Ski", "R = b (1 − exp(−a S / b))", _ski),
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
