"""Recruits as a brood table supplies them."""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.tables import Note, each_year
from salmonpva.data.population import Population
from salmonpva.models.spawner_recruit.stock import COMPLETE, BroodChoice

_WHOLE = 0.98  # of a brood, by its usual ages; the rest is rare old fish
_NOTABLE_LOSS = 0.1


def supplied_recruits(
    population: Population, choice: BroodChoice, notes: list[Note]
) -> tuple[Floats, Floats]:
    """For each counted year, its brood's recruits and the share of them that is known."""
    given, years = population.recruits, population.counts.years
    total, coverage = at_years(given.years, given.total, years), np.ones(years.size)
    if (shares := given.maturation) is not None:
        by_age = at_years(given.years, given.by_age, years)
        known, seen = np.isfinite(by_age) @ shares, np.nansum(by_age, axis=1)
        least = _WHOLE if choice.least_coverage >= COMPLETE else choice.least_coverage
        scaled = np.isnan(total) & (known >= least) & (seen > 0)
        coverage[scaled] = known[scaled]
        total[scaled] = seen[scaled] / known[scaled]
    elif choice.ages or population.ages.years.size:
        usual = np.array(choice.ages) if choice.ages else population.ages.shares.mean(axis=0)
        returned = np.cumsum(usual)[np.minimum(years[-1] - years, usual.size - 1)]
        # A table that lists broods too young to have returned ends in the present.
        if np.isnan(total[returned == 0]).all():
            partial = np.isfinite(total) & (returned < COMPLETE)
            message = (
                "This brood's older ages have not returned, so its stated recruits are not used."
            )
            notes += each_year("warning", message, years[partial], "broods")
            total[partial] = np.nan
    if not population.harvest.years.size and np.isfinite(total).any():
        loss = 1 - np.nanmean(np.fmax(population.counts.natural, 0)) / (np.nanmean(total) + 1e-9)
        if loss > _NOTABLE_LOSS:
            message = (
                f"About {loss:.0%} of the supplied recruits did not spawn, but no harvest is"
                " recorded. Unless the analysis states one, none is projected, and the risk is too"
                " low."
            )
            notes.append(Note("warning", message, table="broods"))
    return total, coverage
