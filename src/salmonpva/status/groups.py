"""Smooth a group's counts together, and give each member's status metrics."""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.notes import ASIDE, Note, each_year
from salmonpva.base.tables import ResultTables
from salmonpva.data.population import Counts
from salmonpva.data.runs import fraction_natural
from salmonpva.engine.analysis import SharedResult
from salmonpva.engine.history import History
from salmonpva.status.metrics import tabulate_metrics
from salmonpva.status.smoother import Variances, estimate_variances, moves_as_one, smooth
from salmonpva.status.tables import SMOOTHED_TABLE, SMOOTHER_TABLE

FEWEST_COUNTS = 5
_GREATEST_LOGIT = 5
AS_ONE = (
    "The smoother's correlation is near 1, so it gives every population in the group the same rises"
    " and declines about its long-term slope. Compare the smoothed trends with the changes in the"
    " counts."
)


def fit(options: None, members: list[History]) -> SharedResult:
    counts = {member.assessment.population.name: member.runs.living for member in members}
    walks = [name for name in sorted(counts) if (counts[name].total > 0).sum() >= FEWEST_COUNTS]
    if walks:
        years = np.arange(
            min(counts[n].years[0] for n in walks), max(counts[n].years[-1] for n in walks) + 1
        )
        totals = np.column_stack([at_years(counts[n].years, counts[n].total, years) for n in walks])
        observed = np.log(np.where(totals > 0, totals, np.nan))
        variances = estimate_variances(observed)
        states, sds = smooth(observed, variances)

    results = {}
    for member in members:
        population, own, tables = member.assessment.population, member.runs.living, ResultTables()
        total = natural = np.full(own.years.shape, np.nan)
        if population.name in walks:
            # As in NOAA's reviews, the smoothed series continues to the group's last year.
            shown = years >= own.years[0]
            state, sd = (x[shown, walks.index(population.name)] for x in (states, sds))
            fraction = at_years(
                own.years, smooth_fraction(own), np.minimum(years[shown], own.years[-1])
            )
            living = member.runs.lines.living(years[shown])
            state = np.where(living, state, np.nan)
            total, natural = np.exp(state), np.exp(state) * fraction
            band = {"lower": np.exp(state - 1.96 * sd), "upper": np.exp(state + 1.96 * sd)}
            columns = {
                "year": years[shown],
                "spawners": total,
                **band,
                "natural": natural,
                "fraction_natural": fraction,
            }
            tables.add(
                SMOOTHED_TABLE,
                **{name: values[living] for name, values in columns.items()},
            )
            total, natural = total[: own.years.size], natural[: own.years.size]
            tables.add(
                SMOOTHER_TABLE,
                populations=len(walks),
                process_variance=variances.process,
                correlation=variances.correlation if len(walks) > 1 else None,
                observation_variance=variances.observation,
            )
            if moves_as_one(variances.correlation):
                tables.note(Note("warning", AS_ONE, gravity=ASIDE))
        else:
            message = f"There is no smoothed series: it needs {FEWEST_COUNTS} counts above zero."
            tables.note(Note("info", message))
        message = (
            "As in NOAA's reviews, a count of zero is left out of the smoothed series and the"
            " geometric means, which are therefore too high."
        )
        zeros = own.years[(own.total == 0) | (own.natural == 0)]
        tables.note(*each_year("warning", message, zeros, "escapement", gravity=ASIDE))
        smoothed = {"total": total, "natural": natural}
        living = member.runs.lines.living(own.years)
        tabulate_metrics(own, living, smoothed, population.recovery_goal, tables)
        results[population.name] = tables
    return SharedResult(tables=results)


def smooth_fraction(counts: Counts) -> Floats:
    """The natural fraction as a random walk on the logit, from the first year that it is known."""
    from scipy.special import expit, logit

    fraction = fraction_natural(counts)
    known = np.isfinite(fraction)
    if not known.any() or (fraction[known] == 1).all():
        # The bound on the logit would invent hatchery fish where there never were any.
        return np.where(known.cumsum() > 0, 1.0, np.nan)
    logits = logit(fraction).clip(-_GREATEST_LOGIT, _GREATEST_LOGIT)
    state = smooth(logits[:, None], Variances(1, 0, 1), drift=False)[0][:, 0]
    return np.where(known.cumsum() > 0, expit(state), np.nan)
