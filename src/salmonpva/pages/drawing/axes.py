"""An axis: its limits, where each value falls on it, and its ticks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from salmonpva.base.arrays import Floats

_MARGIN = 0.04  # of the range, at an end that is not stated


def short(number: float) -> str:
    for size, word in ((1e9, "bn"), (1e6, "M")):
        if abs(number) >= size:
            return f"{number / size:,.4g}{word}"
    return f"{number + 0.0:,.6g}".replace("-", "−")


@dataclass(frozen=True)
class Axis:
    """An end that is not stated follows the data. A scale of `fish` is logarithmic, with one
    added so that a zero has a place."""

    label: str = ""
    low: float | None = None
    high: float | None = None
    scale: Literal["linear", "year", "fish", "log"] = "linear"
    ticks: Sequence[tuple[float, str]] | None = None
    shown: bool = True

    def _straight(self, values: ArrayLike) -> Floats:
        values = np.asarray(values, dtype=float)
        if self.scale in ("linear", "year"):
            return values
        return np.log10(np.maximum(values + (self.scale == "fish"), 1e-30))

    def _back(self, value: float) -> float:
        return value if self.scale in ("linear", "year") else 10**value - (self.scale == "fish")

    def around(self, values: Floats) -> Self:
        """With both its ends."""
        known = self._straight(values[np.isfinite(values)])
        low, high = (
            float(self._straight(end) if end is not None else pick(known) if known.size else 0)
            for end, pick in ((self.low, np.min), (self.high, np.max))
        )
        if self.low is not None and self.high is not None and low != high:
            return self
        if high - low <= 1e-9 * abs(low):
            reach = 1 if self.scale == "year" else 0.3 if self.scale != "linear" else abs(low) / 10
            low, high = low - (reach or 1) * (self.low is None), low + (reach or 1)
        pad = _MARGIN * (high - low)
        low, high = low - pad * (self.low is None), high + pad * (self.high is None)
        return replace(self, low=self._back(low), high=self._back(high))

    def place(self, values: ArrayLike) -> Floats:
        """From 0 at the low end to 1 at the high. Infinity is the end itself."""
        low, high = self._straight([self.low or 0, self.high or 0])
        values = np.asarray(values, dtype=float)
        return np.where(np.isinf(values), values > 0, (self._straight(values) - low) / (high - low))

    def marks(self, most: int) -> Sequence[tuple[float, str]]:
        if self.ticks is not None or not self.shown:
            return self.ticks or ()
        low, high = sorted((self.low or 0, self.high or 0))
        if self.scale == "year":
            return [(tick, f"{tick:.0f}") for tick in _even(low, high, most, whole=True)]
        ticks = [] if self.scale == "linear" else _powers(low, high, most, self.scale == "fish")
        ticks = ticks if len(ticks) > 1 else _even(max(low, 0) if ticks else low, high, most)
        return [(tick, short(tick)) for tick in ticks]


def years(label: str = "Year", low: float | None = None, high: float | None = None) -> Axis:
    return Axis(label, low, high, "year")


def names(labels: Sequence[str]) -> Axis:
    """One name a row, from the top down."""
    return Axis("", len(labels) - 0.4, -0.6, ticks=list(enumerate(labels)))


def _even(low: float, high: float, most: int, whole: bool = False) -> list[float]:
    """At most about this many steps, and never fewer than two ticks where two can be had."""
    unit = 10.0 ** math.floor(math.log10((high - low) / most))
    steps = [size * unit for size in (0.5, 1, 2, 2.5, 5, 10)]
    steps = [step for step in steps if not whole or step == round(step)] or [1]
    each = [
        [n * step for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]
        for step in steps
    ]
    each = [ticks for ticks in each if len(ticks) > 1] or each
    return next((ticks for ticks in each if len(ticks) <= most + 1), each[-1])


def _powers(low: float, high: float, most: int, fish: bool) -> list[float]:
    first, last = 1 if fish else math.floor(math.log10(low)), math.ceil(math.log10(max(high, 1)))
    span = math.log10((high + fish) / (low + fish))
    sizes = (1, 2, 5) if 3 * span <= most + 1.5 else (1, 3) if 2 * span <= most + 0.5 else (1,)
    powers = range(first, last + 1, math.ceil(span / (most + 1)))
    ticks = [0.0] * fish + [size * 10.0**power for power in powers for size in sizes]
    return [tick for tick in ticks if low <= tick <= high]
