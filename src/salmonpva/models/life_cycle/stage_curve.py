"""The posterior of a Beverton-Holt curve between two stages, with lognormal scatter.

A few pairs near capacity put no upper limit on productivity, so a flat prior would imply a recovery
that was never seen. The priors centre on the highest observed survival and abundance.
"""

from dataclasses import dataclass

import numpy as np

from salmonpva.base.arrays import Floats

PRIOR_SD = {"productivity": 1.0, "capacity": 2.0}  # of their logarithms
_CELLS = 200
_REACH = 5  # the first grid extends this many prior sds from the centre
_NEGLIGIBLE = 14  # a cell is dropped when its log density is this far below the peak


@dataclass(frozen=True)
class CurveDraws:
    productivity: Floats
    capacity: Floats
    sigma: Floats


def beverton_holt(fish: Floats, productivity: Floats, capacity: Floats) -> Floats:
    return fish / (1 / productivity + fish / capacity)


def draw_curves(
    before: Floats, after: Floats, most: float, count: int, random: np.random.Generator
) -> CurveDraws:
    """Draw curves with productivity at most `most`. The prior is flat on ln σ."""
    centre = np.log([min((after / before).max(), most), after.max()])
    sd = np.array(list(PRIOR_SD.values()))
    low, high = centre - _REACH * sd, np.minimum(centre + _REACH * sd, [np.log(most), np.inf])

    def squares(points: Floats) -> Floats:
        productivity, capacity = np.exp(points.T)
        pairs = zip(before, after, strict=True)
        misses = (np.log(y / beverton_holt(x, productivity, capacity)) ** 2 for x, y in pairs)
        return sum(misses, np.full(len(points), 1e-6))  # pairs may lie exactly on a curve

    middles = (np.indices((_CELLS, _CELLS)).reshape(2, -1).T + 0.5) / _CELLS
    for _ in range(3):  # each grid closes in on where the last had its weight
        points, cell = low + middles * (high - low), (high - low) / _CELLS
        density = -before.size / 2 * np.log(squares(points))
        density -= (((points - centre) / sd) ** 2).sum(axis=1) / 2
        held = points[density > density.max() - _NEGLIGIBLE]
        low = np.maximum(low, held.min(axis=0) - 2 * cell)
        high = np.minimum(high, held.max(axis=0) + 2 * cell)
    weights = np.exp(density - density.max())
    drawn = random.choice(points, count, p=weights / weights.sum())
    drawn += cell * random.uniform(-0.5, 0.5, drawn.shape)
    productivity, capacity = np.exp(drawn.T)
    sigma = np.sqrt(squares(drawn) / random.chisquare(before.size, count))
    return CurveDraws(productivity, capacity, sigma)
