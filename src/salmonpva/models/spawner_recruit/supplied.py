"""Recruits as a brood table supplies them."""

import numpy as np

from salmonpva.base.arrays import Floats, at_years
from salmonpva.base.notes import GRAVE, USUAL, Note, each_year
from salmonpva.data.population import Population
from salmonpva.models.spawner_recruit.part_returned import (
    part_returned,
    returned_by,
    typical_shares,
)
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
    else:
        total = _complete_totals(population, choice, total, notes)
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


def _complete_totals(
    population: Population, choice: BroodChoice, total: Floats, notes: list[Note]
) -> Floats:
    """Blank the totals that include returns after a hindcast's cut, or lack their older ages."""
    counts, sampled = population.counts, population.ages
    ages_known = bool(choice.ages or sampled.years.size)
    if choice.ages:
        shares = np.array(choice.ages)
    else:
        shares = sampled.shares.mean(axis=0) if ages_known else typical_shares(population.species)
    shares, years = shares[: np.flatnonzero(shares)[-1] + 1], counts.years
    if population.cut_year:
        later = np.isfinite(total) & (years + shares.size - 1 > population.cut_year)
        message = f"This brood's total may hold fish from after {population.cut_year}."
        notes += each_year("info", f"{message} It is not used.", years[later], "broods")
        total = np.where(later, np.nan, total)

    spawners = np.fmax(counts.total, counts.natural)
    partial = part_returned(years, spawners, total, shares, ages_known)
    message = "This brood's older ages have not returned, so its stated recruits are not used."
    gravity = USUAL
    if not ages_known or returned_by(int(years[-1]), years[partial], shares).min(initial=1) == 0:
        message = (
            "This brood's recruits are so few, and so near the table's end, that its older ages"
            " have probably not returned. It is left out. If it is complete the risk is too low:"
            " add the later years' spawners, or give recruits by age."
        )
        gravity = GRAVE
    notes += each_year("warning", message, years[partial], "broods", gravity=gravity)
    unconfirmed = ~partial & (total > 0) & (returned_by(int(years[-1]), years, shares) < COMPLETE)
    message = "The counts end before this brood's older fish would return. It is taken as complete."
    notes += each_year("info", message, years[unconfirmed], "broods")
    return np.where(partial, np.nan, total)
