"""The trend in spawners: Poisson counts about a log-linear median, with lognormal scatter."""

from dataclasses import dataclass
from functools import cache
from statistics import geometric_mean

import numpy as np

from salmonpva.base.arrays import Floats, Ints, interval
from salmonpva.base.notes import ASIDE, Note
from salmonpva.base.sampling import EFFECTIVE_DRAWS, highest_density_interval, importance_sample
from salmonpva.base.tables import ResultTables
from salmonpva.data.abundance import ON_TOTAL, abundance
from salmonpva.data.population import Population, Series
from salmonpva.data.runs import Runs
from salmonpva.status.generations import generation_of, is_cyclic, line_levels, logs_of, regress
from salmonpva.status.tables import TREND_BAND_TABLE, TREND_POSTERIOR_TABLE, TRENDS_TABLE

YEARS_AHEAD = 10
# With three positive counts a flat prior on σ gives an improper posterior, so σ is bounded.
GREATEST_SIGMA = 5.0
# A fit is poor beyond this σ, or where the line misses the latest counts by this factor.
_WIDE_SIGMA, _WIDE_MISS, _LATEST_COUNTS = 1.0, 2.0, 5
# Few nodes serve for large counts, whose integrand is very nearly normal.
_LARGE = 50
_hermite_nodes = cache(np.polynomial.hermite_e.hermegauss)


@dataclass(frozen=True)
class Trend:
    middle: float
    intercept: Floats
    slope: Floats
    sigma: Floats
    effective_draws: float

    def typical(self, years: Ints) -> Floats:
        """Return the median of λ, as draws × years. The mean of λ can exceed every count."""
        some = slice(5_000)
        logs = self.intercept[some, None] + np.outer(self.slope[some], years - self.middle)
        return np.exp(np.minimum(logs, 100))


def log_poisson_lognormal(counts: Floats, mean: Floats, sigma: Floats) -> Floats:
    """ln P(count), less a constant, by Gauss-Hermite quadrature about the integrand's mode."""
    variance, (nodes, weights) = sigma**2, _hermite_nodes(4 if counts.min() >= _LARGE else 9)
    anchor = np.log(np.maximum(counts, 1))  # working from here keeps large counts precise
    size, mean = np.exp(anchor), mean - anchor
    mode = np.minimum(mean / (1 + counts * variance), np.log1p(np.abs(mean) / (variance * size)))
    for _ in range(5):
        expected = size * np.exp(mode)
        mode = mode + (variance * (counts - expected) + mean - mode) / (1 + variance * expected)
    spread = sigma / np.sqrt(1 + variance * size * np.exp(mode))
    x = mode + spread * nodes[:, None, None]
    terms = counts * x - size * (np.exp(np.minimum(x, 50)) - 1) - (x - mean) ** 2 / (2 * variance)
    terms += (np.log(weights / weights.sum()) + nodes**2 / 2)[:, None, None]
    # This is the sampler's inner loop, whose time SciPy's `logsumexp` would nearly double.
    peak = terms.max(axis=0)
    shares = np.exp(np.maximum(terms - peak, -50).astype(np.float32))
    return peak + np.log(shares.sum(axis=0, dtype=float) * spread / sigma)


