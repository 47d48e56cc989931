"""Model ln(count + offset) as four components and an optional trend, and find the posterior.

The components are a random-walk level, decadal autocorrelation, a brood-line effect and yearly
noise. Their shares of the variance lie on a grid of shapes, and the total variance on a grid of
scales. Conditioned on those it is a Gaussian process, so the rest is exact.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from statistics import geometric_mean

import numpy as np

from salmonpva.base.arrays import Floats, Ints
from salmonpva.base.sampling import draw_cells
from salmonpva.data.abundance import UNSEEN
from salmonpva.data.population import Series
from salmonpva.engine.lasting_trend import NO_TREND, TrendPosterior, TrendPrior
from salmonpva.models.counts.walk import FEWEST_COUNTS, GREATEST_LOG
from salmonpva.models.priors import QUIET_SHARE

MEMORY = 75  # years of the record that are used
LEVEL_COUNTS = 10
OFFSET = 0.03  # added before taking logarithms, as a share of the recent level
LONGEST_CYCLE = 5
_UNKNOWN_MEAN = 1e3  # the prior variance of the mean, in units of the scale

# Each factor's values. A prior gives each of them a weight.
GRID: dict[str, tuple[tuple[float, ...], ...]] = {
    # A brood line's cycle in years, its share of the variance, and its autocorrelation per cycle.
    "line": (
        (2, 0, 0),
        *((n, *kind) for n in (2, 3, 4, 5) for kind in ((0.15, 0.5), (0.45, 0.9))),
        (2, 0.85, 0.98),
        (3, 0.85, 0.98),
        (4, 0.85, 0.98),
    ),
    "decades_kept": ((0.6,), (0.8,), (0.93,)),  # the decadal component's lag-1 autocorrelation
    "noise_share": ((0.15,), (0.35,), (0.55,), (0.8,)),  # of the variance that the line leaves
    "wander": ((0.02,), (0.08,), (0.16,), (0.3,)),  # the level's yearly sd, in units of the scale
}
SCALES = np.geomspace(0.15, 4, 18)  # the combined sd of all components but the random walk
_CYCLE, _LINE, _LINE_KEPT, _KEPT, _SHARE, _WANDER = np.array(
    [sum(each, ()) for each in product(*GRID.values())]
).T
_NOISE, _DECADES = (1 - _LINE) * _SHARE, (1 - _LINE) * (1 - _SHARE)


@dataclass(frozen=True, kw_only=True)
class Options:
    species: str  # the species whose prior is used, or "any"
    weights: dict[str, list[float]]  # the prior weights of each factor of the grid
    carried: float  # multiplies the level, decadal and brood-line sds in projections
    trend: TrendPrior
    draws: int
    replicates: int
    needed: tuple[int, int] = (FEWEST_COUNTS, 0)  # counts, and counts above zero


@dataclass(frozen=True, kw_only=True)
class Draws:
    """Posterior draws, one value for each. An autoregression's sd is its stationary sd."""

    offset: float
    level: Floats  # this and the next two are the parts in the last year
    decades: Floats
    line: Floats  # for each of the last `LONGEST_CYCLE` years, the oldest first
    wander_sd: Floats
    decades_sd: Floats
    decades_kept: Floats
    line_sd: Floats
    line_kept: Floats
    cycle: Ints
    noise_sd: Floats
    trend: Floats  # in logarithms a year; 0 in a draw that has none
    living: tuple[bool, ...] = (True,)

    def carried(self, share: float) -> "Draws":
        lasting = ("wander_sd", "decades_sd", "line_sd")
        return replace(self, **{name: getattr(self, name) * share for name in lasting})

    def fish(self, logs: Floats) -> Floats:
        """Convert `logs` to spawners, overwriting them. Small counts taper smoothly to zero, since
        subtracting the offset would make a zero as likely for a large run as for a small one."""
        offset = np.float32(self.offset)
        whole = np.exp(np.minimum(logs, GREATEST_LOG, out=logs), out=logs)
        few = np.minimum(whole, 2 * offset)
        whole -= few
        whole += few * few * (0.25 / offset)
        return whole


def level_of(counts: Floats) -> float:
    return geometric_mean(np.maximum(counts[-LEVEL_COUNTS:], 1))


def _along_line(apart: Ints, shapes: Ints) -> Floats:
    cycles, left = np.divmod(apart, _CYCLE[shapes, None])
    return _LINE[shapes, None] * _LINE_KEPT[shapes, None] ** cycles * (left == 0)


