"""Process error: autocorrelated recruitment deviations, their drift, a trend, and the covariate.

Arrays here are broods × paths. They start with the past ("seeded") broods, oldest first.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.engine.lasting_trend import accumulated
from salmonpva.engine.paths.random_streams import Block
from salmonpva.models.spawner_recruit.stock import FittedStock, ScenarioSettings


@dataclass(frozen=True, kw_only=True)
class Environment:
    """All that the process error depends on. Scenarios that agree on it share one simulation."""

    stock: FittedStock
    seeded: int  # the number of past broods, which is the oldest age
    modal_age: int
    years: int
    deviations: str
    rho: float | None
    bias_correction: bool
    covariate_shift: float
    covariate_trend: float

    @classmethod
    def of(cls, stock: FittedStock, settings: ScenarioSettings, years: int) -> Self:
        ages = stock.returns.rows(settings.ages)
        return cls(
            stock=stock,
            seeded=ages.shape[1] - 1,
            modal_age=int(ages.mean(axis=0).argmax()),
            years=years,
            deviations=settings.deviations,
            rho=settings.rho,
            bias_correction=settings.bias_correction,
            covariate_shift=settings.covariate_shift,
            covariate_trend=settings.covariate_trend,
        )

    @property
    def state_row(self) -> int:
        """The row of the brood whose state was estimated, or at latest the last past brood."""
        last = self.stock.last_year
        return self.seeded - 1 - max(0, last - (self.stock.draws.state_year or last))

    @property
    def whole_sd(self) -> Floats:
        """Each draw's long-run sd of the deviation and the drift together."""
        sigma, drift = self.stock.deviations(self.deviations)[0], self.stock.draws.drift_sd
        return sigma if drift is None else np.hypot(sigma, drift)


def process_error(env: Environment, block: Block) -> Floats:
    """The factor on each brood's recruits, exp ε."""
    sigma = block.each_path(env.whole_sd)
    logs = _standardised(env, block)
    logs *= sigma
    logs += _trend(env, block)
    if env.bias_correction:
        logs -= sigma**2 / 2
    if (effect := env.stock.draws.c) is not None:
        logs += block.each_path(effect) * _covariate_index(env, block)
        np.minimum(logs, 40, out=logs)  # a long trend must not overflow
    return np.exp(logs, out=logs)


def survival_index(env: Environment, block: Block) -> Floats:
    """Return each run's modal brood's deviation + drift + trend, in units of `whole_sd`."""
    trend = _trend(env, block) * block.each_path(_ratio(1, env.whole_sd))
    return (_standardised(env, block) + trend)[env.seeded - env.modal_age :][: env.years]


def _normals(block: Block, purpose: str, seeded: int, years: int) -> list[Floats]:
    """Return a row per brood. Past broods have their own stream, so ages do not shift the rest."""
    return [*block.normal(purpose, seeded, past=True)[::-1], *block.normal(purpose, years)]


def _trend(env: Environment, block: Block) -> Floats | float:
    """The trend's part in each brood's ln R."""
    draws = env.stock.draws
    if draws.trend is None:
        return 0
    since = np.arange(float(env.seeded + env.years)) - env.state_row
    logs = accumulated(block.each_path(draws.trend), since)
    if draws.state_trend is not None:
        logs += block.each_path(draws.state_trend)
    return logs


def _standardised(env: Environment, block: Block) -> Floats:
    """Each brood's whole deviation, drift included, in units of its long-run sd."""
    draws, (sigma, rho) = env.stock.draws, env.stock.deviations(env.deviations, env.rho)

    def process(purpose: str, sd: Floats, rho: Floats, state: Floats | None) -> Floats:
        normals = _normals(block, purpose, env.seeded, env.years)
        known = None if state is None else (env.state_row, block.each_path(_ratio(state, sd)))
        return autoregression(normals, block.each_path(rho), known)

    deviations = process("deviations", sigma, rho, draws.state_deviation)
    if draws.drift_sd is not None and draws.drift_rho is not None:
        drift = process("drift", draws.drift_sd, draws.drift_rho, draws.state_drift)
        drift *= block.each_path(_ratio(draws.drift_sd, env.whole_sd))
        deviations *= block.each_path(_ratio(sigma, env.whole_sd))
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


def _ratio(part: Floats | float, sd: Floats) -> Floats:
    return np.divide(part, sd, out=np.zeros(sd.shape), where=sd > 0)


def return_error(stock: FittedStock, years: int, block: Block) -> Floats | None:
    """The factor on each year's run: years × paths."""
    if (sd := stock.draws.return_sd) is None or not sd.any():
        return None
    return np.exp(block.normal("returns", years) * block.each_path(sd))


def _covariate_index(env: Environment, block: Block) -> Floats:
    """Return each brood's covariate index, from recorded values or else a simulated AR(1)."""
    stock, broods = env.stock, env.seeded + env.years
    series, window, lags = stock.covariate, stock.covariate_window, stock.draws.lag
    assert series is not None and lags is not None
    least, greatest = int(lags.min()), int(lags.max())
    first = stock.last_year - env.seeded + 1 + least - window // 2
    years = np.arange(first, first + broods + greatest - least + window - 1)
    past = max(0, stock.last_year + 1 - first)
    normals = _normals(block, "covariate", past, int(years[-1]) - stock.last_year)[-years.size :]
    ahead = years - max(stock.last_year, series.years[-1])
    change = np.where(ahead > 0, env.covariate_shift + env.covariate_trend * ahead, 0)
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