def fit_trend(series: Series, random: np.random.Generator) -> Trend:
    counts = np.round(series.values)
    middle = (series.years[0] + series.years[-1]) / 2
    time = series.years - middle
    logs = np.log(counts + 0.5)
    line = regress(series.years, logs)
    slope, intercept = line.params[0], np.mean(logs - line.params[0] * time)
    # The line's uncertainty grows with σ. Measuring it in units of the whole scatter removes
    # that funnel, so that one t distribution fits the posterior.
    poisson = 1 / (counts.mean() + 1)

    def natural(points: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        sigma = GREATEST_SIGMA / (1 + np.exp(-np.clip(points[:, 2:], -30, 30)))
        unit = np.sqrt(sigma**2 + poisson)
        return intercept + points[:, :1] * unit, slope + points[:, 1:2] * unit, sigma, unit

    def log_density(points: Floats) -> Floats:
        alpha, beta, sigma, unit = natural(points)
        jacobian = (
            2 * np.log(unit[:, 0]) - np.logaddexp(0, points[:, 2]) - np.logaddexp(0, -points[:, 2])
        )
        return jacobian + sum(
            log_poisson_lognormal(counts[alike], alpha + beta * time[alike], sigma).sum(axis=1)
            for alike in (counts < _LARGE, counts >= _LARGE)
            if alike.any()
        )

    scatter = np.clip(line.resid.std(), np.sqrt(poisson) / 3, 4)
    centre = np.array([0, 0, np.log(scatter / (GREATEST_SIGMA - scatter))])
    scale = np.array([1, 1 / time.std(), 1.5]) / np.sqrt(time.size)
    points, effective = importance_sample(log_density, centre, scale, random)
    alpha, beta, sigma, _ = natural(points)
    return Trend(middle, alpha[:, 0], beta[:, 0], sigma[:, 0], effective)


def tabulate_trend(
    population: Population, runs: Runs, random: np.random.Generator, tables: ResultTables
) -> None:
    counts = runs.living
    found = abundance(counts, known=5, positive=3)
    if found is None or (np.round(found.series.values) > 0).sum() < 3:
        if counts.years.size:
            tables.note(Note("info", "There is no trend: it needs five counts, three above zero."))
        return
    if found.basis == "total":
        tables.note(Note("warning", ON_TOTAL.format(what="the trend"), gravity=ASIDE))
    years = found.series.years
    trend = fit_trend(found.series, random)
    if trend.effective_draws < EFFECTIVE_DRAWS / 10:
        message = f"The trend rests on only {trend.effective_draws:.0f} effective draws."
        tables.note(Note("warning", message, gravity=ASIDE))

    sigma, ratio = float(np.median(trend.sigma)), _latest_ratio(trend, found.series)
    scatter, logs, generation = sigma, logs_of(found.series.values), generation_of(population)[0]
    if is_cyclic(population, years, logs, generation):
        scatter = min(sigma, line_levels(years, logs, generation)[1])
    if reason := poor_fit(scatter, ratio):
        tables.note(Note("warning", reason, gravity=ASIDE))

    change = 100 * np.expm1(np.minimum(trend.slope, 50))
    lower, upper = highest_density_interval(change)
    tables.add(
        TRENDS_TABLE,
        first_year=years[0],
        last_year=years[-1],
        percent_change=np.median(change),
        lower=lower,
        upper=upper,
        p_decline=(trend.slope < 0).mean(),
        basis=found.basis,
        effective_draws=round(trend.effective_draws),
        sigma=sigma,
        latest_ratio=ratio,
        sigma_within_lines=scatter,
    )
    density, edges = np.histogram(change, bins=50, range=tuple(np.quantile(change, [0.002, 0.998])))
    share = density / change.size
    tables.add(TREND_POSTERIOR_TABLE, percent_change=(edges[1:] + edges[:-1]) / 2, share=share)

    shown = np.arange(years[0], years[-1] + YEARS_AHEAD + 1)
    shown = shown[runs.lines.living(shown)]
    tables.add(TREND_BAND_TABLE, year=shown, **interval(trend.typical(shown)))


def _latest_ratio(trend: Trend, series: Series) -> float:
    """Return the geometric mean of trend line ÷ count in the latest years, adding 0.5 to both."""
    years, counts = series.years[-_LATEST_COUNTS:], series.values[-_LATEST_COUNTS:]
    return geometric_mean((np.median(trend.typical(years), axis=0) + 0.5) / (counts + 0.5))


def poor_fit(sigma: float, latest_ratio: float) -> str:
    """Return a warning, or "" if one steady rate of change describes the counts."""
    reasons = []
    if not 1 / _WIDE_MISS <= latest_ratio <= _WIDE_MISS:
        side = "over twice" if latest_ratio > 1 else "under half"
        reasons.append(f"it is {side} the level of the last five counts")
    if sigma > _WIDE_SIGMA:
        reasons.append(f"the counts scatter widely about it (σ = {sigma:.1f} on the log scale)")
    return f"The long-term trend line fits poorly: {', and '.join(reasons)}." if reasons else ""
