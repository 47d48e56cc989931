"""A ready brood table: each brood's recruits, and what they imply of ages and harvest."""

from dataclasses import replace

import numpy as np

from salmonpva.base import limits
from salmonpva.base.arrays import Floats, Ints, at_years
from salmonpva.base.names import year_ranges
from salmonpva.data.check.escapement import check_counts
from salmonpva.data.check.findings import Rows
from salmonpva.data.check.layouts import total_age
from salmonpva.data.population import Ages, Counts, Losses, Population, Recruits

_USUAL_OLDEST = 6  # the oldest age assumed when there are no age data
_ROUNDING = 0.02  # two sums that differ by less than this share agree
_RARE = 0.05  # a blank for an age with less than this share of recruits means none


def with_broods(population: Population, rows: Rows) -> Population:
    """Add a brood table to the population. Its spawners override the escapement table's."""
    if not rows.records:
        return population
    counts = _joined(check_counts(rows), population.counts, rows)
    ages = [name for name in rows.columns if name.startswith("age_")]
    records = rows.once_each(lambda record: record["year"], ["recruits", *ages])
    years = np.array([record["year"] for record in records])
    stated = np.array([record.get("recruits") for record in records])
    rows.note("The recruits were supplied in a brood table, and were not reconstructed.")
    cells = np.array([[record[name] for name in ages] for record in records])
    total_ages = np.array([total_age(name) or 0 for name in ages], dtype=int)
    if population.cut_year and ages:
        cells, stated = _returned_by(population.cut_year, years, total_ages, cells, stated, rows)
    if not (cells > 0).any():
        sampled = np.flatnonzero(population.ages.shares.any(axis=0))
        recruits = _totals(years, stated, int(sampled[-1]) if sampled.size else _USUAL_OLDEST, rows)
        return replace(population, counts=counts, recruits=recruits)

    by_age = _by_age(years, cells, total_ages, rows)
    whole = by_age.sum(axis=1)
    differs = np.abs(whole - stated) > 2 + _ROUNDING * stated
    short = differs & (whole < stated)  # as when an age's column is absent, or was not recognised
    for year, fewer in zip(years[differs], short[differs], strict=True):
        used = "they are scaled up to it" if fewer else "their sum is used"
        message = f"The ages do not add up to the brood's stated recruits; {used}."
        rows.note(message, int(year), "warning")
    by_age[short] *= (stated[short] / np.maximum(whole[short], 1e-9))[:, None]
    total = np.where(short | (np.isnan(cells).all(axis=1) & (stated > 0)), stated, whole)
    population = replace(population, counts=counts, recruits=Recruits(years, total, by_age))
    return _implied(population, rows)


def _returned_by(
    last_year: int, years: Ints, ages: Ints, cells: Floats, totals: Floats, rows: Rows
) -> tuple[Floats, Floats]:
    """The recruits by age and the totals, as they would have stood at the end of that year."""
    later = years[:, None] + ages > last_year
    if (cells[later] > 0).any():
        rows.note(
            f"Fish that returned after {last_year} are outside the selection, and are left out."
        )
    cells = np.where(later, np.nan, cells)
    return cells, np.where(later.any(axis=1) & (cells > 0).any(), np.nan, totals)


def _joined(own: Counts, other: Counts, rows: Rows) -> Counts:
    if not (own.years.size and other.years.size):
        return own if own.years.size else other
    years = np.arange(min(own.years[0], other.years[0]), max(own.years[-1], other.years[-1]) + 1)
    first, second = (
        at_years(c.years, np.column_stack([c.natural, c.hatchery, c.total, c.broodstock]), years)
        for c in (own, other)
    )
    differ = np.abs(first[:, 2] - second[:, 2]) > 1 + 0.01 * first[:, 2]
    message = "The brood table's spawners differ from the escapement table's, and are used."
    for year in years[differ].tolist():
        rows.note(message, year, "warning")
    # Where they agree, the escapement table may know the origins too.
    use_own = differ | np.isnan(second[:, :3]).all(axis=1)
    natural, hatchery, total, taken = np.where(use_own[:, None], first, second).T
    return Counts(years, natural, hatchery, total, np.nan_to_num(taken))


