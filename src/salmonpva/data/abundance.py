"""Which series of counts stands for a population's abundance."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from salmonpva.data.population import Counts, Series

UNSEEN = 0.5  # a count of zero is taken as half a fish
ON_TOTAL = (
    "Natural spawners are known in too few years, so {what} uses total spawners. "
    "Hatchery fish may hide a decline."
)


@dataclass(frozen=True)
class Abundance:
    basis: Literal["natural", "total"]
    series: Series


def abundance(counts: Counts, known: int, positive: int) -> Abundance | None:
    """Return natural spawners if there are enough counts, or else total spawners, or else None.

    The total stands in only for natural counts that are unknown. Where they are known to be zero,
    it would describe the hatchery and hide the loss of the natural population.
    """
    for basis, values in (("natural", counts.natural), ("total", counts.total)):
        counted = np.isfinite(values)
        if counted.sum() >= known and (values > 0).sum() >= positive:
            series = Series(counts.years[counted], values[counted])
            return Abundance("natural" if basis == "natural" else "total", series)
        if counted.sum() >= max(known, np.isfinite(counts.total).sum() / 2):
            return None
    return None
