"""Each brood's luck: autocorrelated deviations, their drift, a trend, and the covariate.

Arrays here are broods × paths. They start with the `seeded` past broods, oldest first.
"""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.engine.lasting_trend import accumulated
from salmonpva.engine.paths.chance import Block
from salmonpva.models.spawner_recruit.stock import Future, Stock


def brood_normals(block: Block, purpose: str, seeded: int, years: int) -> list[Floats]:
    """Past broods draw backwards from their own stream, so no year's luck shifts with ages."""
    return [*block.normal(purpose, seeded, past=True)[::-1], *block.normal(purpose, years)]


def _state_row(stock: Stock, seeded: int) -> int:
    """A state from after the last count, or where there is no calendar, is taken as the present."""
    return seeded - 1 - max(0, stock.last_year - (stock.draws.state_year or stock.last_year))


def _trend(stock: Stock, seeded: int, years: int, block: Block) -> Floats | float:
    """Its part in each brood's ln R."""
    draws = stock.draws
    if draws.trend is None:
        return 0
    since = np.arange(float(seeded + years)) - _state_row(stock, seeded)
    logs = accumulated(block.each_path(draws.trend), since)
    if draws.state_trend is not None:
        logs += block.each_path(draws.state_trend)
    return logs


def survival_index(stock: Stock, future: Future, seeded: int, years: int, block: Block) -> Floats:
    """Each brood's deviation, drift and trend together, in long-run sds of the first two."""
    sd = _whole_sd(stock, future)
    trend = _trend(stock, seeded, years, block) * block.each_path(_ratio(np.ones(sd.shape), sd))
    return standard_deviations(stock, future, seeded, years, block) + trend


def standard_deviations(
    stock: Stock, future: Future, seeded: int, years: int, block: Block
) -> Floats:
    """Each brood's whole deviation, drift included, in units of its long-run sd."""
    draws, (sigma, rho) = stock.draws, stock.deviations(future)
    place = _state_row(stock, seeded)

    def process(purpose: str, sd: Floats, rho: Floats, state: Floats | None) -> Floats:
        normals = brood_normals(block, purpose, seeded, years)
        known = None if state is None else (place, block.each_path(_ratio(state, sd)))
        return autoregression(normals, block.each_path(rho), known)

    deviations = process("deviations", sigma, rho, draws.state_deviation)
    if draws.drift_sd is not None and draws.drift_rho is not None:
        whole = _whole_sd(stock, future)
        drift = process("drift", draws.drift_sd, draws.drift_rho, draws.state_drift)
        drift *= block.each_path(_ratio(draws.drift_sd, whole))
        deviations *= block.each_path(_ratio(sigma, whole))
        deviations += drift
    return deviations


def autoregression(normals: list[Floats], rho: Floats, known: tuple[int, Floats] | None) -> Floats:
    """An AR(1) process whose long-run sd is 1.

    `known` is a row, and the value there. The row may lie before the first. Earlier rows run
    backwards from it, since the process looks the same in both directions.
    """
    if known is None and not rho.any():
        return np.array(normals)
    place, value = known or (0, normals[0])
    if place < 0:
        kept = rho**-place
        place, value = 0, kept * value + np.sqrt(1 - kept**2) * normals[0]
    rows, innovation = np.empty((len(normals), rho.size), np.float32), np.sqrt(1 - rho**2)
    rows[place] = value
    ordered = list(zip(rows, normals, strict=True))
    for onward in (ordered[place + 1 :], ordered[:place][::-1]):
        before = rows[place]
        for row, normal in onward:
            np.multiply(rho, before, out=row)
            row += normal * innovation
            before = row
    return rows


def _whole_sd(stock: Stock, future: Future) -> Floats:
    sigma, drift = stock.deviations(future)[0], stock.draws.drift_sd
    return sigma if drift is None else np.hypot(sigma, drift)


def _ratio(part: Floats, sd: Floats) -> Floats:
    return np.divide(part, sd, out=np.zeros(sd.shape), where=sd > 0)


def luck(stock: Stock, future: Future, seeded: int, years: int, block: Block) -> Floats:
    """The factor on each brood's recruits."""
    sigma = block.each_path(_whole_sd(stock, future))
    logs = standard_deviations(stock, future, seeded, years, block)
    logs *= sigma
    logs += _trend(stock, seeded, years, block)
    if future.bias_correction:
        logs -= sigma**2 / 2
    if stock.draws.c is not None:
        logs += block.each_path(stock.draws.c) * covariate_index(
            stock, future, seeded, len(logs), block
        )
        np.minimum(logs, 40, out=logs)  # a long trend must not overflow
    return np.exp(logs, out=logs)


def return_luck(stock: Stock, years: int, block: Block) -> Floats | None:
    """The factor on each year's run: years × paths."""
    if (sd := stock.draws.return_sd) is None or not sd.any():
        return None
    return np.exp(block.normal("returns", years) * block.each_path(sd))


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
    departures, sd = series.values - series.values.mean(), series.values.std(ddof=1)
    known, rho = at_years(series.years, departures, years), stock.covariate_rho
    # Each unknown year goes on from the one before it, and the first from the last recorded.
    earlier = np.flatnonzero(series.years < first)
    gap, value = (
        (first - series.years[earlier[-1]], departures[earlier[-1]]) if earlier.size else (0, 0)
    )
    kept, drawn = rho**gap if gap else 0, np.empty((years.size, block.width))
    for row, recorded, normal in zip(drawn, known, normals, strict=True):
        row[:] = (
            kept * value + sd * np.sqrt(1 - kept**2) * normal if np.isnan(recorded) else recorded
        )
        kept, value = rho, row
    totals = np.vstack([np.zeros(block.width), (drawn + change[:, None]).cumsum(axis=0)])
    index = (totals[window:] - totals[:-window]) / window
    rows = np.arange(broods)[:, None] + (lags[block.draw].astype(int) - least)
    return np.take_along_axis(index, rows, axis=0).astype(np.float32)