def _totals(years: Ints, total: Floats, oldest: int, rows: Rows) -> Recruits:
    last = years[total > 0].max(initial=0)
    unreturned = (total == 0) & (years > last) & (years + oldest > years[-1])
    if unreturned.any():
        message = (
            f"The zero recruits of {year_ranges(years[unreturned].tolist())} are taken as not yet"
            " returned."
        )
        rows.note(message, level="warning")
    return Recruits(years, np.where(unreturned, np.nan, total), np.zeros((years.size, 0)))


def _by_age(years: Ints, cells: Floats, ages: Ints, rows: Rows) -> Floats:
    """Return recruits as broods × total age. Returns outside the observed years are unknown."""
    returned = years[:, None] + ages
    first = returned[cells > 0].min()
    last = max(returned[cells > 0].max(), years[-1] * _dead(years, cells))
    outside = (returned < first) | (returned > last)
    if (late := (outside & (cells == 0)).any(axis=1)).any():
        rows.note(
            f"In the broods of {year_ranges(years[late].tolist())}, zeros for ages that had not"
            " returned are taken as unknown."
        )
    share = np.nansum(cells, axis=0) / np.nansum(cells)
    blank = np.isnan(cells) & (share < _RARE) & (cells > 0).any(axis=1, keepdims=True) & ~outside
    if blank.any():
        rows.note("Blanks for rare ages, beside others that are given, count as 0.")
    cells = np.where(outside & (share > 0), np.nan, np.where(blank | (share == 0), 0, cells))
    by_age = np.zeros((years.size, limits.OLDEST_AGE + 1))
    np.add.at(by_age.T, ages, cells.T)
    return by_age


def _dead(years: Ints, cells: Floats) -> bool:
    """Whether the table continues for over a lifetime after the last brood with any recruits."""
    return bool(years[-1] - years[(cells > 0).any(axis=1)][-1] > _USUAL_OLDEST)


def _implied(population: Population, rows: Rows) -> Population:
    """Sum recruits by return year, and infer ages and harvest where no table gives them."""
    recruits, counts = population.recruits, population.counts
    runs = np.zeros((counts.years.size, recruits.by_age.shape[1]))
    for age in np.flatnonzero((recruits.by_age > 0).any(axis=0)):
        runs[:, age] = at_years(recruits.years + age, recruits.by_age[:, age], counts.years)
    known = runs.sum(axis=1) > 0
    if not known.any():
        return population
    years, run = counts.years[known], runs[known].sum(axis=1)
    if not population.ages.years.size:
        population = replace(population, ages=Ages(years, runs[known] / run[:, None]))
    escaped = (counts.natural + counts.broodstock)[known]
    rates = np.clip(1 - escaped / run, 0, 0.99)
    implies_harvest = not (population.harvest.years.size or population.other_mortality.years.size)
    message = "There are more spawners than the broods' recruits add up to for that year's run."
    if implies_harvest:
        message += " Its harvest rate is taken as 0."
    for year in years[escaped > 2 + (1 + _ROUNDING) * run].tolist():
        rows.note(f"{message} Check the counts, ages and units.", year, "warning")
    if implies_harvest and np.nansum(rates) > 0:
        mean = float(np.nanmean(rates))
        message = (
            "With no harvest table, the rate is the share of each run that did not spawn, which"
            f" averages {mean:.0%}."
        )
        rows.note(message, level="warning")
        none = np.zeros((years.size, 0))
        fish = np.where(np.isnan(rates), np.nan, 0)
        population = replace(population, harvest=Losses(years, rates, fish, none, none))
    return population
