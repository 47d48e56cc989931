"""Distributions kept as integer counts, so that chunks add up alike in any order."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from salmonpva.base.arrays import Floats

# The leading bits of a positive float are a logarithmic bin number: 64 bins to each doubling.
_SHIFT = 17
_SMALLEST = np.float32(2**-12)  # anything less counts as zero
_FIRST_BIN = int(_SMALLEST.view(np.int32) >> _SHIFT) - 1

PERCENTILES = {"q05": 0.05, "q25": 0.25, "q50": 0.5, "q75": 0.75, "q95": 0.95}


@dataclass(frozen=True)
class Histogram:
    """One distribution a row. Quantiles are good to about 1%, and exact where nothing varies."""

    counts: NDArray[Any]  # whole numbers, until `weighted`
    least: Floats
    greatest: Floats

    @classmethod
    def of(cls, values: Floats) -> "Histogram":
        values = np.asarray(values, dtype=np.float32)
        if not np.isfinite(greatest := values.max(axis=1)).all():
            raise FloatingPointError("the projection overflowed; check its parameters")
        bins = values.view(np.int32) >> _SHIFT
        np.maximum(bins, _FIRST_BIN, out=bins)
        width = int(bins.max()) - _FIRST_BIN + 1
        bins += (np.arange(len(values), dtype=np.int32) * width - _FIRST_BIN)[:, None]
        counts = np.bincount(bins.ravel(), minlength=len(values) * width)
        return cls(counts.reshape(-1, width).astype(np.int32), values.min(axis=1), greatest)

    def __add__(self, other: "Histogram") -> "Histogram":
        narrow, wide = sorted((self.counts, other.counts), key=lambda counts: counts.shape[1])
        counts = wide.copy()
        counts[:, : narrow.shape[1]] += narrow
        return Histogram(
            counts, np.minimum(self.least, other.least), np.maximum(self.greatest, other.greatest)
        )

    def weighted(self, weight: float) -> "Histogram":
        return Histogram(self.counts * np.float64(weight), self.least, self.greatest)

    def pooled(self) -> "Histogram":
        """Merge all the rows into one distribution."""
        counts = self.counts.sum(axis=0, keepdims=True)
        return Histogram(counts, self.least.min(keepdims=True), self.greatest.max(keepdims=True))

    def percentiles(self) -> dict[str, Floats]:
        cumulative = self.counts.cumsum(axis=1)
        numbers = np.arange(self.counts.shape[1] + 1, dtype=np.int32) + _FIRST_BIN
        edges = (numbers << _SHIFT).view(np.float32).astype(float)
        rows, found = np.arange(len(cumulative)), {}
        for name, level in PERCENTILES.items():
            wanted = level * cumulative[:, -1]
            where = (cumulative < wanted[:, None]).sum(axis=1)
            beyond = (cumulative[rows, where] - wanted) / self.counts[rows, where]
            value = np.where(where, edges[where + 1] - beyond * np.diff(edges)[where], 0)
            found[name] = np.clip(value, self.least * (where > 0), self.greatest)
        return found
