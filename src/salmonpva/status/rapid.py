"""Rapid status under Canada's Wild Salmon Policy, for each year from the counts up to it."""

import math

import numpy as np

from salmonpva.base.tables import Row
from salmonpva.data.population import Population
from salmonpva.status.generations import is_cyclic, logs_of, regress, with_fish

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


def node_of(
    mean: float, long_term: float, change: float, ends: tuple[float, float] | None, index: bool
) -> int | None:
    """`ends` are the lower and upper benchmarks. NaN is a metric that is missing."""
    if math.isnan(mean):
        return None
    few = mean < 10_000 and not index
    if few and mean < 1500:
        return 3
    if ends:
        if mean < ends[0]:
            return 23 if few else 19
        return 22 if few else 36 if mean >= round(1.1 * ends[1], 6) else 37
    if math.isnan(long_term):
        return None
    if long_term < 79:
        return 21 if few else 17
    return 20 if few else 33 if change < -70 else 64 if long_term >= 233 else 65


def rapid_status(
    population: Population, generation: int, ends: tuple[float, float] | None
) -> list[Row]:
    kept = with_fish(population)
    years, logs = population.counts.years[kept], logs_of(population.counts.natural[kept])
    means = np.array([logs[(years > y - generation) & (years <= y)].mean() for y in years])
    means[years - generation + 1 < population.counts.years[0]] = np.nan
    rows, span = [], 3 * generation
    for place, year in enumerate(years.tolist()):
        counted = np.isfinite(logs) & (years <= year)
        cyclic = is_cyclic(population, years[counted], logs[counted], generation)
        trend = means if cyclic else logs
        known, window = (
            np.isfinite(trend) & (years <= year),
            (years > year - span) & (years <= year),
        )
        long_term = change = math.nan
        if counted.sum() >= _LONG_TERM_YEARS and known.any():
            long_term = np.round(100 * np.exp(means[place] - trend[known].mean()))
        used = known & window
        if year - span + 1 >= population.counts.years[0] and used.sum() > max(window.sum() / 2, 2):
            change = 100 * math.expm1(regress(years[used], trend[used])[0] * (span - 1))
        mean = round(math.exp(means[place]), 6)  # so that 1,500 a year is not under 1,500
        node = node_of(mean, long_term, change, ends, population.index)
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
            }
        )
    return rows
