"""The change in spawners over the latest generations and over the whole record."""

from collections.abc import Sequence

import numpy as np

from salmonpva.base.tables import Row
from salmonpva.data.abundance import abundance
from salmonpva.data.population import Population
from salmonpva.status.generations import is_cyclic, logs_of, regress, with_fish

FEWEST_COUNTS = 4
_SHORTEST = 10  # the fewest years that the period of three generations may span
_SPANNED = 2 / 3  # the share of a period that its counts must span
_GREATEST_LOG = 50


def declines(population: Population, generation: int) -> list[Row]:
    spans = {"three_generations": max(3 * generation, _SHORTEST), "whole_record": None}
    each = {period: decline(population, generation, span) for period, span in spans.items()}
    return [{"period": period} | row for period, row in each.items() if row]


def decline(
    population: Population, generation: int, span: int | None, sizes: Sequence[int] = (30, 50, 70)
) -> Row | None:
    """Estimate the change over `span` years, and the chance of a decline over each of `sizes` (%).

    With no `span` it uses the whole record. Under flat priors the log slope is Student's t.
    """
    from scipy.stats import t

    if not (found := abundance(population.counts.where(with_fish(population)), FEWEST_COUNTS, 1)):
        return None
    years, logs = found.series.years, logs_of(found.series.values)
    cyclic, last = is_cyclic(population, years, logs, generation), int(years[-1])
    span = span or last - int(years[0])
    used, cycle = years >= last - span, generation if cyclic else 1
    if used.sum() < FEWEST_COUNTS + cycle - 1 or np.ptp(years[used]) < _SPANNED * span:
        return None
    fit = regress(years[used], logs[used], cycle)
    change = fit.params[0] * span
    # Degrees of freedom, location and scale. An exact fit would have a scale of 0.
    posterior = fit.df_resid, change, max(fit.bse[0] * span, 1e-12)
    ends = [change, *t.interval(0.95, *posterior)]
    percents = 100 * np.expm1(np.minimum(ends, _GREATEST_LOG))
    return (
        {"first_year": last - span, "last_year": last}
        | dict(zip(("percent_change", "lower", "upper"), percents, strict=True))
        | {f"p_{size}": t.cdf(np.log1p(-size / 100), *posterior) for size in sizes}
        | {"p_decline": t.cdf(0, *posterior)}
        | {"counts": int(used.sum()), "basis": found.basis, "cyclic": cyclic}
    )
