"""Score the forecast probability of a decline, which is observed more often than extinction."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from salmonpva.base.arrays import Floats
from salmonpva.base.tables import Row

SHARES = {"half": 0.5, "quarter": 0.25, "tenth": 0.1}  # thresholds, as shares of `level_before`
LEVEL_YEARS, DECLINE_YEARS = 10, 4


def level_before(counts: Floats) -> float:
    """The geometric mean of the last years' counts, each at least 1. NaN is passed over."""
    return float(np.exp(np.nanmean(np.log(np.maximum(counts[-LEVEL_YEARS:], 1)))))


def declined(spawners: Floats, level: float, window: int = DECLINE_YEARS) -> Floats:
    """For each of `SHARES`, the share of paths that stay below it for `window` years in a row."""
    worst = sliding_window_view(spawners, window, axis=0).max(axis=-1).min(axis=0)
    return np.array([np.mean(worst < share * level) for share in SHARES.values()])


def score_declines(forecasts: Floats, outcome: Floats, level: float, window: int) -> Row:
    given, came = declined(forecasts, level, window), declined(outcome, level, window)
    return {
        "level": level,
        **{f"p_{name}": chance for name, chance in zip(SHARES, given, strict=True)},
        **{f"fell_{name}": bool(did) for name, did in zip(SHARES, came, strict=True)},
    }
