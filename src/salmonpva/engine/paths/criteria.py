"""Test simulated paths against a criterion, such as quasi-extinction."""

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.engine.analysis import Criterion


def met_by_year(criterion: Criterion, spawners: Floats) -> Ints:
    """Whether each path has met the criterion by each year: years × paths, eight paths a byte."""
    spawners, window = spawners[: criterion.year], criterion.window
    windows = len(spawners) - window + 1
    living = np.take(criterion.living, np.arange(len(spawners)), mode="wrap")
    counted = np.convolve(living, np.ones(window, np.float32), "valid")[:, None]
    if criterion.rule == "average":
        spawners = spawners if living.all() else spawners * living[:, None]
        total = spawners[:windows].copy()
        for offset in range(1, window):
            total += spawners[offset : offset + windows]
        ends = np.packbits(total < criterion.threshold * counted, axis=1)
    else:
        below = np.packbits(spawners < criterion.threshold, axis=1)
        below[~living] = 255
        ends = below[:windows].copy()
        for offset in range(1, window):
            ends &= below[offset : offset + windows]
        ends[counted[:, 0] == 0] = 0
    met = np.zeros((len(spawners), ends.shape[1]), np.uint8)
    met[window - 1 :] = ends
    if criterion.rule == "at_year":
        # If that year's brood line is empty, use the latest year that has fish.
        met[-1], met[:-1] = met[np.flatnonzero(living)[-1] if living.any() else -1], 0
    for doubling in range((len(met) - 1).bit_length()):  # once met, it stays met
        met[2**doubling :] |= met[: -(2**doubling)]
    return met


def paths_in(packed: Ints) -> Ints:
    return np.bitwise_count(packed).sum(axis=-1, dtype=np.int64)
