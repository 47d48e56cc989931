"""The benchmarks of any curve, for each draw. NaN means that a draw has none.

The work is done on x = aS / K, where recruits are a·g(x) in the same units as spawners.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from salmonpva.base.arrays import Flags, Floats
from salmonpva.models.spawner_recruit.curves import Curve

_GOLDEN = (3 - 5**0.5) / 2
_FAR = 10.0  # a curve that still rises here has no greatest recruitment


def _peak(height: Callable[[Floats], Floats], low: Floats, high: Floats) -> Floats:
    """By golden section. Of a plateau, it gives the start."""
    for _ in range(50):
        left, right = low + _GOLDEN * (high - low), high - _GOLDEN * (high - low)
        rises = height(left) < height(right)
        low, high = np.where(rises, left, low), np.where(rises, high, right)
    return (low + high) / 2


def _edge(holds: Callable[[Floats], Flags], inside: Floats, outside: Floats) -> Floats:
    """By bisection, the point between them where it stops holding."""
    for _ in range(45):
        middle = (inside + outside) / 2
        within = holds(middle)
        inside, outside = np.where(within, middle, inside), np.where(within, outside, middle)
    return (inside + outside) / 2


@dataclass(frozen=True)
class Yields:
    curve: Curve
    a: Floats
    capacity: Floats

    def times(self, factor: Floats) -> "Yields":
        """With recruits multiplied at every density."""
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
        most = _peak(shape, np.zeros(1), np.full(1, _FAR))
        return {
            "s_msy": best * self._unit,
            "u_msy": 1 - best / (self.a * shape(best)),
            "s_gen": _edge(lambda x: self.a * shape(x) < best, 0 * best, best) * self._unit,
            "s_max": np.where(most < 0.99 * _FAR, most, np.nan) * self._unit,
            "s_eq": self._equilibrium * self._unit,
        }

    def keeping(self, share: float) -> tuple[Floats, Floats]:
        """The fewest and the most spawners whose yield is that share of the greatest."""
        least = share * self._surplus(self._best)
        fewest, most = (
            _edge(lambda x: self._surplus(x) > least, self._best, end) * self._unit
            for end in (0 * self._best, self._equilibrium)
        )
        return fewest, most