class Process:
    def __init__(self, series: Series, last_year: int, trend: TrendPrior = NO_TREND) -> None:
        self.trend_prior = trend
        kept = series.years > series.years[-1] - MEMORY
        self.years, counts = series.years[kept], series.values[kept]
        self.ago = last_year - self.years
        self.offset = max(OFFSET * level_of(counts), UNSEEN)
        logs = np.log(counts + self.offset)
        self.centre, self.logs = logs.mean(), logs - logs.mean()

    def _covariance(self, shapes: Ints) -> Floats:
        apart = np.arange(np.ptp(self.ago) + 1)
        by_gap = _DECADES[shapes, None] * _KEPT[shapes, None] ** apart + _along_line(apart, shapes)
        by_gap[:, 0] += _NOISE[shapes]
        found = (by_gap + _UNKNOWN_MEAN)[:, np.abs(self.ago[:, None] - self.ago)]
        found += _WANDER[shapes, None, None] ** 2 * np.minimum.outer(self.ago, self.ago)
        return found

    @cached_property
    def _quadratic_forms(self) -> tuple[Floats, Floats]:
        """For each shape's covariance V: half of ln |V|, and X'V⁻¹X for X = (logs, years)."""
        count, shapes = self.ago.size, np.arange(_LINE.size)
        # With X as two more rows, one factorisation also whitens it.
        whole = np.zeros((shapes.size, count + 2, count + 2))
        whole[:, :-2, :-2], whole[:, -2:, :-2] = self._covariance(shapes), (self.logs, -self.ago)
        whole[:, -2:, -2:] = 1e12 * np.eye(2)
        root = np.linalg.cholesky(whole)
        whitened = root[:, -2:, :-2]
        spread = np.log(np.diagonal(root, axis1=1, axis2=2)[:, :-2]).sum(axis=1)
        return spread, whitened @ whitened.transpose(0, 2, 1)

    def _trend(self, shapes: Ints, scales: Floats) -> TrendPosterior:
        forms = self._quadratic_forms[1]
        return self.trend_prior.posterior(
            forms[shapes, 0, 1] / scales**2, forms[shapes, 1, 1] / scales**2
        )

    @cached_property
    def log_likelihood(self) -> Floats:
        """The log-likelihood as shapes × scales, less a constant, with the trend integrated out."""
        (spread, forms), shapes = self._quadratic_forms, np.arange(_LINE.size)[:, None]
        squares = forms[shapes, 0, 0] / SCALES**2
        without_trend = -spread[shapes] - (self.ago.size - 1) * np.log(SCALES) - squares / 2
        return without_trend + self._trend(shapes, SCALES).log_likelihood_ratio

    def one_step_residuals(self, log_weights: Floats) -> Series:
        """Return one-step-ahead residuals from the second count on, under the best shape."""
        posterior = self.log_likelihood + log_weights
        shape, scale = np.unravel_index([posterior.argmax()], posterior.shape)
        root = np.linalg.cholesky(self._covariance(shape)[0])
        detrended = self.logs + self._trend(shape, SCALES[scale]).expected * self.ago
        return Series(self.years[1:], np.linalg.solve(root, detrended)[1:])

    def draw(self, log_weights: Floats, count: int, random: np.random.Generator) -> Draws:
        cells = draw_cells((self.log_likelihood + log_weights).ravel(), count, random)
        shape, scale = cells // SCALES.size, SCALES[cells % SCALES.size]
        shapes, place = np.unique(shape, return_inverse=True)

        # The states' covariance with the counts, and among themselves.
        lags = np.arange(LONGEST_CYCLE)[::-1]
        cross = np.stack(
            [
                np.full((shapes.size, self.ago.size), _UNKNOWN_MEAN),
                _DECADES[shapes, None] * _KEPT[shapes, None] ** self.ago,
                *(_along_line(np.abs(self.ago - lag), shapes) for lag in lags),
            ],
            axis=1,
        )
        own = np.zeros((shapes.size, *[2 + lags.size] * 2))
        own[:, 0, 0], own[:, 1, 1] = _UNKNOWN_MEAN, _DECADES[shapes]
        own[:, 2:, 2:] = np.stack([_along_line(np.abs(lags - lag), shapes) for lag in lags], axis=1)
        gains = np.linalg.solve(self._covariance(shapes), cross.transpose(0, 2, 1))
        root = np.linalg.cholesky(own - cross @ gains + 1e-8 * np.eye(2 + lags.size))
        state_error = np.einsum(
            "dij,dj->id", root[place], random.standard_normal((count, 2 + lags.size))
        )
        trend = self._trend(shape, scale).draw(random)
        # The trend is 0 in the last year, and the parts explain what it leaves of the counts.
        means = (self.logs @ gains)[place].T + trend * (self.ago @ gains)[place].T
        level, decades, *line = means + scale * state_error
        return Draws(
            offset=self.offset,
            level=level + self.centre,
            decades=decades,
            line=np.array(line),
            wander_sd=scale * _WANDER[shape],
            decades_sd=scale * np.sqrt(_DECADES[shape]),
            decades_kept=_KEPT[shape],
            line_sd=scale * np.sqrt(_LINE[shape]),
            line_kept=_LINE_KEPT[shape],
            cycle=_CYCLE[shape].astype(np.int64),
            noise_sd=scale * np.sqrt(_NOISE[shape]),
            trend=trend,
        )


def log_prior(weights: dict[str, list[float]]) -> Floats:
    """Return the log prior as shapes × scales, from each factor's weights."""
    logs = np.meshgrid(*(np.log(weights[name]) for name in (*GRID, "scale")), indexing="ij")
    return np.sum(logs, axis=0).reshape(-1, SCALES.size)


def widened(log_weights: Floats) -> Floats:
    """Mix the prior with a uniform one over the grid, which gets the weight `QUIET_SHARE`."""
    return np.log((1 - QUIET_SHARE) * np.exp(log_weights) + QUIET_SHARE / log_weights.size)
