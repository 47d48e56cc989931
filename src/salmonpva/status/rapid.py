"""Rapid status under Canada's Wild Salmon Policy, for each year from the counts up to it."""

import math

import numpy as np

from salmonpva.base.arrays import Flags, Floats, Ints
from salmonpva.base.tables import Row
from salmonpva.data.population import Population
from salmonpva.status.generations import is_cyclic, line_levels, logs_of, regress, with_fish

DEFICIENT = "data deficient"
_LONG_TERM_YEARS = 15
# Each node's status, confidence, and the test that leads to it.
NODES = {
    3: ("red", "high", "it is under 1,500"),
    23: ("red", "high", "it is under 10,000, and below the lower benchmark"),
    22: ("amber", "high", "it is under 10,000, though not below the lower benchmark"),
    21: ("red", "medium", "it is under 10,000, and under 79% of the long-term average"),
    20: ("amber", "medium", "it is under 10,000, though at least 79% of the long-term average"),
    19: ("red", "high", "it is below the lower benchmark"),
    36: ("green", "high", "it is at least 1.1 times the upper benchmark"),
    37: ("amber", "high", "it is between the lower benchmark and 1.1 times the upper"),
    17: ("red", "medium", "it is under 79% of the long-term average"),
    33: ("red", "medium", "spawners fell by over 70% in three generations"),
    64: ("green", "low", "it is at least 233% of the long-term average"),
    65: ("amber", "low", "it is from 79% to under 233% of the long-term average"),
}
BY_BENCHMARKS = (23, 22, 19, 36, 37)


def node_of(
    mean: float,
    long_term: float,
    change: float,
    ends: tuple[float, float] | None,
    index: bool,
    dominant: float | None = None,
) -> int | None:
    """Return the decision tree's final node, or None if data are deficient. NaN means missing.

    `ends` are the benchmarks. They are compared with `dominant`, the dominant cycle's latest count,
    if it is given, and otherwise with `mean`.
    """
    if math.isnan(mean):
        return None
    few = mean < 10_000 and not index
    if few and mean < 1500:
        return 3
    if ends:
        fish = mean if dominant is None else dominant
        if fish < ends[0]:
            return 23 if few else 19
        return 22 if few else 36 if fish >= round(1.1 * ends[1], 6) else 37
    if math.isnan(long_term):
        return None
    if long_term < 79:
        return 21 if few else 17
    return 20 if few else 33 if change < -70 else 64 if long_term >= 233 else 65


def rapid_status(
    population: Population, generation: int, ends: tuple[float, float] | None
) -> list[Row]:
    kept = with_fish(population)
    years, fish = population.counts.years[kept], population.counts.natural[kept]
    logs, start = logs_of(fish), int(population.counts.years[0])
    means = _running_means(years, logs, generation, start)
    has_zero = _running_means(years, 1.0 * (fish == 0), generation, start) > 0
    rows, span = [], 3 * generation + population.trend_extra_years
    for place, year in enumerate(years.tolist()):
        past = slice(place + 1)
        counted = np.isfinite(logs) & (years <= year)
        cyclic = is_cyclic(population, years[counted], logs[counted], generation)
        if population.average_smooth:
            smoothed = _with_zeros_replaced(means[past], has_zero[past])
            recent = smoothed[years[past] > year - generation].mean()
            long_term = _long_term(recent, smoothed, np.isfinite(smoothed).sum())
        else:
            # Running means weigh a cycle's lines equally, wherever in the cycle the record ends.
            record = means if cyclic and population.average_smooth is None else logs
            long_term = _long_term(means[place], record[past], counted.sum())
        smooth = cyclic if population.trend_smooth is None else population.trend_smooth
        trend, first = (means, start + generation - 1) if smooth else (logs, start)
        change = _change(years[past], trend[past], span) if year - span + 1 >= first else math.nan
        mean = round(math.exp(means[place]), 6)  # so that 1,500 a year is not under 1,500
        dominant_year = dominant = None
        if cyclic and not math.isnan(mean):
            dominant_year = _dominant_year(years[counted], logs[counted], generation)
            dominant = fish[years == dominant_year].item()
        # Only the user can say that the benchmarks are those of the dominant cycle.
        compared = dominant if population.cyclic else None
        node = node_of(mean, long_term, change, ends, population.index, compared)
        status, confidence, _ = NODES.get(node or 0, (DEFICIENT, None, ""))
        rows.append(
            {
                "year": year,
                "status": status,
                "node": node,
                "confidence": confidence,
                "generational_mean": mean,
                "long_term_trend": long_term,
                "percent_change": change,
                "cyclic": cyclic,
                "trend_smooth": smooth,
                "average_smooth": bool(population.average_smooth),
                "trend_years": span,
                "dominant_year": dominant_year,
                "dominant_count": dominant,
            }
        )
    return rows


def _running_means(years: Ints, values: Floats, generation: int, start: int) -> Floats:
    """Average the generation that ends in each year. An incomplete generation gives NaN."""
    means = np.array([values[(years > y - generation) & (years <= y)].mean() for y in years])
    return np.where(years - generation + 1 < start, np.nan, means)


def _with_zeros_replaced(means: Floats, has_zero: Flags) -> Floats:
    """Canada's package replaces a mean of zero by a uniform draw up to half the least other one.

    This takes the expected logarithm of that draw, which is ln(least / 2) − 1.
    """
    others = means[np.isfinite(means) & ~has_zero]
    if not others.size:
        return means
    return np.where(has_zero & np.isfinite(means), others.min() - math.log(2) - 1, means)


def _long_term(recent: float, record: Floats, counts: int) -> float:
    """Return recent abundance as a whole percentage of the long-term mean. Inputs are logs."""
    known = record[np.isfinite(record)]
    if counts < _LONG_TERM_YEARS or not known.size:
        return math.nan
    return float(np.round(100 * np.exp(recent - known.mean())))


def _change(years: Ints, logs: Floats, span: int) -> float:
    """Return the percent change along a log-linear trend through the last `span` years."""
    window = years > years[-1] - span
    used = window & np.isfinite(logs)
    if used.sum() <= max(window.sum() / 2, 2):
        return math.nan
    return 100 * math.expm1(regress(years[used], logs[used]).params[0] * (span - 1))


def _dominant_year(years: Ints, logs: Floats, generation: int) -> int:
    """The year of the last generation whose brood line has been the strongest so far."""
    latest = years > years[-1] - generation
    levels, _ = line_levels(years, logs, generation)
    # Rounding lets the earlier of two equal lines win on every machine.
    return int(years[latest][levels[latest].round(9).argmax()])
