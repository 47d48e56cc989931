"""Each brood's luck: autocorrelated deviations, and the covariate.

Arrays here are broods × paths. They start with the `seeded` past broods, oldest first.
"""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.domain.spawner_recruit import Future, Stock
from salmonpva.simulate.chance import Block


def brood_normals(block: Block, purpose: str, seeded: int, years: int) -> list[Floats]:
    """Past broods draw backwards from their own stream, so no year's luck shifts with ages."""
    return [*block.normal(f"past {purpose}", seeded)[::-1], *block.normal(purpose, years)]


def standard_deviations(
    stock: Stock, future: Future, seeded: int, years: int, block: Block
) -> Floats:
    """ε / σ: an AR(1) process whose own sd is 1 from the start."""
    rho = block.each_path(stock.deviations(future)[1])
    normals = brood_normals(block, "deviations", seeded, years)
    if not rho.any():
        return np.array(normals)
    deviations, innovation = (
        np.empty((seeded + years, block.width), np.float32),
        np.sqrt(1 - rho**2),
    )
    deviations[0] = normals[0]
    for brood in range(1, seeded + years):
        np.multiply(normals[brood], innovation, out=deviations[brood])
        deviations[brood] += rho * deviations[brood - 1]
    return deviations


def luck(stock: Stock, future: Future, standard: Floats, seeded: int, block: Block) -> Floats:
    """The factor on each brood's recruits."""
    sigma = block.each_path(stock.deviations(future)[0])
    logs = standard * sigma
    if future.bias_correction:
        logs -= sigma**2 / 2
    if stock.draws.c is not None:
        logs += block.each_path(stock.draws.c) * covariate_index(
            stock, future, seeded, len(logs), block
        )
        np.minimum(logs, 40, out=logs)  # a long trend must not overflow
    return np.exp(logs, out=logs)


def covariate_index(stock: Stock, future: Future, seeded: int, broods: int, block: Block) -> Floats:
    """Recorded values are used where there are any, so the future goes on from the past."""
    series, window, lags = stock.covariate, stock.covariate_window, stock.draws.lag
    assert series is not None and lags is not None
    least, greatest = int(lags.min()), int(lags.max())
    first = stock.last_year - seeded + 1 + least - window // 2
    years = np.arange(first, first + broods + greatest - least + window - 1)
    past = max(0, stock.last_year + 1 - first)
    normals = brood_normals(block, "covariate", past, int(years[-1]) - stock.last_year)[
        -years.size :
    ]
    ahead = years - max(stock.last_year, series.years[-1])
    change = np.where(ahead > 0, future.covariate_shift + future.covariate_trend * ahead, 0)
    known = at_years(series.years, series.values - series.values.mean(), years)[:, None]
    drawn = np.array(normals) * series.values.std(ddof=1) + change[:, None]
    totals = np.vstack(
        [np.zeros(block.width), np.where(np.isnan(known), drawn, known).cumsum(axis=0)]
    )
    index = (totals[window:] - totals[:-window]) / window
    rows = np.arange(broods)[:, None] + (lags[block.draw].astype(int) - least)
    return np.take_along_axis(index, rows, axis=0).astype(np.float32)
