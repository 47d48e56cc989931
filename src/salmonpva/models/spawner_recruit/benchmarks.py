"""The benchmarks of any curve, for each draw. NaN means that a draw has none.

The work is done on x = aS / K, where recruits are a·g(x) in the same units as spawners.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from salmonpva.base.arrays import Floats, edge
from salmonpva.models.spawner_recruit.curves import Curve

_NEAR = 1e-7
_FAR = 10.0  # a curve that still rises here has no greatest recruitment


def _peak(height: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """Return the x that maximises `height`. On a plateau, return its start."""
    return edge(lambda x: height(x * (1 - _NEAR)) < height(x * (1 + _NEAR)), low, high)


@cache
def _most(curve: Curve) -> float:
    """The x with the most recruits."""
    found = _peak(curve.shape, np.zeros(1), np.full(1, _FAR))[0]
    return found if found < 0.99 * _FAR else np.nan


@dataclass(frozen=True)
class Yields:
    curve: Curve
    a: Floats
    capacity: Floats

    def times(self, factor: Floats) -> "Yields":
        """Return the curve with recruits multiplied by `factor` at every density."""
        return Yields(self.curve, self.a * factor, self.capacity * factor)

    def _surplus(self, x: Floats) -> Floats:
        return self.a * self.curve.shape(x) - x

    @cached_property
    def _unit(self) -> Floats:
        return self.capacity / self.a

    @cached_property
    def _equilibrium(self) -> Floats:
        return self.curve.equilibrium(self.a, self.capacity) / self._unit

    @cached_property
    def _best(self) -> Floats:
        low = np.full(self.a.shape, self.curve.most_productive)
        return _peak(self._surplus, low, self._equilibrium) + 0 * self._equilibrium

    def benchmarks(self) -> dict[str, Floats]:
        best, shape = self._best, self.curve.shape
        return {
            "s_msy": best * self._unit,
            "u_msy": 1 - best / (self.a * shape(best)),
            "s_gen": edge(lambda x: self.a * shape(x) < best, 0 * best, best) * self._unit,
            "s_max": _most(self.curve) * self._unit,
            "s_eq": self._equilibrium * self._unit,
        }

    def keeping(self, share: float) -> tuple[Floats, Floats]:
        """Return the range of spawners whose sustained yield is at least this share of MSY."""
        least = share * self._surplus(self._best)
        fewest, most = (
            edge(lambda x: self._surplus(x) > least, self._best, end, halvings=24) * self._unit
            for end in (0 * self._best, self._equilibrium)
        )
        return fewest, most
