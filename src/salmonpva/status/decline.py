"""The change in spawners over three generations and over the whole record."""

import numpy as np
from scipy.special import stdtr, stdtrit

from salmonpva.base.tables import Row
from salmonpva.data.abundance import abundance
from salmonpva.data.population import Population
from salmonpva.status.generations import is_cyclic, logs_of, regress, with_fish

FEWEST_COUNTS = 4
_SHORTEST = 10  # years, where three generations are fewer
_SPANNED = 2 / 3  # of a period, between its first count and its last
_GREATEST_LOG = 50


def declines(population: Population, generation: int) -> list[Row]:
    """With flat priors the slope of the logarithms is Student's t, so nothing is drawn."""
    if not (found := abundance(population.counts.where(with_fish(population)), FEWEST_COUNTS, 1)):
        return []
    years, logs = found.series.years, logs_of(found.series.values)
    cyclic, last, rows = is_cyclic(population, years, logs, generation), int(years[-1]), []
    periods = {"three_generations": last - max(3 * generation, _SHORTEST), "whole_record": years[0]}
    for period, first in periods.items():
        used, span, cycle = years >= first, last - first, generation if cyclic else 1
        if used.sum() < FEWEST_COUNTS + cycle - 1 or np.ptp(years[used]) < _SPANNED * span:
            continue
        slope, error, freedom = regress(years[used], logs[used], cycle)
        change, error = slope * span, max(error * span, 1e-12)
        ends = change + error * stdtrit(freedom, 0.975) * np.array([0, -1, 1])
        percents = 100 * np.expm1(np.minimum(ends, _GREATEST_LOG))
        rows.append(
            {"period": period, "first_year": int(first), "last_year": last}
            | dict(zip(("percent_change", "lower", "upper"), percents, strict=True))
            | {
                f"p_{fall}": stdtr(freedom, (np.log1p(-fall / 100) - change) / error)
                for fall in (30, 50, 70)
            }
            | {"p_decline": stdtr(freedom, -change / error)}
            | {"counts": int(used.sum()), "basis": found.basis, "cyclic": cyclic}
        )
    return rows
